import type { ReportData } from "../../generated/report";
import { siteNoun } from "../counts";
import { type Child, html, paragraph } from "../dom";
import { counted, percent, whole } from "../format";

const citation =
  "Capra JA, Kostka D (2014). Modeling DNA methylation dynamics with approaches from phylogenetics. " +
  "Bioinformatics 30. doi:10.1093/bioinformatics/btu445.";

export function methods(report: ReportData): Child[] {
  const text = [states, fit, regions, annotation, countModel, enrichment, evaluation]
    .flatMap((sentences) => sentences(report))
    .filter(Boolean)
    .join(" ");
  const quote = html("blockquote", {}, paragraph(text), paragraph(citation));
  const copy = html("button", { type: "button" }, "Copy");
  copy.addEventListener("click", () => {
    // The clipboard is closed to pages on plain HTTP; there the selection is left for the reader to copy.
    getSelection()?.selectAllChildren(quote);
    navigator.clipboard?.writeText(`${text}\n\n${citation}`);
  });
  return [
    html("div", { class: "heading" }, html("h3", {}, "A paragraph with this build’s settings, ready to paste"), copy),
    quote,
  ];
}

function rows({ sitesAreRegions, inputs: { annotation } }: ReportData): string {
  if (sitesAreRegions) {
    return "Each region was one site";
  }
  return annotation.Manifest
    ? `Array probes were placed by ${annotation.Manifest}, the values of each CpG were combined`
    : "The two strands of each CpG were combined";
}

function states(report: ReportData) {
  const { simulated, toolVersion, genome, totals, cellTypes, inputs, options } = report;
  return [
    `${simulated ? "Simulated methylation" : "Methylation"} calls from ${counted(inputs.samples.length, "sample")} ` +
      `(assembly ${genome}) were analysed on a ` +
      `lineage tree of ${counted(cellTypes.length, "cell type")} with PhyloEpi.Tracks ${toolVersion}.`,
    `${rows(report)}, and a cell type’s level was the mean over its replicates ` +
      (options.minDepth > 1 ? `with at least ${options.minDepth} reads.` : "that covered the site."),
    `Levels below ${options.thresholds.unmethylatedBelow} were called unmethylated, ` +
      `those above ${options.thresholds.methylatedAbove} methylated ` +
      `and the rest partially methylated, at the ${whole(totals.sites)} ${siteNoun(report)} ` +
      "observed in at least one cell type.",
  ];
}

function fit({ model, options, totals }: ReportData) {
  const rates =
    options.rateCategories > 1 ? `${options.rateCategories} Gamma-distributed rate categories` : "one variable rate";
  const sites = model.sites < totals.sites ? `a sample of ${whole(model.sites)} sites` : "all sites";
  const scope =
    model.chromosomes.length > 0 ? `, separately on each of ${counted(model.chromosomes.length, "chromosome")}` : "";
  const how = model.converged === null ? "applied with given parameters" : `fitted by maximum likelihood to ${sites}`;
  return [
    `The phylo-epigenetic model of Capra and Kostka (2014), with an invariant class and ${rates}, was ${how}${scope}.`,
    model.converged === false && "The optimiser did not converge.",
    "Each site was assigned to its most probable rate category, " +
      "and missing states were imputed by joint maximum-likelihood reconstruction.",
  ];
}

function regions({ sitesAreRegions, options, inputs: { annotation } }: ReportData) {
  if (sitesAreRegions) {
    return [];
  }
  const { maxGap, minLength, fastFraction } = options.regions;
  return [
    `Regions were maximal runs of CpGs at most ${maxGap} bp apart and at least ${minLength} bp long, ` +
      "and were called dynamic if more than " +
      `${percent(fastFraction, 0)} of their sites were fast.`,
    annotation.Repeats
      ? `Sites in repeats (${annotation.Repeats}) were removed first.`
      : "No repeat filter was applied.",
    annotation.Conservation
      ? `Only regions with a mean conservation score (${annotation.Conservation}) above 0 were kept.`
      : "No conservation filter was applied.",
  ];
}

const annotation = ({ sitesAreRegions, inputs: { annotation }, promoters }: ReportData) => [
  annotation.Islands && `CpG islands were taken from ${annotation.Islands}.`,
  !sitesAreRegions &&
    "Adjacent CpGs were counted " +
      `${annotation.Reference ? `in the reference sequence (${annotation.Reference})` : "among the assayed sites"}.`,
  annotation.Genes &&
    `Promoters were ${promoters.flank} bp on either side of the transcription starts in ${annotation.Genes}` +
      (annotation.Reference ? `, and were split at ${promoters.highDensity} CpG per base.` : "."),
];

const countModel = ({ changes }: ReportData) => [
  changes &&
    "Places that gain or lose methylation on a branch were called " +
      "with the beta-binomial count model of PhyloEpi.Tracks, " +
      "against each branch’s genome-wide trend and regional effects of donors and batches, " +
      `at a false discovery rate of ${changes.maxQValue} within each kind of change.`,
];

function enrichment({ enrichment, inputs: { annotation } }: ReportData) {
  const sets = [
    annotation.Features && `features (${annotation.Features})`,
    annotation.GeneSets && `gene sets (${annotation.GeneSets}; by GREAT’s regulatory domains, each gene once)`,
    annotation.Motifs && `motifs (${annotation.Motifs}; within 100 bp, also matched for GC content)`,
  ];
  return [
    enrichment &&
      `Each branch’s gains and losses were tested for ${sets.filter(Boolean).join(" and ")}, one change of each ` +
        "cluster against testable places matched for number and density of CpGs, depth and the parent’s level, " +
        "with a one-sided Poisson-binomial test and the Benjamini–Hochberg correction.",
  ];
}

const evaluation = ({ evaluation }: ReportData) => [
  evaluation &&
    `Imputation was assessed by hiding ${whole(evaluation.hidden)} observed states at random (seed ` +
      `${evaluation.seed}), refitting without them, ` +
      `and scoring the ${whole(evaluation.scored)} whose site kept another observation.`,
];
