import * as Plot from "@observablehq/plot";
import type { ReportData } from "../generated/report";
import { layOutLineage } from "../shared/lineage-layout";
import { ink, plot, textWidth } from "./charts";
import { svg } from "./dom";

export const marginTop = 42;
const marginBottom = 6;
const longestLabel = 28;
const largeTree = 40;

/** A branch in words, such as "MEP → ERY". */
export function branchName({ cellTypes }: ReportData, node: number): string {
  return `${cellTypes[cellTypes[node]?.parent ?? 0]?.name} → ${cellTypes[node]?.name}`;
}

/** Draws the tree, and plots with a row for each of its nodes that stand beside it. */
export class LineageRows {
  constructor(
    private readonly report: ReportData,
    readonly rowHeight = report.cellTypes.length > largeTree ? 15 : 24,
  ) {}

  /** With `toScale`, branches are drawn to their fitted lengths. An open circle is a cell type that was not assayed. */
  tree(width: number, toScale = false): SVGSVGElement {
    const { cellTypes, model, inputs } = this.report;
    const nodes = cellTypes.map(({ name, parent }, node) => ({
      name,
      parent,
      label: shortened(name),
      isAssayed: inputs.observedSites[node] !== 0,
      isDoubtful: toScale && model.branches[node - 1]?.undetermined,
      branchLength: toScale ? model.branches[node - 1]?.length : undefined,
    }));
    const labelWidth = 22 + Math.max(...nodes.map((node) => textWidth(node.label)));
    const frame = {
      width: Math.max(nodes.length > largeTree ? 140 : 80, width - labelWidth),
      rowHeight: this.rowHeight,
    };
    const layout = layOutLineage(nodes, frame);
    const size = { width: frame.width + labelWidth, height: this.height };
    const drawn = layout.nodes.flatMap(({ node, y, branch }, row) => [
      row % 2 === 1 &&
        svg("rect", { x: -6, y: y - this.rowHeight / 2, width: size.width, height: this.rowHeight, ...stripe }),
      svg("path", { d: branch, fill: "none", stroke: ink, "stroke-dasharray": node.isDoubtful ? "3 3" : "none" }),
    ]);
    const labels = layout.nodes.flatMap(({ node, x, y }) => [
      svg("circle", { cx: x, cy: y, r: 3.5, stroke: ink, fill: node.isAssayed ? ink : "#fff" }),
      svg("text", { x: x + 8, y: y + 4 }, node.label, svg("title", {}, node.name)),
    ]);
    const scale = toScale && layout.pixelsPerLength > 0 ? scaleBar(layout.pixelsPerLength, frame.width) : [];
    return svg("svg", size, svg("g", { transform: `translate(6,${marginTop})` }, ...drawn, ...labels, ...scale));
  }

  /** Its marks take a node's number as y. */
  panel(width: number, x: Plot.ScaleOptions, marks: Plot.Markish[]): SVGSVGElement {
    return rowPanel(this.report.cellTypes.length, this.rowHeight, { width, x, marks });
  }

  private get height(): number {
    return marginTop + this.report.cellTypes.length * this.rowHeight + marginBottom;
  }
}

// Long names tend to differ at their ends, so the middle goes.
export function shortened(name: string, longest = longestLabel): string {
  const letters = [...name];
  const surplus = letters.length - longest;
  return surplus > 0 ? letters.toSpliced(longest / 2, surplus + 1, "…").join("") : name;
}

export const stripe = { fill: "#000", "fill-opacity": 0.04 };

/** A plot of striped rows, numbered from 0 at the top. Its axis is above them, where a long list shows it first. */
export function rowPanel(rows: number, rowHeight: number, options: Plot.PlotOptions): SVGSVGElement {
  const striped = Array.from({ length: Math.floor(rows / 2) }, (_, pair) => 2 * pair + 1);
  return plot({
    height: marginTop + rows * rowHeight + marginBottom,
    marginTop,
    marginBottom,
    marginLeft: 18,
    marginRight: 22,
    color: { type: "identity" },
    ...options,
    x: { axis: "top", grid: true, ticks: 5, labelAnchor: "center", labelArrow: "none", labelOffset: 36, ...options.x },
    y: { type: "linear", domain: [rows - 0.5, -0.5], axis: null },
    marks: [
      Plot.rect(striped, { ...across((row: number) => row, 0.5), fill: "#000", fillOpacity: 0.04 }),
      options.marks,
    ],
  });
}

/** The y channels of a rectangle in a row. */
export const across = <Datum>(row: (datum: Datum) => number, reach = 0.32) => ({
  y1: (datum: Datum) => row(datum) - reach,
  y2: (datum: Datum) => row(datum) + reach,
});

function scaleBar(pixelsPerLength: number, width: number): SVGElement[] {
  const length = Number((10 ** Math.floor(Math.log10(width / 2 / pixelsPerLength))).toPrecision(1));
  const label = `${length} expected change${length === 1 ? "" : "s"} of state at a variable site`;
  return [
    svg("path", { d: `M0,-16v5H${length * pixelsPerLength}v-5`, fill: "none", stroke: ink }),
    svg("text", { x: 0, y: -24 }, label),
  ];
}
