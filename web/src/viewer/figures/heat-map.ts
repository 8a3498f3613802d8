import { changeColours } from "../../shared/palette";
import type { App } from "../app";
import { overlap, placeText } from "../data/places";
import type { Change } from "../data/types";
import { atPlace } from "../view";
import { describeChange, qValue, reservations, shift } from "../wording";
import { dotPlot } from "./dot-plot";
import { type Block, minor, stack, target, text, warningSign } from "./drawing";
import { foldTree, type TreeRow } from "./folding";
import { type Columns, cells, frame, pointerTarget, strips } from "./heat-cells";
import { rowTree } from "./row-tree";
import type { Scene } from "./scene";

const mostRows = 26;
const narrowestColumn = 3;
const mostOutlines = 40;
const labelWidth = 132;
const wideFigure = 560;

// With so few sites, as arrays and region tables have, the room goes to every sample's level.
const fewSites = 8;

/** The tree beside its cell types by sites, with each branch's surest change. */
export function heatMap(app: App, scene: Scene, width: number): Block & { columns: Columns; rows: TreeRow[] } {
  const { study, view } = app;
  const own = scene.changes.filter((change) => overlap(change, scene.place));
  const changes = [...new Set(scene.focus ? [scene.focus, ...own] : own)];
  const stressed = scene.sides.map((side) => side.cellType).toReversed();
  const changed = changes.flatMap((change) => study.named(change.branch) ?? []);
  const rows = foldTree(study.root, mostRows, view.now, [...stressed, ...new Set(changed)]);
  const rowHeight = Math.max(13, Math.min(22, Math.floor(250 / rows.length)));
  const surest = rows.map((row) => changes.find((change) => row.members.some(({ name }) => name === change.branch)));
  const tree = rowTree(app, {
    rows,
    rowHeight,
    treeWidth: Math.min(110, 0.16 * width),
    mostNameWidth: Math.min(170, 0.26 * width),
    stressed,
    changes: changes.filter((change) => surest.includes(change)),
  });

  const right = width > wideFigure && changes.length > 0 ? width - labelWidth : width - 2;
  const sites = scene.sites.binned(Math.floor((right - tree.width) / narrowestColumn));
  const hasDots = sites.length <= fewSites && (study.noun !== "CpG" || sites.length === 1);
  const room = hasDots ? Math.min(40 * sites.length, 0.45 * (right - tree.width)) : right - tree.width;
  const columns = { sites, left: tree.width, width: room / sites.length };
  const height = rows.length * rowHeight;
  const dots = hasDots ? dotPlot(scene, rows, rowHeight, columns.left + room + 20, right - 8) : undefined;

  const labels = surest.map((change, row) => {
    return change !== undefined && width > wideFigure && changeLabel(app, change, right + 8, row, rowHeight);
  });
  const outlines = changes
    .slice(0, mostOutlines)
    .toReversed()
    .map((change) => {
      const row = rows.findIndex(({ top }) => top.name === change.branch);
      const looks = { "stroke-width": change === scene.focus ? 2 : 1 };
      return row >= 0 && frame(columns, sites.rowsIn(change), row * rowHeight, rowHeight - 1, looks);
    });
  const chosen = scene.chosen >= 0 ? Math.floor(scene.chosen / sites.binSize) : -1;
  const marks = [
    ...tree.marks,
    ...cells(scene, columns, rows, rowHeight),
    ...outlines,
    chosen >= 0 && frame(columns, [chosen], -2, height + 3, { "stroke-width": 1.5, "stroke-dasharray": "3 2" }),
    pointerTarget(app, scene, columns, rows, rowHeight),
    ...labels,
    ...(dots ?? []),
  ];
  return { ...stack(strips(columns), { height, marks }), columns, rows };
}

function changeLabel({ study, view }: App, change: Change, x: number, row: number, rowHeight: number): SVGElement {
  const y = (row + 0.5) * rowHeight - 0.5;
  return view.svgLink(
    { ...atPlace(placeText(change)), compare: change.branch },
    `${describeChange(change, study.noun)} ${reservations(change)}`,
    target(x - 4, row * rowHeight, labelWidth - 4, rowHeight),
    text(x, y, shift(change), { fill: changeColours[change.direction], "font-weight": 700, "font-size": 11.5 }),
    text(x + 54, y, `q ${qValue(change.qValue)}`, minor),
    change.caveat.length > 0 && warningSign(x + 116, y),
  );
}
