// The lineage with a row for each cell type, to stand beside a heat map or bars.
import { type Child, svg } from "../../shared/dom";
import { layOutLineage } from "../../shared/lineage-layout";
import { changeColours } from "../../shared/palette";
import type { App } from "../app";
import type { CellType } from "../data/lineage";
import type { Change } from "../data/types";
import { faint, fitted, fontSize, ink, line, lineColour, muted, target, text, warningSign, widthOf } from "./drawing";
import { isFolded, type TreeRow, toggled } from "./folding";

export interface RowTree {
  readonly rows: TreeRow[];
  readonly rowHeight: number;
  readonly treeWidth: number;
  readonly mostNameWidth: number;
  /** Their names are bold. */
  readonly stressed: CellType[];
  /** Their branches are lit. */
  readonly changes: Change[];
}

export const doubtedLine = { "stroke-dasharray": "4 3" };

const inset = 7;

const nameOf = (row: TreeRow) => row.top.name + (isFolded(row) ? ` +${row.members.length - 1}` : "");

const doubtsOf = (row: TreeRow) => row.members.flatMap((member) => member.doubts).join("\n");

export function rowTree(app: App, tree: RowTree): { width: number; marks: Child[] } {
  const { rows, rowHeight, treeWidth } = tree;
  const tops = rows.map((row) => row.top);
  const nodes = rows.map((row) => ({ row, parent: row.top.parent ? tops.indexOf(row.top.parent) : -1 }));
  const placed = layOutLineage(nodes, { width: treeWidth - 2 * inset, rowHeight }).nodes;
  const size = Math.min(fontSize + (rowHeight >= 24 ? 1 : 0), rowHeight - 2);
  const signWidth = (row: TreeRow) => (doubtsOf(row) ? 18 : 0);
  const widths = rows.map((row) => widthOf(nameOf(row), size, 700) + signWidth(row));
  const nameWidth = Math.min(tree.mostNameWidth, Math.max(...widths));

  // A gradual change lights its whole path.
  const changeOn = ({ name }: CellType) => tree.changes.find((change) => pathOf(app, change).includes(name));
  const branches = placed.map(({ node, branch }) => ({ top: node.row.top, branch, change: changeOn(node.row.top) }));
  const plain = branches.map(({ top, branch }) =>
    line(branch, lineColour, { "stroke-width": 1.3, ...(top.branch?.betterParent && doubtedLine) }),
  );
  const lit = branches.toReversed().map(({ top, branch, change }) => {
    const looks = { "stroke-width": 3, "data-lit": top.name };
    return change !== undefined && line(branch, changeColours[change.direction], looks);
  });

  const names = placed.flatMap(({ node: { row }, x, y }) => {
    const weight = tree.stressed.includes(row.top) ? 700 : 400;
    const name = fitted(nameOf(row), nameWidth - signWidth(row), size, weight);
    const isSampled = row.members.some((member) => member.samples.length > 0);
    const looks = {
      "font-size": size,
      "font-weight": weight,
      ...(!isSampled && { fill: muted, "font-style": "italic" }),
    };
    return [
      line(`M${x + inset},${y}H${treeWidth}`, faint),
      nodeMark(app, row, x + inset, y, rowHeight),
      svg("g", {}, text(treeWidth + 3, y, name, looks), svg("title", {}, row.top.name)),
      signWidth(row) > 0 && warningSign(treeWidth + 13 + widthOf(name, size, weight), y, doubtsOf(row)),
    ];
  });
  const lines = svg("g", { transform: `translate(${inset},0)` }, ...plain, ...lit);
  return { width: Math.ceil(treeWidth + nameWidth + 10), marks: [lines, ...names] };
}

/** The names of the branches from where a change begins to where it is complete. */
function pathOf({ study }: App, change: Change): string[] {
  const names: string[] = [];
  for (let node = study.named(change.branch); node && node.name !== change.since; node = node.parent) {
    names.push(node.name);
  }
  return names;
}

function nodeMark({ view }: App, row: TreeRow, x: number, y: number, rowHeight: number): SVGElement {
  const { top } = row;
  const mark = isFolded(row)
    ? svg("path", { d: `M${x - 3},${y}l10,-5v10z`, fill: muted })
    : svg("circle", { cx: x, cy: y, r: 2.8, stroke: ink, fill: top.samples.length > 0 ? ink : "#fff" });
  if (top.children.length === 0 || !top.parent) {
    return mark;
  }
  const label = `Fold or unfold ${top.name}`;
  return view.svgLink(toggled(row, view.now), label, target(x - 7, y - rowHeight / 2, 16, rowHeight), mark);
}
