import type { Piece } from "./pieces";
import { overlap } from "./places";
import { type ColumnName, Sites } from "./sites";
import type { Study } from "./study";
import type { Change, Feature, Place, Region } from "./types";

/** All that is known of some bases. */
export interface Stretch {
  readonly window: Place;
  readonly sites: Sites;
  /** Significant ones, surest first. */
  readonly changes: Change[];
  readonly regions: Region[];
  readonly genes: Feature[];
  readonly islands: Feature[];
  readonly probes: Feature[];
  /** Those given to the build; null where a tile would hold too many. */
  readonly features: Feature[] | null;
  /** Whether it is so wide that it comes in bins, and with only the surest changes. */
  readonly isCoarse: boolean;
}

type Tile = Piece<Pick<Stretch, "changes" | "regions" | "genes" | "islands" | "probes" | "features">>;

const noValue = 255;
const inHundredths = /^(rate|pChange|level|estimate|lower|upper|sample)/;

export async function loadStretch(study: Study, window: Place): Promise<Stretch> {
  const { zoom, names } = await tilesAt(study, window);
  const tiles: Tile[] = await Promise.all(names.map((name) => study.pieces.get<Tile>(name)));
  const rows = tiles.map((tile) => new Sites((name) => columnOf(tile, name)).rowsIn(window));
  const inside = (name: ColumnName) => tiles.flatMap((tile, index) => columnOf(tile, name, rows[index]));

  // What lies across the edge of two tiles is in both.
  const gather = <Row>(rowsOf: (tile: Tile) => Row[], isInside: (row: Row) => boolean) => {
    const found = tiles.flatMap(rowsOf).filter(isInside);
    return [...new Map(found.map((row) => [JSON.stringify(row), row])).values()];
  };
  const isPlaceInside = (place: Place) => overlap(place, window);
  const isFeatureInside = ([start, end]: Feature) => isPlaceInside({ ...window, start, end });
  return {
    window,
    sites: new Sites(inside),
    changes: gather((tile) => tile.changes, isPlaceInside).sort((one, other) => one.qValue - other.qValue),
    regions: gather((tile) => tile.regions, isPlaceInside),
    genes: gather((tile) => tile.genes, isFeatureInside),
    islands: gather((tile) => tile.islands, isFeatureInside),
    probes: gather((tile) => tile.probes, isFeatureInside),
    features: tiles.every((tile) => tile.features) ? gather((tile) => tile.features ?? [], isFeatureInside) : null,
    isCoarse: zoom > 0,
  };
}

/** At the finest zoom at which a few tiles hold the window. */
async function tilesAt({ dataset, pieces, facts }: Study, window: Place) {
  const chromosome = dataset.chromosomes.findIndex(({ name }) => name === window.chrom);
  if (!dataset.chromosomes[chromosome]?.sites) {
    return { zoom: 0, names: [] };
  }

  const { starts, reaches } = await pieces.get<{ starts: number[]; reaches: number[] }>(`index-${chromosome}`);
  const lastBefore = (position: number) => Math.max(0, starts.filter((start) => start < position).length - 1);
  let first = Math.min(lastBefore(window.start + 1), reaches.filter((reach) => reach <= window.start).length);
  let last = lastBefore(window.end);
  let zoom = 0;
  for (; last - first >= facts.mostTiles; zoom++) {
    first = Math.floor(first / facts.zoomStep);
    last = Math.floor(last / facts.zoomStep);
  }
  const names = Array.from({ length: last + 1 - first }, (_, step) => `tile-${chromosome}-${zoom}-${first + step}`);
  return { zoom, names };
}

/** @param rows By default all. */
function columnOf({ columns }: Tile, name: ColumnName, rows?: number[]): number[] {
  const stored = name === "start" || name === "end" ? positions(columns, name) : columns.get(name);
  const divisor = inHundredths.test(name) ? 100 : 1;
  const absent = stored instanceof Uint8Array ? noValue : undefined;
  const values = stored ? (rows?.map((row) => stored[row] ?? 0) ?? [...stored]) : [];
  return values.map((value) => (value === absent ? Number.NaN : value / divisor));
}

function positions(columns: Tile["columns"], side: "start" | "end") {
  const lengths = side === "end" ? columns.get("length") : undefined;
  let start = 0;
  return columns.get("gap")?.map((gap, row) => {
    start += gap;
    return start + (lengths?.[row] ?? 0);
  });
}
