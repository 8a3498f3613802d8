// The samples in two principal components, with the tree drawn through their cell types.
import * as Plot from "@observablehq/plot";
import type { ReportData, SamplePoint } from "../generated/report";
import { barColour, compose, fullWidth, ink, plot } from "./charts";
import { figure } from "./exhibits";
import { percent, sum } from "./format";

export const flagColour = "#b3261e";

interface Position {
  x: number;
  y: number;
}

const height = 560;
const halo = { stroke: "#fff", strokeWidth: 3 };

const mean = (positions: Position[]): Position => ({
  x: sum(positions.map(({ x }) => x)) / positions.length,
  y: sum(positions.map(({ y }) => y)) / positions.length,
});

/** A cell type lies amid its unflagged samples. One without samples lies amid its children, if they have a place. */
function placeCellTypes({ cellTypes, checks }: ReportData, isFlagged: (point: SamplePoint) => boolean) {
  const places = new Map<number, Position>();
  for (let node = cellTypes.length - 1; node >= 0; node--) {
    const samples = checks.points.filter((point) => point.node === node);
    const children = [...places].filter(([child]) => cellTypes[child]?.parent === node).map(([, place]) => place);
    const choices = [samples.filter((point) => !isFlagged(point)), samples, children];
    const positions = choices.find((choice) => choice.length > 0);
    if (positions) {
      places.set(node, mean(positions));
    }
  }
  return places;
}

export function sampleMap(report: ReportData): HTMLElement {
  const { points, flags, explained } = report.checks;
  const isFlagged = (point: SamplePoint) => flags.some((flag) => flag.sample === point.sample);
  const colourOf = (point: SamplePoint) => (isFlagged(point) ? flagColour : barColour);
  const places = placeCellTypes(report, isFlagged);
  const link = (from: Position | undefined, to: Position) => ({ x1: from?.x, y1: from?.y, x2: to.x, y2: to.y });
  const ends = { x1: "x1", y1: "y1", x2: "x2", y2: "y2" };
  const cellTypes = [...places].map(([node, place]) => ({ ...place, ...report.cellTypes[node] }));
  const branches = cellTypes.map((cellType) => link(places.get(cellType.parent ?? -1), cellType));
  const tethers = points.map((point) => ({ ...link(places.get(point.node), point), colour: colourOf(point) }));
  const axis = (component: number) => ({
    label: `PC${component} (${percent(explained[component - 1] ?? 0, 0)} of the variance)`,
    labelArrow: "none" as const,
    inset: 36,
  });
  const drawing = plot({
    width: fullWidth,
    height,
    marginLeft: 56,
    x: axis(1),
    y: axis(2),
    color: { type: "identity" },
    marks: [
      Plot.link(tethers, { ...ends, stroke: "colour", strokeDasharray: "2 3" }),
      Plot.arrow(branches, { ...ends, stroke: ink, strokeWidth: 1.2, inset: 3 }),
      Plot.dot(points, { x: "x", y: "y", r: 4, fill: colourOf, fillOpacity: 0.8, title: "sample" }),
      Plot.text(cellTypes, { x: "x", y: "y", text: "name", dy: -12, fill: ink, fontWeight: 600, ...halo }),
      Plot.text(points.filter(isFlagged), { x: "x", y: "y", text: "sample", dy: 14, fill: flagColour, ...halo }),
    ],
  });
  return figure(
    "sample-map",
    "The samples and the tree",
    "Principal components of the sites that vary most, without each sample’s genome-wide trend. Arrows lead from " +
      "parent to child, and a dotted line ties each sample to the cell type that the sheet gives it.",
    compose([drawing], { Sample: barColour, ...(flags.length > 0 && { Flagged: flagColour }) }),
    points.map((point) => ({
      sample: point.sample,
      cell_type: report.cellTypes[point.node]?.name ?? null,
      pc1: point.x,
      pc2: point.y,
    })),
  );
}
