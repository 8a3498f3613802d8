import { svg } from "../../shared/dom";
import { sum } from "../../shared/format";
import type { App } from "../app";
import { ancestorsOf, type CellType } from "../data/lineage";
import { amountsOf, branchLink, lineageLegend } from "./branch-amounts";
import {
  type Block,
  box,
  centred,
  ink,
  line,
  lineColour,
  muted,
  stack,
  target,
  text,
  warningSign,
  widthOf,
} from "./drawing";
import { doubtedLine } from "./row-tree";

const nameSize = 14;
const nameHeight = 26;
const shortestBranch = 52;
const lowestRow = 46;
const labelHeight = 14;
const elbow = 12;

const nameWidth = (node: CellType) => widthOf(node.name, nameSize, 700) + 18;

/** The lineage as textbooks draw it, with gains above each branch and losses below. Undefined if it does not fit. */
export function lineageMap(app: App, width: number, height: number): Block | undefined {
  const { study } = app;
  const leaves = study.cellTypes.filter((node) => node.children.length === 0);
  const paths = leaves.map((leaf) => [leaf, ...ancestorsOf(leaf)]);
  const branchLength = Math.min(...paths.map((path) => (width - 8 - sum(path.map(nameWidth))) / (path.length - 1)));
  const rowHeight = Math.min(150, Math.max(lowestRow, height / leaves.length));
  if (branchLength < shortestBranch || leaves.length * rowHeight > 1.3 * height) {
    return undefined;
  }

  const xOf = (node: CellType) => 1 + sum(ancestorsOf(node).map((above) => nameWidth(above) + branchLength));
  const yOf = (node: CellType): number => {
    const ys = node.children.map(yOf);
    return ys.length > 0 ? (Math.min(...ys) + Math.max(...ys)) / 2 : (leaves.indexOf(node) + 0.5) * rowHeight;
  };
  const amounts = amountsOf(study);
  const most = Math.max(...amounts.flatMap((amount) => study.cellTypes.map(amount.of)));
  const scale = (rowHeight / 2 - labelHeight / 2 - 3) / (most || 1);

  const marks = study.cellTypes.map((node) => {
    const [x, y] = [xOf(node), yOf(node)];
    const name = nameTag(node, x, y);
    if (!node.parent) {
      return name;
    }

    const from = x - branchLength;
    const barWidth = Math.min(70, branchLength - elbow - 16);
    const middle = from + (elbow + branchLength) / 2;
    const bars = amounts.flatMap((amount, side) => {
      const value = amount.of(node);
      const size = value > 0 ? Math.max(1, scale * value) : 0;
      const sign = side ? 1 : -1;
      const looks = { ...centred, "font-size": 13, "font-weight": 700, fill: value > 0 ? amount.colour : muted };
      return [
        box(middle - barWidth / 2, side ? y + 1 : y - 1 - size, barWidth, size, { fill: amount.colour }),
        text(middle, y + sign * (size + 2 + labelHeight / 2), amount.show(value), looks),
      ];
    });
    const stroke = { "stroke-width": 1.6, "stroke-linejoin": "round" };
    return branchLink(
      app,
      node,
      target(from + elbow, y - rowHeight / 2, branchLength - elbow + nameWidth(node), rowHeight),
      line(`M${from},${yOf(node.parent)}h${elbow}V${y}H${x}`, lineColour, {
        ...stroke,
        ...(node.branch?.betterParent && doubtedLine),
      }),
      ...bars,
      name,
    );
  });
  return stack({ height: leaves.length * rowHeight + 8, marks }, lineageLegend(study, width, false));
}

function nameTag(node: CellType, x: number, y: number): SVGElement {
  const width = nameWidth(node);
  const isSampled = node.samples.length > 0;
  const font = { "font-weight": isSampled ? 700 : 400, ...(!isSampled && { "font-style": "italic", fill: muted }) };
  const frame = isSampled ? { fill: "#eef2f6", stroke: ink } : { fill: "#fff", stroke: lineColour };
  return svg(
    "g",
    {},
    box(x, y - nameHeight / 2, width, nameHeight, { rx: nameHeight / 2, ...frame }),
    text(x + width / 2, y, node.name, { ...centred, "font-size": nameSize, ...font }),
    node.doubts.length > 0 && warningSign(x + width - 4, y - nameHeight / 2, node.doubts.join("\n")),
  );
}
