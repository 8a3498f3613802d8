// The report's lists by category begin with the invariant sites, and those by state are u, p, m.
import { sum } from "../shared/format";
import { at } from "../shared/lists";

export const stateLetters = ["u", "p", "m"] as const;

export const invariantSites = (byCategory: number[]) => at(byCategory, 0);

export const invariantShare = (byCategory: number[]) => invariantSites(byCategory) / sum(byCategory);

export const byLetter = (byState: number[]) => ({ u: at(byState, 0), p: at(byState, 1), m: at(byState, 2) });

/** What the study's sites are, in the plural. */
export const siteNoun = ({ sitesAreRegions }: { sitesAreRegions: boolean }) => (sitesAreRegions ? "regions" : "CpGs");
