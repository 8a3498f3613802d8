// Level against true position on the two sides of a branch: the plot by which a call is believed or not.
import { type Child, svg } from "../../shared/dom";
import { counted } from "../../shared/format";
import type { Sites } from "../data/sites";
import { isObserved } from "./colouring";
import { type Block, box, centred, dotPath, faint, line, minor, muted, round, text, toEnd } from "./drawing";
import type { GenomeAxis } from "./genome-axis";
import { type Key, wordsKey } from "./legend";
import type { Scene, Side } from "./scene";

const inset = 7;
const mostPoints = 6000;

// Neither line nor band crosses a stretch without sites that is this wide.
const widestGap = { pixels: 12, bases: 1000 };

const samplesOf = (side: Side) => side.sampled.flatMap((cellType) => cellType.samples);

/** Few enough for every sample's points to be drawn. */
export function plottedSites({ sites, sides }: Scene, width: number): Sites {
  return sites.binned(Math.floor(Math.min(width, Math.max(60, mostPoints / sides.flatMap(samplesOf).length))));
}

export function levelPlot(scene: Scene, sites: Sites, axis: GenomeAxis, height: number): Block {
  const yOf = (level: number) => round(inset + (1 - level) * (height - 2 * inset));
  const { start, end } = scene.focus ?? scene.place;
  const isPart = start > scene.window.start || end < scene.window.end;
  const shadeWidth = Math.max(8, axis.xOf(end) - axis.xOf(start));
  const shade = box((axis.xOf(start) + axis.xOf(end) - shadeWidth) / 2, 0, shadeWidth, height, { fill: "#f1f4f7" });
  const grid = [0, 0.5, 1].flatMap((level) => [
    line(`M${axis.left},${yOf(level)}H${axis.right}`, faint),
    text(axis.left - 6, yOf(level), `${level}`, { ...minor, ...toEnd }),
  ]);
  const turned = { transform: `translate(${axis.left - 36},${height / 2}) rotate(-90)` };
  const name = text(0, 0, "methylation level", { ...minor, ...centred, ...turned });
  const curves = scene.sides.flatMap((side) =>
    runsOf(side, sites, axis).flatMap((run) => curve(side, sites, run, axis, yOf)),
  );
  const points = scene.sides.map((side, index) => samplePoints(side, index, sites, axis, yOf));
  return { height, marks: [isPart && shade, ...grid, name, ...curves, ...points] };
}

export function levelKeys({ sides }: Scene, sites: Sites): (Key | false)[] {
  const keyOf = (side: Side, index: number): Key => {
    const { cellType, sampled, colour } = side;
    const others =
      sampled.length > 3 ? counted(sampled.length, "relative") : sampled.map(({ name }) => name).join(", ");
    const source = sampled.includes(cellType) || sampled.length === 0 ? "" : ` of ${others}`;
    const label = `${cellType.name}${source && ", not sampled"}: ${counted(samplesOf(side).length, "sample")}${source}`;
    return { label, width: 9, marks: [svg("path", { d: shapes[index]?.(4.5, 0, 3.5) ?? "", fill: colour })] };
  };
  const hasInterval = sites.column("lower0").length > 0;
  const band = [hasInterval && box(0, -5, 20, 10, { fill: muted, "fill-opacity": 0.18 }), line("M0,0H20", muted)];
  const estimate = hasInterval ? "estimate and its 95% interval" : "mean estimate";
  const hasDepth = sides.flatMap(samplesOf).some((sample) => sites.column(`total${sample}`).length > 0);
  return [
    ...sides.map(keyOf),
    { label: sites.column("estimate0").length > 0 ? estimate : "observed level", width: 20, marks: band },
    hasDepth && wordsKey("larger points have more reads"),
  ];
}

// Round before the branch and square-on-end after it, so that colour is not the only difference.
const shapes = [
  dotPath,
  (x: number, y: number, radius: number) => {
    const reach = round(1.25 * radius);
    return `M${round(x - reach)},${y}l${reach},${-reach}l${reach},${reach}l${-reach},${reach}z`;
  },
];

const middleOf = (sites: Sites, row: number, axis: GenomeAxis) =>
  (axis.xOf(sites.value("start", row)) + axis.xOf(sites.value("end", row))) / 2;

/** Only sites at which the side has data: an estimate from none would draw the eye to the least sure places. */
function runsOf(side: Side, sites: Sites, axis: GenomeAxis): number[][] {
  const runs: number[][] = [];
  for (const [row, start] of sites.column("start").entries()) {
    const run = runs.at(-1);
    const before = sites.value("end", run?.at(-1) ?? -1);
    const isNear = start - before <= widestGap.bases || axis.xOf(start) - axis.xOf(before) <= widestGap.pixels;
    if (isObserved(sites, row, side.sampled)) {
      runs.push(...(isNear ? [] : [[]]));
      runs.at(-1)?.push(row);
    }
  }
  return runs;
}

function curve(side: Side, sites: Sites, run: number[], axis: GenomeAxis, yOf: (level: number) => number): Child[] {
  const { number } = side.cellType;
  const corners = (measure: "level" | "estimate" | "lower" | "upper") =>
    run.flatMap((row) => {
      const y = yOf(sites.value(`${measure}${number}`, row));
      const middle = middleOf(sites, row, axis);
      // A region is level over its whole span, and a lone site gets some width to be seen.
      const reach = middle - axis.xOf(sites.value("start", row));
      const half = run.length === 1 ? Math.max(6, reach) : reach > 6 && sites.binSize === 1 ? reach : 0;
      return Number.isNaN(y) ? [] : [...new Set([middle - half, middle + half])].map((x) => `${round(x)},${y}`);
    });
  const band = [...corners("upper"), ...corners("lower").toReversed()];
  const middle = corners(sites.column("estimate0").length > 0 ? "estimate" : "level");
  const stroke = { "stroke-width": 1.6, "stroke-linejoin": "round" };
  return [
    band.length > 0 &&
      svg("path", { class: "interval", d: `M${band.join("L")}Z`, fill: side.colour, "fill-opacity": 0.15 }),
    middle.length > 0 && line(`M${middle.join("L")}`, side.colour, stroke),
  ];
}

function samplePoints(side: Side, index: number, sites: Sites, axis: GenomeAxis, yOf: (level: number) => number) {
  const usual = sites.length > 150 ? 1.5 : sites.length > 50 ? 2.3 : 3;
  const points = samplesOf(side).flatMap((sample) =>
    sites.column(`sample${sample}`).flatMap((level, row) => {
      const depth = sites.value(`total${sample}`, row);
      const radius = round(usual * (Number.isNaN(depth) ? 1 : 0.45 + 0.85 * Math.sqrt(Math.min(1, depth / 40))));
      return Number.isNaN(level) ? [] : (shapes[index]?.(middleOf(sites, row, axis), yOf(level), radius) ?? "");
    }),
  );
  return svg("path", { class: "points", d: points.join(""), fill: side.colour, "fill-opacity": 0.7 });
}
