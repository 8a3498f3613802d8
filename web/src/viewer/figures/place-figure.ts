import { svg } from "../../shared/dom";
import { whole } from "../../shared/format";
import { categoryColours } from "../../shared/palette";
import type { App } from "../app";
import { placeLabel } from "../data/places";
import { type Block, box, dotPath, figure, gap, ink, line, muted, round, stack, warningSign } from "./drawing";
import { isFolded } from "./folding";
import { GenomeAxis, lanes, ruler } from "./genome-axis";
import type { Columns } from "./heat-cells";
import { heatMap } from "./heat-map";
import { colourKey, legend, wordsKey } from "./legend";
import { levelKeys, levelPlot, plottedSites } from "./level-plot";
import type { Scene } from "./scene";

const axisLeft = 54;
const connectorHeight = 22;
const mostConnectors = 90;

/** The tree and the heat map, over the levels against position and the annotation. */
export function placeFigure(app: App, scene: Scene, width: number): SVGSVGElement {
  const map = heatMap(app, scene, width);
  const axis = new GenomeAxis(scene.window, axisLeft, width - 2);
  const plotted = plottedSites(scene, axis.right - axis.left);
  const { noun } = app.study;
  const binned = (what: string, size: number) => size > 1 && wordsKey(`${what} is a bin of ${whole(size)} ${noun}s`);
  const dot = svg("path", { d: dotPath(3, 0, 1.5), fill: muted });
  const frame = box(0.5, -5, 16, 10, { fill: "none", stroke: ink });
  const hasDoubts = app.study.cellTypes.some((node) => node.doubts.length > 0);
  const hasCaveats = scene.changes.some((change) => change.caveat.length > 0);
  const mapKeys = legend(width, [
    ...scene.colouring.keys(),
    { label: scene.colouring.unobserved, width: 6, marks: [dot] },
    scene.changes.length > 0 && { label: "change", width: 17, marks: [frame] },
    (hasDoubts || hasCaveats) && { label: "caveat", width: 13, marks: [warningSign(6.5, 0)] },
    wordsKey("Rate:"),
    ...Object.entries(categoryColours).map(([name, colour]) => colourKey(name, colour)),
    app.study.cellTypes.some((node) => node.samples.length === 0) && wordsKey("italic: not sampled"),
    map.rows.some(isFolded) && wordsKey("+n: the mean of a folded clade"),
    binned("a column", map.columns.sites.binSize),
  ]);
  const drawing = stack(
    mapKeys,
    gap(6),
    map,
    connectors(map.columns, axis),
    levelPlot(scene, plotted, axis, map.rows.length > 18 ? 120 : 150),
    ruler(axis),
    lanes(app, scene, axis),
    gap(2),
    legend(width, [
      ...levelKeys(scene, plotted),
      binned("a point", plotted.binSize),
      scene.features === null && wordsKey("features: too many to draw"),
    ]),
  );
  return figure(`Methylation along the lineage at ${placeLabel(scene.window)}`, width, drawing);
}

/** From the evenly spaced columns to their true positions. */
function connectors({ sites, left, width }: Columns, axis: GenomeAxis): Block {
  const step = Math.ceil(sites.length / mostConnectors);
  const lines = sites.column("start").flatMap((start, column) => {
    const to = round((axis.xOf(start) + axis.xOf(sites.value("end", column))) / 2);
    return column % step === 0 ? `M${round(left + (column + 0.5) * width)},0v3L${to},${connectorHeight - 3}v3` : [];
  });
  return { height: connectorHeight, marks: [line(lines.join(""), "#b9c2cb", { "stroke-width": 0.7 })] };
}
