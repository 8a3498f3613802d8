// Findings in plain words.
import { explainCaveats } from "../shared/caveats";
import { counted, fixed, signed, whole } from "../shared/format";
import { placeLabel } from "./data/places";
import type { Change, Region } from "./data/types";

// A gene that is further off says nothing about a place.
const nearBases = 1_000_000;

export const arrows = { gain: "▲", loss: "▼" };

export const qValue = (q: number) => (q < 0.001 ? q.toExponential(0) : q.toPrecision(2)).replace("-", "−");

export const shift = (change: Change) => `${arrows[change.direction]} ${signed(change.delta, 2)}`;

export function bases(count: number): string {
  const [unit, name] = count >= 1e6 ? [1e6, "Mb"] : count >= 1e4 ? [1e3, "kb"] : [1, "bp"];
  return `${fixed(count / unit, unit > 1 && count < 100 * unit ? 1 : 0)} ${name}`;
}

export function listed(names: string[], most = 6): string {
  const more = names.length > most ? ` and ${whole(names.length - most)} more` : "";
  return names.slice(0, most).join(", ") + more;
}

/** Empty if no gene is near. */
export const nearGene = (row: Change | Region) => ((row.geneDistance ?? nearBases) < nearBases ? row.gene : "");

/** Such as "in Runx3" or "14.2 kb from Lgals9". */
export const whereabouts = (row: Change | Region) =>
  nearGene(row) && (row.geneDistance ? `${bases(row.geneDistance)} from ${row.gene}` : `in ${row.gene}`);

export function describeChange(change: Change, noun: string): string {
  const kind = change.kind === "gradual" ? "A gradual" : "A";
  return (
    `${kind} ${change.direction} of ${fixed(Math.abs(change.delta), 2)} from ${change.since} to ${change.branch}, ` +
    `over ${counted(change.sites, noun)} (q\u00a0=\u00a0${qValue(change.qValue)}).`
  );
}

/** Empty if nothing speaks against it. */
export const reservations = (change: Change) =>
  [
    explainCaveats(change.caveat),
    change.alternative && `A change in ${change.alternative} would explain the data about as well.`,
  ]
    .filter(Boolean)
    .join(" ");

export const placeTitle = (row: Change | Region) => [placeLabel(row), whereabouts(row)].filter(Boolean).join(", ");

export function describeRegion(region: Region): string {
  const support = region.supported
    ? `the reads support a change in ${region.supportedBranches.join(", ")}`
    : "the reads show no significant change";
  return [
    `${region.dynamic ? "Dynamic" : "Dense"} region ${region.name}`,
    `${whole(region.fastSites)} of ${whole(region.sites)} CpGs fast`,
    whereabouts(region),
    region.island && "CpG island",
    region.supported !== null && support,
  ]
    .filter(Boolean)
    .join(" · ");
}
