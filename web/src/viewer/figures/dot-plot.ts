import { type Child, svg } from "../../shared/dom";
import { whole } from "../../shared/format";
import { box, centred, dotPath, faint, line, lineColour, minor, round, text } from "./drawing";
import { isFolded, type TreeRow } from "./folding";
import type { Scene } from "./scene";

/** Beside each cell type, its samples' levels at one site, over the interval of its estimate. Its axis is above it. */
export function dotPlot(scene: Scene, rows: TreeRow[], rowHeight: number, left: number, right: number): Child[] {
  const { sites } = scene;
  const site = scene.chosen >= 0 ? scene.chosen : sites.rowAt(scene.focus ?? scene.place);
  const xOf = (level: number) => round(left + level * (right - left));
  const height = rows.length * rowHeight;
  const axis = [0, 0.25, 0.5, 0.75, 1].flatMap((level) => [
    line(`M${xOf(level)},0V${height}`, faint),
    level % 0.5 === 0 && text(xOf(level), -8, `${level}`, { ...minor, ...centred }),
  ]);
  const position = sites.length > 1 ? ` at ${whole(sites.value("start", site) + 1)}` : "";
  const title = scene.sites.column("pChange").length > 0 && `level${position}`;

  const marks = rows.flatMap((row, index) => {
    const y = (index + 0.5) * rowHeight - 0.5;
    const side = scene.sides.find(({ cellType, sampled }) => [cellType, ...sampled].includes(row.top));
    const colour = side?.colour ?? lineColour;
    const [lower, upper, estimate] = (["lower", "upper", "estimate"] as const).map((measure) =>
      xOf(sites.value(`${measure}${row.top.number}`, site)),
    ) as [number, number, number];
    const hasEstimate = !isFolded(row) && !Number.isNaN(lower);
    const levels = row.members.flatMap(({ samples }) => samples.map((sample) => sites.value(`sample${sample}`, site)));
    const dots = levels.filter((level) => !Number.isNaN(level)).map((level) => dotPath(xOf(level), y, 3));
    return [
      hasEstimate && box(lower, y - 4, Math.max(1, upper - lower), 8, { fill: colour, "fill-opacity": 0.22 }),
      hasEstimate && line(`M${estimate},${y - 5}v10`, colour, { "stroke-width": 1.5 }),
      ...dots.map((d) => svg("path", { d, fill: colour, "fill-opacity": 0.75, stroke: "#fff", "stroke-width": 0.5 })),
    ];
  });
  return [...axis, title && text(xOf(0.5), -21, title, { ...minor, ...centred }), ...marks];
}
