import type { PromoterGroups, PromoterSites, ReportData } from "../../generated/report";
import { at } from "../../shared/lists";
import { categoryShares, fullWidth } from "../charts";
import { invariantShare } from "../counts";
import { type Child, html, needs, paragraph } from "../dom";
import { chiSquared, percent, sum } from "../format";
import { independence } from "./context";

type Kind = keyof PromoterGroups;

const labels: Record<Kind, string> = {
  none: "Elsewhere",
  unclassified: "Promoters",
  low: "Low-CpG promoters",
  high: "High-CpG promoters",
};

export function promoters({ promoters: { flank, highDensity, sites }, inputs: { annotation } }: ReportData): Child[] {
  if (!annotation.Genes) {
    return [
      needs(
        "--genes",
        `${annotation.Reference ? "" : "and --reference "}to compare promoters of low and high CpG density.`,
      ),
    ];
  }
  const all = at(sites, 0);
  const outsideIslands = at(sites, 1);
  const kinds: Kind[] = annotation.Reference ? ["low", "high"] : ["unclassified"];
  const shown: Kind[] = [...kinds, "none"];
  const bars = ({ groups }: PromoterSites, suffix: string) =>
    shown.map((kind): [string, number[]] => [labels[kind] + suffix, groups[kind].categories]);
  const definition = `A promoter is ${flank} bp on either side of a transcription start.`;
  if (kinds.every((kind) => sum(all.groups[kind].categories) === 0)) {
    return [paragraph(`${definition} No assayed site lies in one.`)];
  }
  return [
    annotation.Reference
      ? html(
          "ul",
          {},
          finding("With all sites", all, "55% and 88%"),
          !!annotation.Islands && finding("Without island sites", outsideIslands, "54% and 76%"),
        )
      : needs(
          "--reference",
          `to split the promoters at ${highDensity} CpG per base and test the difference. ` +
            "The assayed sites alone would understate the density.",
        ),
    categoryShares({
      name: "promoter-categories",
      title: "Categories in promoters",
      caption: annotation.Reference
        ? `The paper’s figure 4. ${definition} It is high from ${highDensity} CpG per base. A site counts once, ` +
          "as high if it lies in both kinds."
        : definition,
      width: fullWidth,
      groups: [...bars(all, ""), ...(annotation.Islands ? bars(outsideIslands, ", without island sites") : [])],
    }),
    !annotation.Islands && needs("--islands", "to repeat the comparison without the sites in CpG islands."),
    all.test && paragraph(independence),
  ];
}

const finding = (sites: string, { groups: { low, high }, test }: PromoterSites, inPaper: string) =>
  html(
    "li",
    {},
    `${sites}, ${percent(invariantShare(low.categories))} are invariant in low-CpG promoters and ` +
      `${percent(invariantShare(high.categories))} in high-CpG ones `,
    `(${chiSquared(test)}). The paper found ${inPaper}.`,
  );
