// The tables of the list: how their rows are found, worded and sorted.
import { type Child, html } from "../../shared/dom";
import { counted, percent, whole } from "../../shared/format";
import { changeColours } from "../../shared/palette";
import type { Row } from "../../shared/save";
import { placeText } from "../data/places";
import type { Study } from "../data/study";
import type { Change, ChangedPlace, Region, Top } from "../data/types";
import type { View } from "../view";
import { bases, listed, nearGene, qValue, reservations, shift } from "../wording";

export type ListName = "changes" | "dynamic" | "dense";

export interface Entry {
  readonly place: Change | Region;
  /** What the filter searches. */
  readonly words: string;
  /** By the names that the view's `sort` has for them. */
  readonly keys: Record<string, string | number>;
  draw(): Child[];
  /** Lines of its TSV, as the API has them. */
  readonly exported: (Change | Region)[];
}

const mostBranchesShown = 4;

/** The view's values of `sort`, with their labels. A minus puts the greatest first. */
export const orders = (list: ListName): [string, string][] => [
  ["", list === "changes" ? "Surest first" : "Fastest first"],
  ...(list === "changes" ? changeOrders : []),
  ["-CpGs", "Most sites first"],
  ["Position", "By position"],
  ["Gene", "By gene"],
];

const changeOrders: [string, string][] = [
  ["-Change", "Largest gain first"],
  ["Change", "Largest loss first"],
];

export function listOf(study: Study, { list, sort }: View): ListName {
  if (list === "dense" || list === "dynamic") {
    return list;
  }
  const isSortedAsRegions = list === "" && /^-?(Fast|Changes in)$/.test(sort);
  return study.hasChanges && !isSortedAsRegions ? "changes" : "dynamic";
}

export async function loadEntries(study: Study, view: View): Promise<Top<Entry>> {
  const list = listOf(study, view);
  if (list !== "changes") {
    const { rows, hasMore } = await study.pieces.get<Top<Region>>(list);
    return { rows: rows.map(regionEntry), hasMore };
  }

  const direction = view.direction in changeColours ? view.direction : "";
  const branch = study.named(view.branch)?.number ?? 0;
  const { rows, hasMore } = await study.pieces.get<Top<ChangedPlace>>(`changes-${branch}${direction}`);
  const exported = (place: ChangedPlace) => (branch > 0 || direction ? place.slice(0, 1) : place);
  // Many changes can share the lowest q-value.
  const size = (change: Change) => Math.abs(change.delta) * change.sites;
  const ranked = rows.toSorted(([one], [other]) => one.qValue - other.qValue || size(other) - size(one));
  return { rows: ranked.map((place) => changeEntry(place, exported(place), study.noun)), hasMore };
}

/** Under the column names of `phyloepi query`. */
export function tsvRows(entries: Entry[]): Row[] {
  const rows = new Map(entries.flatMap((entry) => entry.exported).map((row) => [JSON.stringify(row), row]));
  const columnOf = (field: string) => field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  const cellOf = (value: Row[string] | string[]) => (Array.isArray(value) || value === "" ? `${value}` || null : value);
  return [...rows.values()].map((row) =>
    Object.fromEntries(Object.entries(row).map(([field, value]) => [columnOf(field), cellOf(value)])),
  );
}

function changeEntry(place: ChangedPlace, exported: Change[], noun: string): Entry {
  const [change] = place;
  const chip = (one: Change) => html("span", { class: `chip ${one.direction}` }, `${one.branch} ${shift(one)}`);
  const kind = { gradual: `gradual since ${change.since}`, block: "block" }[change.kind];
  const more = place.length - mostBranchesShown;
  return {
    place: change,
    words: [
      placeText(change),
      change.gene,
      change.kind,
      ...change.caveat,
      ...change.features,
      ...place.map((one) => one.branch),
    ].join(" "),
    keys: { ...sharedKeys(change), Branch: change.branch, Change: change.delta, q: change.qValue },
    exported,
    draw: () => [
      firstLine(change, `q ${qValue(change.qValue)}`),
      html("span", { class: "chips" }, ...place.slice(0, mostBranchesShown).map(chip), more > 0 && `+${more}`),
      lastLine(change, counted(change.sites, noun), kind, listed(change.features, 2)),
      reservations(change) !== "" && html("span", { class: "caveat" }, reservations(change)),
    ],
  };
}

function regionEntry(region: Region): Entry {
  const branches = region.supportedBranches.join(", ");
  const support = branches ? `changes in ${branches}` : "no significant change";
  return {
    place: region,
    words: [placeText(region), region.gene, region.name, branches].join(" "),
    keys: { ...sharedKeys(region), Fast: region.fastSites / region.sites, "Changes in": branches },
    exported: [region],
    draw: () => [
      firstLine(region, `${percent(region.fastFraction, 0)} fast`),
      lastLine(region, counted(region.sites, "CpG"), region.supported !== null && support),
    ],
  };
}

const sharedKeys = (row: Change | Region) => ({ Position: placeText(row), Gene: row.gene, CpGs: row.sites });

const startOf = (row: Change | Region) => `${row.chrom}:${whole(row.start + 1)}`;

function firstLine(row: Change | Region, figure: string): HTMLElement {
  const distance = nearGene(row) && row.geneDistance ? ` ${bases(row.geneDistance)} away` : "";
  const name = html("span", {}, html("b", {}, nearGene(row) || startOf(row)), html("small", {}, distance));
  return html("span", { class: "line" }, name, html("span", { class: "figure" }, figure));
}

const lastLine = (row: Change | Region, ...facts: (string | false | undefined)[]) =>
  html("small", {}, [nearGene(row) && startOf(row), ...facts].filter(Boolean).join(" · "));
