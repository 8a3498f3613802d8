import * as Plot from "@observablehq/plot";
import type { ReportData } from "../../generated/report";
import { at } from "../../shared/lists";
import { categoryColours } from "../../shared/palette";
import { barColour, compose, histogram } from "../charts";
import { type Child, needs, paragraph } from "../dom";
import { figure, sideBySide } from "../exhibits";
import { counted, fixed, percent, sum, whole } from "../format";
import { topRegions, topSites } from "./top-regions";

/** How many regions have this length. */
type LengthCount = { length: number; regions: number };

const lengthBins = 40;

export function regions(report: ReportData): Child[] {
  if (report.sitesAreRegions) {
    return [paragraph("Left out: dense regions are runs of single CpGs, and the sites are regions already.")];
  }
  const { totals, regions, options, inputs } = report;
  const { maxGap, minLength, fastFraction } = options.regions;
  const definition =
    `A region is a run of CpGs at most ${maxGap} bp apart and at least ${minLength} bp long. ` +
    `It is dynamic if more than ${percent(fastFraction, 0)} of its sites are fast.`;
  const filters = [
    !inputs.annotation.Repeats && needs("--repeats", "to leave out the sites in repeats, as the paper did."),
    !inputs.annotation.Conservation &&
      needs("--conservation", "to keep only regions with a mean score above 0, as the paper did."),
  ];
  if (totals.regions === 0) {
    return [
      paragraph(`${definition} There is none; a larger --max-gap or a smaller --min-length finds more.`),
      ...filters,
    ];
  }
  const byLength = regions.lengths.map((pair) => ({ length: at(pair, 0), regions: at(pair, 1) }));
  const shortest = at(byLength, 0).length;
  const longest = at(byLength, byLength.length - 1).length;
  const meanLength = sum(byLength.map((row) => row.length * row.regions)) / totals.regions;
  const [top] = regions.top;
  return [
    paragraph(
      `${definition} The data hold ${counted(totals.regions, "region")} of ${shortest} to ${whole(longest)} bp `,
      `(mean ${fixed(meanLength, 1)}): ${whole(totals.dynamicRegions)} dynamic, ` +
        `and ${whole(regions.allFast)} with only fast sites. `,
      "The paper had 61,980 regions (mean 95.1 bp), 2,662 dynamic and 207 all fast.",
    ),
    ...filters,
    sideBySide(lengths(byLength), fastFractions(report)),
    ...(top ? [topRegions(report), topSites(report, top)] : []),
    !!top && !inputs.annotation.Genes && needs("--genes", "to see each region’s overlapping or nearest gene."),
  ];
}

/** The length that 99 regions in 100 do not exceed. */
function usualLimit(byLength: LengthCount[]): number {
  const total = sum(byLength.map((row) => row.regions));
  let passed = 0;
  for (const { length, regions } of byLength) {
    passed += regions;
    if (passed >= 0.99 * total) {
      return length;
    }
  }
  return 0;
}

function lengths(byLength: LengthCount[]): HTMLElement {
  // The longest hundredth shares the last bin, so that one huge region does not squeeze the rest.
  const usualLongest = usualLimit(byLength);
  const step = 10 * Math.ceil((usualLongest + 1) / lengthBins / 10);
  const bins = Array.from({ length: Math.floor(usualLongest / step) + 1 }, (_, bin) => ({
    from: bin * step,
    to: (bin + 1) * step,
    count: 0,
  }));
  for (const { length, regions } of byLength) {
    const bin = Math.min(Math.floor(length / step), bins.length - 1);
    at(bins, bin).count += regions;
  }
  return figure(
    "region-lengths",
    "Lengths of the regions",
    "The last bar includes any longer regions.",
    compose([histogram(bins, { x: { label: "Length (bp)" } }, "Regions")]),
    byLength,
  );
}

function fastFractions({ regions: { fastFractions }, options }: ReportData): HTMLElement {
  const threshold = options.regions.fastFraction;
  const bins = fastFractions.map((count, bin) => {
    const from = bin / fastFractions.length;
    const to = (bin + 1) / fastFractions.length;
    return { from, to, count, fill: from >= threshold ? categoryColours.fast : barColour };
  });
  const x = { domain: [0, 1], label: "Share of sites that are fast", tickFormat: "%" };
  const marks = [Plot.ruleX([threshold], { strokeDasharray: "4 3" })];
  return figure(
    "fast-fractions",
    "Fast sites in the regions",
    "Regions to the right of the dashed line are dynamic. A bar includes its upper edge.",
    compose([histogram(bins, { x, marks }, "Regions")]),
    bins.map(({ from, to, count }) => ({ from, to, regions: count })),
  );
}
