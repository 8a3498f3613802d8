// The heat map's columns, and all that is drawn in them.
import { type Child, svg } from "../../shared/dom";
import { fixed, whole } from "../../shared/format";
import { categoryColours } from "../../shared/palette";
import type { App } from "../app";
import { placeText } from "../data/places";
import type { Sites } from "../data/sites";
import { atPlace } from "../view";
import { isObserved, meanOf } from "./colouring";
import { type Block, box, dotPath, faint, ink, minor, muted, round, target, text, toEnd } from "./drawing";
import type { TreeRow } from "./folding";
import type { Scene } from "./scene";

/** Where the columns are. They are evenly spaced, whatever the distance between sites. */
export interface Columns {
  readonly sites: Sites;
  readonly left: number;
  readonly width: number;
}

const stripHeight = 11;

/** Wide columns are set apart. */
const cellWidth = ({ width }: Columns) => round(width >= 7 ? width - 1 : width + 0.3);

function cellPath(columns: Columns, column: number, y: number, height: number): string {
  const width = cellWidth(columns);
  return `M${round(columns.left + column * columns.width)},${round(y)}h${width}v${round(height)}h${-width}z`;
}

/** One path for each colour, which keeps thousands of cells quick to draw and easy to edit. */
function paths(shapes: [fill: string, path: string][]): SVGElement[] {
  const byFill = new Map<string, string>();
  for (const [fill, path] of shapes) {
    byFill.set(fill, (byFill.get(fill) ?? "") + path);
  }
  return [...byFill].map(([fill, d]) => svg("path", { d, fill }));
}

export function cells({ colouring }: Scene, columns: Columns, rows: TreeRow[], rowHeight: number): Child[] {
  const { sites } = columns;
  const all = rows.flatMap(({ members }, row) =>
    sites.column("start").map((_, column) => ({ members, column, y: row * rowHeight })),
  );
  const fills = all.map(({ members, column, y }): [string, string] => [
    colouring.fill(sites, column, members),
    cellPath(columns, column, y, rowHeight - 1),
  ]);
  const radius = columns.width >= 7 ? 1.3 : 0.8;
  const dots = all
    .filter(({ members, column }) => !isObserved(sites, column, members))
    .map(({ column, y }) =>
      dotPath(columns.left + column * columns.width + cellWidth(columns) / 2, y + (rowHeight - 1) / 2, radius),
    );
  return [...paths(fills), svg("path", { class: "unobserved", d: dots.join(""), fill: muted })];
}

/** Above the cells: the paper's rate category, and the count model's probability of a change. */
export function strips(columns: Columns): Block {
  const { sites } = columns;
  const colours = Object.values(categoryColours);
  const size = stripHeight - 2;
  const categories = sites
    .column("category")
    .map((category, column): [string, string] => [colours[category] ?? "", cellPath(columns, column, 1, size)]);
  const chances = sites.column("pChange").flatMap((chance, column): [string, string][] => [
    [faint, cellPath(columns, column, stripHeight + 2, size)],
    [muted, cellPath(columns, column, stripHeight + 2 + size * (1 - (chance || 0)), size * (chance || 0))],
  ]);
  const names = chances.length > 0 ? ["rate", "P(change)"] : ["rate"];
  const looks = { ...minor, ...toEnd, "font-size": 10 };
  const labels = names.map((name, row) => text(columns.left - 6, row * (stripHeight + 1) + 5.5, name, looks));
  return { height: names.length * (stripHeight + 1) + 4, marks: [...paths([...categories, ...chances]), ...labels] };
}

export function frame(columns: Columns, inside: number[], y: number, height: number, looks: object): Child {
  const [first = 0, last = -1] = [inside[0], inside.at(-1)];
  const width = (last - first) * columns.width + cellWidth(columns);
  const x = columns.left + first * columns.width;
  const outline = (stroke: string, more: object) => box(x, y, width, height, { fill: "none", stroke, ...more });
  // The white keeps it visible on the darkest cells, but would hide a narrow change.
  return last >= first && svg("g", {}, width > 20 && outline("#fff", { "stroke-width": 3.5 }), outline(ink, looks));
}

/** Names the cell under the pointer. A click chooses its site, or zooms into its bin. */
export function pointerTarget(
  { view }: App,
  scene: Scene,
  columns: Columns,
  rows: TreeRow[],
  rowHeight: number,
): SVGElement {
  const { sites } = columns;
  const { chrom } = scene.window;
  const tip = svg("title", {});
  const area = target(columns.left, 0, columns.width * sites.length, rows.length * rowHeight);
  const cellAt = (event: MouseEvent) => {
    const { left, top } = area.getBoundingClientRect();
    const column = Math.max(0, Math.min(sites.length - 1, Math.floor((event.clientX - left) / columns.width)));
    const row = rows[Math.floor((event.clientY - top) / rowHeight)];
    return { column, row, start: sites.value("start", column), end: sites.value("end", column) };
  };
  area.classList.add("cells");
  area.setAttribute("data-columns", `${sites.length}`);
  area.append(tip);
  area.addEventListener("mousemove", (event) => {
    const { column, row, start } = cellAt(event);
    const level = fixed(meanOf("level", sites, column, row?.members ?? []), 2);
    tip.textContent = `${chrom}:${whole(start + 1)}\n${row?.top.name}: observed level ${level}`;
  });
  area.addEventListener("click", (event) => {
    const { column, start, end } = cellAt(event);
    if (sites.binSize > 1) {
      view.go(atPlace(placeText({ chrom, start, end })));
    } else {
      view.adjust({ site: view.now.site === sites.nameOf(column) ? "" : sites.nameOf(column) });
    }
  });
  return area;
}
