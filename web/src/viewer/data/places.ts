import { whole } from "../../shared/format";
import type { Study } from "./study";
import type { Dataset, Place } from "./types";

/** As browsers take it: 1-based and inclusive. */
export const placeText = (place: Place) => `${place.chrom}:${place.start + 1}-${place.end}`;

export const placeLabel = (place: Place) => `${place.chrom}:${whole(place.start + 1)}-${whole(place.end)}`;

export const overlap = (one: Place, other: Place) =>
  one.chrom === other.chrom && one.start < other.end && other.start < one.end;

/** With so many bases more on both sides, or fewer if negative, as far as the chromosome goes. */
export function widened({ chrom, start, end }: Place, bases: number, { chromosomes }: Dataset): Place {
  const length = chromosomes.find(({ name }) => name === chrom)?.length ?? end;
  return { chrom, start: Math.max(0, start - Math.round(bases)), end: Math.min(length, end + Math.round(bases)) };
}

/** With room on both sides, since a change is judged against its neighbours. */
export function padded(place: Place, { dataset, noun }: Study): Place {
  const length = place.end - place.start;
  const least = noun === "CpG" ? 150 : 1000;
  return widened(place, Math.max(least, Math.min(length / 2, 500 + length / 25)), dataset);
}

// Such as "chr4: 1,001-2,000" or "4:1001".
const positionPattern = /^(?<name>.+?)\s*:\s*(?<first>[\d,]+)(?:\s*[-–]\s*(?<last>[\d,]+))?$/;

/** A position, a chromosome, or the whole name of a gene or region. */
export async function findPlace(typed: string, study: Study): Promise<Place> {
  const { dataset } = study;
  const text = typed.trim();
  const { name = text, first, last } = positionPattern.exec(text)?.groups ?? {};
  const chromosome = findChromosome(name, dataset);
  if (chromosome) {
    const start = first ? numberOf(first) - 1 : 0;
    const end = Math.min(chromosome.length, first ? numberOf(last ?? first) : chromosome.length);
    if (start < 0 || start >= end) {
      throw new Error(`${text} is not within ${chromosome.name}:1-${whole(chromosome.length)}.`);
    }
    return { chrom: chromosome.name, start, end };
  }

  const matches = await study.search(text);
  const match =
    matches.find((found) => found.name === text) ??
    matches.find((found) => found.name.toLowerCase() === text.toLowerCase()) ??
    // Newer arrays add a suffix to a probe's id, as in cg00000029_TC21.
    matches.find((found) => found.kind === "probe" && found.name[text.length] === "_");
  if (!match) {
    const hint = matches[0] ? `Did you mean ${matches[0].name}?` : `Type a position as ${dataset.defaultRegion}.`;
    throw new Error(`There is no gene, region or chromosome “${name}”. ${hint}`);
  }
  return { chrom: match.chrom, start: match.start, end: match.end };
}

const numberOf = (digits: string) => Number(digits.replaceAll(",", ""));

/** Under UCSC's or Ensembl's spelling. */
function findChromosome(name: string, { chromosomes }: Dataset) {
  const bare = (chrom: string) => chrom.toLowerCase().replace(/^chr/, "").replace(/^mt$/, "m");
  const exact = chromosomes.find((known) => known.name === name);
  return exact ?? chromosomes.find((known) => bare(known.name) === bare(name));
}
