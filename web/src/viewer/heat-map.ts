import { type Child, html, svg } from "../shared/dom";
import { fixed, whole } from "../shared/format";
import { categoryColours } from "../shared/palette";
import type { Site } from "./api";
import { isImputed, stateNames, stateOf } from "./colouring";
import { changeLabel, type LitTree, lineage, rowHeight, treeWidth } from "./lit-tree";
import { overlap } from "./places";

interface HeatMap extends LitTree {
  readonly sites: Site[];
  /** Pixels that the whole figure should fit in. */
  readonly width: number;
  onChoose(site: Site): void;
}

const stripHeight = 14;
const axisHeight = 20;
const changeWidth = 225;

/** The lineage tree beside its cell types by CpGs, with the changing branches lit. Only the CpGs scroll. */
export function heatMap(map: HeatMap): HTMLElement {
  const strips = map.sites.some((site) => site.pChange !== null) ? ["category", "P(change)"] : ["category"];
  const top = strips.length * stripHeight + 6;
  const nameWidth = Math.min(180, Math.max(70, ...map.tree.map((node) => 7.5 * node.name.length)));
  const left = treeWidth + 32 + nameWidth;
  const room = map.width - left - (map.changes.length > 0 ? changeWidth : 0) - 8;
  const column = Math.max(7, Math.min(32, Math.floor(room / map.sites.length)));
  const height = top + map.tree.length * rowHeight + axisHeight;
  const stripLabels = strips.map((strip, row) =>
    svg("text", { x: left - 6, y: row * stripHeight + 10, "text-anchor": "end", class: "minor" }, strip),
  );
  const columns = map.sites.map((site, index) => siteColumn(map, site, index * column, column, top));
  const width = column * map.sites.length + 2;
  return html(
    "div",
    { class: "heat-map" },
    svg(
      "svg",
      { width: left, height, role: "img", "aria-label": "Lineage tree" },
      ...stripLabels,
      lineage(map, top, left),
    ),
    html(
      "div",
      { class: "cells" },
      svg("svg", { width, height }, ...columns, ...outlines(map, column, top), ...axis(map.sites, column, height)),
    ),
    map.changes.length > 0 &&
      svg(
        "svg",
        { width: changeWidth, height },
        ...map.tree.map((node, row) => changeLabel(map, node, top + row * rowHeight)),
      ),
  );
}

function siteColumn(map: HeatMap, site: Site, x: number, width: number, top: number): SVGElement {
  const position = `${site.chrom}:${whole(site.start + 1)}`;
  const box = (y: number, height: number, fill: string, title: string) =>
    svg("rect", { y, width: width - 1, height, style: `fill:${fill}` }, svg("title", {}, `${position}\n${title}`));
  const cells = map.tree.flatMap((node, cell): Child[] => {
    const y = top + cell * rowHeight;
    const source = isImputed(site, cell) ? "imputed" : `level ${fixed(site.levels[cell] ?? null, 2)}`;
    const estimate = site.estimates.length > 0 ? `, estimate ${fixed(site.estimates[cell] ?? null, 2)}` : "";
    return [
      box(
        y,
        rowHeight - 1,
        map.colouring.fill(site, cell),
        `${node.name}: ${stateNames[stateOf(site, cell)]}, ${source}${estimate}`,
      ),
      isImputed(site, cell) &&
        svg("circle", { cx: (width - 1) / 2, cy: y + rowHeight / 2 - 0.5, r: 2, class: "imputed" }),
    ];
  });
  const bar = stripHeight - 2;
  const group = svg(
    "g",
    {
      transform: `translate(${x + 1},1)`,
      class: "site",
      tabindex: 0,
      role: "button",
      "aria-label": `CpG at ${position}`,
    },
    box(0, bar, categoryColours[site.category], `${site.category}, rate ${fixed(site.rate, 2)}`),
    site.pChange !== null && box(stripHeight, bar, "#eceff1", `P(change) ${fixed(site.pChange, 3)}`),
    site.pChange !== null &&
      box(stripHeight + bar * (1 - site.pChange), bar * site.pChange, "#55616e", `P(change) ${fixed(site.pChange, 3)}`),
    ...cells,
    site === map.chosen &&
      svg("rect", { width: width - 1, height: top + map.tree.length * rowHeight - 1, class: "outline" }),
  );
  group.addEventListener("click", () => map.onChoose(site));
  group.addEventListener("keydown", (event) => event.key === "Enter" && map.onChoose(site));
  return group;
}

function outlines(map: HeatMap, column: number, top: number): SVGElement[] {
  return map.changes.map((change) => {
    const first = map.sites.findIndex((site) => overlap(site, change));
    const last = map.sites.findLastIndex((site) => overlap(site, change));
    const y = top + 0.5 + rowHeight * map.tree.findIndex((node) => node.name === change.branch);
    return svg("rect", {
      x: first * column + 0.5,
      y,
      width: (last + 1 - first) * column,
      height: rowHeight,
      class: "outline",
    });
  });
}

function axis(sites: Site[], column: number, height: number): SVGElement[] {
  const labelWidth = 84;
  const step = Math.ceil((1.3 * labelWidth) / column);
  const fits = (index: number) => index % step === 0 && (sites.length - index) * column >= labelWidth;
  return sites.flatMap((site, index) =>
    fits(index)
      ? [
          svg("path", { d: `M${(index + 0.5) * column},${height - axisHeight}v12`, stroke: "#8a96a3" }),
          svg("text", { x: (index + 0.5) * column + 3, y: height - 6, class: "minor" }, whole(site.start + 1)),
        ]
      : [],
  );
}
