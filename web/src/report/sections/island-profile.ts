import * as Plot from "@observablehq/plot";
import type { IslandProfile } from "../../generated/report";
import { at } from "../../shared/lists";
import { categoryColours } from "../../shared/palette";
import { compose, fullWidth, ink, plot } from "../charts";
import { invariantSites } from "../counts";
import { figure, type Row } from "../exhibits";
import { counted, fixed, sum, whole } from "../format";

export function islandProfile(profile: IslandProfile): HTMLElement {
  const { islands, tileBases, tiles, bins } = profile;
  const sizes = bins.map(sum);
  return figure(
    "island-profile",
    "Categories across CpG islands and their flanks",
    `The paper’s figure 3a, pooled over ${counted(islands, "island")}. ` +
      `Each is cut into ${islandEnd(profile) - tiles} equal parts, and its flanks into tiles of ` +
      `${tileBases} bp without the sites of other islands. ` +
      `A point holds from ${whole(Math.min(...sizes))} to ${counted(Math.max(...sizes), "site")}.`,
    compose([drawing(profile)], { ...categoryColours, "all variable": ink }),
    bins.map((_, bin) => rowOf(profile, bin)),
  );
}

// The bins' edges are numbered from 0. The island lies between edge `tiles` and this one.
const islandEnd = ({ bins, tiles }: IslandProfile) => bins.length - tiles;

/** Negative on the left. */
function basesFromIsland(profile: IslandProfile, edge: number): number {
  const nearerEnd = edge <= profile.tiles ? profile.tiles : islandEnd(profile);
  return (edge - nearerEnd) * profile.tileBases;
}

function drawing(profile: IslandProfile): SVGSVGElement {
  const { tiles, bins } = profile;
  const end = islandEnd(profile);
  const points = (name: string, colour: string, sitesOf: (counts: number[]) => number) =>
    bins.map((counts, bin) => ({ name, colour, x: bin + 0.5, share: sitesOf(counts) / sum(counts) }));
  const categories = Object.entries(categoryColours).flatMap(([name, colour], category) =>
    points(name, colour, (counts) => at(counts, category)),
  );
  const variable = points("all variable", ink, (counts) => sum(counts) - invariantSites(counts));
  const namedEdges = { [tiles]: "start", [end]: "end" };
  const line = { x: "x", y: "share", z: "name", stroke: "colour" };
  return plot({
    width: fullWidth,
    height: 320,
    marginLeft: 46,
    x: {
      domain: [0, bins.length],
      label: null,
      ticks: [0, tiles / 2, tiles, end, end + tiles / 2, bins.length],
      tickFormat: (edge) => namedEdges[edge] ?? `${fixed(basesFromIsland(profile, edge) / 1000, 0)} kb`,
    },
    y: { domain: [0, 1], label: "Share of sites", tickFormat: "%", grid: true, ticks: 5 },
    color: { type: "identity" },
    marks: [
      Plot.rect([0], { x1: tiles, x2: end, fill: "#009e73", fillOpacity: 0.09 }),
      Plot.text(["CpG island"], { x: bins.length / 2, frameAnchor: "top", dy: -16 }),
      Plot.line(variable, { ...line, strokeDasharray: "4 3", strokeWidth: 1 }),
      Plot.line(categories, line),
      Plot.dot(categories, { x: "x", y: "share", fill: "colour", r: 2.5 }),
    ],
  });
}

/** A bin's edges are shares of the island, or bases from it. */
function rowOf(profile: IslandProfile, bin: number): Row {
  const { tiles, bins } = profile;
  const end = islandEnd(profile);
  const isIsland = bin >= tiles && bin < end;
  const placeOf = (edge: number) => (isIsland ? (edge - tiles) / (end - tiles) : basesFromIsland(profile, edge));
  const counts = Object.keys(categoryColours).map((name, category) => [name, at(at(bins, bin), category)]);
  return {
    part: isIsland ? "island" : "flank",
    from: placeOf(bin),
    to: placeOf(bin + 1),
    ...Object.fromEntries(counts),
  };
}
