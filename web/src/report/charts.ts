import * as Plot from "@observablehq/plot";
import { categoryColours, stateColours } from "../shared/palette";
import { svg } from "./dom";
import { figure } from "./exhibits";
import { percent, sum, whole } from "./format";

export const fullWidth = 960;
export const halfWidth = 464;
export const ink = "#222";
export const barColour = "#6b7f95";

/** Colours by the label that the legend gives them. */
export type Colours = Readonly<Record<string, string>>;

const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 12 };
const legendHeight = 24;

export const plot = (options: Plot.PlotOptions) =>
  Plot.plot({
    marginTop: 28,
    marginBottom: 42,
    ...options,
    style: { fontFamily: font["font-family"], fontSize: `${font["font-size"]}px`, color: ink, maxWidth: "none" },
  }) as SVGSVGElement;

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text: string): number {
  if (ruler) {
    ruler.font = `${font["font-size"]}px ${font["font-family"]}`;
  }
  return Math.ceil(ruler?.measureText(text).width ?? 7 * text.length);
}

/** One SVG of panels from left to right under their legend, so that a saved figure is complete. */
export function compose(panels: SVGSVGElement[], legend: Colours = {}): SVGSVGElement {
  const top = Object.keys(legend).length > 0 ? legendHeight : 0;
  let width = 0;
  let height = 0;
  const placed = panels.map((panel) => {
    const group = svg("g", { transform: `translate(${width},${top})` }, panel);
    width += Number(panel.getAttribute("width"));
    height = Math.max(height, top + Number(panel.getAttribute("height")));
    return group;
  });
  let legendWidth = 0;
  const keys = Object.entries(legend).flatMap(([label, fill]) => {
    const x = legendWidth;
    legendWidth += textWidth(label) + 32;
    return [svg("rect", { x, y: 3, width: 12, height: 12, fill }), svg("text", { x: x + 17, y: 13 }, label)];
  });
  width = Math.max(width, legendWidth);
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, fill: ink, ...font }, ...keys, ...placed);
}

interface Bin {
  from: number;
  to: number;
  count: number;
  fill?: string;
}

export const histogram = (bins: Bin[], options: Plot.PlotOptions, unit: string) =>
  plot({
    width: halfWidth,
    height: 240,
    marginLeft: 48,
    y: { label: unit, grid: true, ticks: 5, tickFormat: (count) => (Number.isInteger(count) ? compact(count) : "") },
    color: { type: "identity" },
    ...options,
    x: { ...options.x, labelOffset: 36 },
    marks: [
      Plot.rectY(bins, { x1: "from", x2: "to", y: "count", fill: (bin: Bin) => bin.fill ?? barColour, insetRight: 1 }),
      Plot.ruleY([0]),
      options.marks,
    ],
  });

const compact = (count: number) => count.toLocaleString("en-US", { notation: "compact" });

interface Shares {
  name: string;
  title: string;
  caption: string;
  width: number;
  /** Counts in the order of the colours. */
  groups: [label: string, counts: readonly number[]][];
}

export const categoryShares = (shares: Shares) => stackedShares(shares, categoryColours);

export const stateShares = (shares: Shares) => stackedShares(shares, stateColours);

const lightFills: string[] = [categoryColours.invariant, categoryColours.slow, stateColours.p];

const narrowestLabelled = 26;

/** The pieces of one bar, from left to right. */
function segmentsOf(group: string, counts: readonly number[], fills: string[]) {
  return fills.flatMap((fill, part) => {
    const from = sum(counts.slice(0, part)) / sum(counts);
    const share = (counts[part] ?? 0) / sum(counts);
    return share > 0 ? [{ group, fill, from, to: from + share, middle: from + share / 2, share }] : [];
  });
}

function stackedShares({ name, title, caption, width, groups }: Shares, colours: Colours): HTMLElement {
  const segments = groups.flatMap(([group, counts]) => segmentsOf(group, counts, Object.values(colours)));
  const totals = groups.map(([group, counts]) => ({ group, text: `n = ${whole(sum(counts))}` }));
  const marginLeft = 10 + Math.max(...groups.map(([label]) => textWidth(label)));
  const marginRight = 10 + Math.max(...totals.map((total) => textWidth(total.text)));
  const labelled = segments.filter(
    (segment) => segment.share * (width - marginLeft - marginRight) >= narrowestLabelled,
  );
  const bars = plot({
    width,
    height: 30 * groups.length + 28,
    marginTop: 2,
    marginBottom: 26,
    marginLeft,
    marginRight,
    x: { domain: [0, 1], label: null, ticks: 4, tickFormat: "%" },
    y: { domain: groups.map(([label]) => label), label: null, tickSize: 0, padding: 0.18 },
    color: { type: "identity" },
    marks: [
      Plot.barX(segments, { y: "group", x1: "from", x2: "to", fill: "fill" }),
      Plot.text(labelled, {
        y: "group",
        x: "middle",
        text: (segment) => percent(segment.share, 0),
        fill: (segment) => (lightFills.includes(segment.fill) ? "#000" : "#fff"),
      }),
      Plot.text(totals, { y: "group", text: "text", frameAnchor: "right", textAnchor: "start", dx: 6, fill: "#555" }),
    ],
  });
  const rows = groups.map(([group, counts]) => ({
    group,
    ...Object.fromEntries(Object.keys(colours).map((part, index) => [part, counts[index] ?? 0])),
  }));
  return figure(name, title, caption, compose([bars], colours), rows);
}
