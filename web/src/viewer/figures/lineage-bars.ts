import { sum } from "../../shared/format";
import type { App } from "../app";
import type { CellType } from "../data/lineage";
import { amountsOf, branchLink, lineageLegend } from "./branch-amounts";
import { type Block, bold, box, gap, line, lineColour, stack, target, text, toEnd, widthOf } from "./drawing";
import { foldTree, isFolded } from "./folding";
import { rowTree } from "./row-tree";

/** The tree beside bars, which suits any size of tree and of screen. */
export function lineageBars(app: App, width: number, height: number, mostRows: number, chosen?: CellType): Block {
  const { study, view } = app;
  const stressed = chosen ? [chosen] : [];
  const rows = foldTree(study.root, mostRows, view.now, stressed);
  const rowHeight = Math.max(14, Math.min(34, Math.floor(height / rows.length)));
  const treeWidth = Math.min(260, 0.22 * width);
  const tree = rowTree(app, { rows, rowHeight, treeWidth, mostNameWidth: 0.3 * width, stressed, changes: [] });

  // The first amount runs to the right of the axis, and the second to its left.
  const sides = amountsOf(study).map((amount) => {
    const values = rows.map((row) => sum(row.members.map(amount.of)));
    const most = Math.max(...values);
    return { amount, values, most, labelWidth: Math.max(widthOf(amount.show(most)) + 8, 44) };
  });
  const room = width - tree.width - sum(sides.map((side) => side.labelWidth));
  const scale = room / (sum(sides.map((side) => side.most)) || 1);
  const axis = tree.width + (sides[1] ? sides[1].labelWidth + scale * sides[1].most : 0);
  const thickness = Math.min(20, rowHeight - 4);

  const bars = rows.slice(1).map((row, above) => {
    const y = (above + 1.5) * rowHeight;
    const marks = sides.flatMap(({ amount, values }, side) => {
      const value = values[above + 1] ?? 0;
      const size = Math.max(1, scale * value);
      const looks = { fill: amount.colour, "fill-opacity": isFolded(row) ? 0.6 : 1 };
      const labelX = side ? axis - size - 4 : axis + size + 4;
      const bar = box(side ? axis - size : axis, y - thickness / 2, size, thickness, looks);
      return value > 0
        ? [bar, text(labelX, y, amount.show(value), { fill: amount.colour, ...(side ? toEnd : {}) })]
        : [];
    });
    return branchLink(app, row.top, target(treeWidth, y - rowHeight / 2, width - treeWidth, rowHeight), ...marks);
  });
  const stripes = rows.map((row, index) => {
    const fill = row.top === chosen ? "#dcebf9" : "#f6f8fa";
    return (row.top === chosen || index % 2 === 1) && box(0, index * rowHeight, width, rowHeight, { fill });
  });
  const heads = sides.map(({ amount }, side) =>
    text(axis + (side ? -4 : 4), 9, amount.name, { ...bold, fill: amount.colour, ...(side ? toEnd : {}) }),
  );
  const axisLine = line(`M${axis},0V${rows.length * rowHeight}`, lineColour);
  return stack(
    { height: 20, marks: heads },
    { height: rows.length * rowHeight, marks: [...stripes, ...tree.marks, ...bars, axisLine] },
    gap(8),
    lineageLegend(study, width, rows.some(isFolded)),
  );
}
