// The lineage beside the heat map, with the branches that change.
import { explainCaveats } from "../shared/caveats";
import { type Child, svg } from "../shared/dom";
import { signed } from "../shared/format";
import { layOutLineage } from "../shared/lineage-layout";
import { changeColours } from "../shared/palette";
import type { Change, Site, TreeNode } from "./api";
import type { Colouring } from "./colouring";
import { qValue } from "./widgets";

export interface LitTree {
  readonly tree: TreeNode[];
  readonly doubts: ReadonlyMap<string, string>;
  /** Significant ones. */
  readonly changes: Change[];
  readonly colouring: Colouring;
  /** The CpG whose states colour the nodes. */
  readonly chosen: Site | undefined;
}

export const rowHeight = 20;
export const treeWidth = 150;

const changesOn = (lit: LitTree, node: TreeNode) =>
  lit.changes.filter((change) => change.branch === node.name).sort((one, other) => one.qValue - other.qValue);

export function lineage(lit: LitTree, top: number, right: number): SVGElement {
  const names = lit.tree.map((node) => node.name);
  const nodes = lit.tree.map((node) => ({
    own: node,
    parent: names.indexOf(node.parent),
    branchLength: node.branchLength ?? 0,
  }));
  const placed = layOutLineage(nodes, { width: treeWidth, rowHeight, stub: 12 }).nodes.map((place) => ({
    ...place,
    change: changesOn(lit, place.node.own)[0],
  }));

  // Lit branches last, since a parent's branches share their first stretch.
  const branches = placed
    .toSorted((one, other) => Number(Boolean(one.change)) - Number(Boolean(other.change)) || other.y - one.y)
    .map(({ branch, change }) =>
      svg("path", {
        d: branch,
        fill: "none",
        ...(change
          ? { stroke: changeColours[change.direction], "stroke-width": 4, "data-lit": change.branch }
          : { stroke: "#8a96a3", "stroke-width": 1.5 }),
      }),
    );
  const marks = placed.flatMap(({ node, x, y, change }, cell) => [
    svg("path", { d: `M${x},${y}H${treeWidth + 8}`, stroke: "#d5dbe1", "stroke-dasharray": "1 3" }),
    svg("circle", {
      cx: x,
      cy: y,
      r: lit.chosen ? 5.5 : 3,
      stroke: "currentColor",
      style: `fill:${lit.chosen ? lit.colouring.fill(lit.chosen, cell) : "#fff"}`,
    }),
    svg("text", { x: right - 22, y: y + 4, "text-anchor": "end", "font-weight": change ? 700 : 400 }, node.own.name),
    doubtMark(lit.doubts.get(node.own.name), right - 21, y + 4),
  ]);
  return svg("g", { transform: `translate(8,${top})` }, ...branches, ...marks);
}

const doubtMark = (doubt: string | undefined, x: number, y: number): Child =>
  doubt !== undefined && svg("text", { x, y, class: "doubt", fill: "#b3261e" }, "⚠", svg("title", {}, doubt));

export function changeLabel(lit: LitTree, node: TreeNode, y: number): Child {
  const [change, ...others] = changesOn(lit, node);
  if (!change) {
    return false;
  }
  const text = `${change.direction} ${signed(change.delta, 2)}, q = ${qValue(change.qValue)}`;
  const explanation = [
    `${change.kind === "gradual" ? "Gradually, from" : "From"} ${change.since} to ${change.branch}.`,
    explainCaveats(change.caveat),
    change.alternative && `A change in ${change.alternative} would explain the reads about as well.`,
    others.length > 0 && `The surest of ${others.length + 1} changes on this branch here.`,
  ];
  const alternative = change.alternative ? ` or ${change.alternative}` : "";
  const since = change.kind === "gradual" ? ` since ${change.since}` : "";
  const caveat = change.caveat.length > 0 ? " ⚠" : "";
  const more = others.length > 0 ? ` +${others.length}` : "";
  return svg(
    "text",
    { x: 8, y: y + 15 },
    svg("tspan", { fill: changeColours[change.direction], "font-weight": 600 }, text),
    svg("tspan", { class: "minor" }, caveat + since + alternative + more),
    svg("title", {}, explanation.filter(Boolean).join(" ")),
  );
}
