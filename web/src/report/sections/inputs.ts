import * as Plot from "@observablehq/plot";
import type { ReportData } from "../../generated/report";
import { stateColours } from "../../shared/palette";
import { barColour, compose, halfWidth, histogram } from "../charts";
import { byLetter, siteNoun, stateLetters } from "../counts";
import { type Child, html, paragraph } from "../dom";
import { figure, sideBySide, table } from "../exhibits";
import { counted, fixed, percent, sum, whole } from "../format";
import { across, LineageRows } from "../lineage";

export function inputs(report: ReportData): Child[] {
  const { totals, cellTypes } = report;
  const states = totals.sites * cellTypes.length;
  return [
    paragraph(
      `${whole(totals.sites)} ${siteNoun(report)} are covered in at least one cell type. `,
      `Of their ${whole(states)} states, `,
      `${percent(totals.imputedStates / states)} are missing (the paper: 22%).${amongAssayed(report)}`,
    ),
    sideBySide(levels(report), missing(report)),
    samples(report),
    html(
      "details",
      report.inputs.files.length <= 6 ? { open: "" } : {},
      html("summary", {}, rowSummary(report)),
      files(report),
    ),
  ];
}

/** Empty if every cell type was assayed. */
function amongAssayed({ inputs: { observedSites }, totals }: ReportData): string {
  const assayed = observedSites.filter((sites) => sites > 0).length;
  if (assayed === observedSites.length) {
    return "";
  }
  const missingShare = 1 - sum(observedSites) / totals.sites / assayed;
  return ` Among the ${counted(assayed, "assayed cell type")} it is ${percent(missingShare)}.`;
}

function levels({ inputs: { levelHistogram }, options }: ReportData): HTMLElement {
  const { unmethylatedBelow, methylatedAbove } = options.thresholds;
  const rows = levelHistogram.map((byState, bin) => ({
    from: bin / levelHistogram.length,
    to: (bin + 1) / levelHistogram.length,
    ...byLetter(byState),
  }));
  const bins = rows.flatMap((row) =>
    stateLetters.map((state) => ({ ...row, count: row[state], fill: stateColours[state] })),
  );
  const thresholds = [unmethylatedBelow, methylatedAbove];
  const marks = [
    Plot.ruleX(thresholds, { strokeDasharray: "4 3" }),
    Plot.text(thresholds, { x: Plot.identity, text: String, frameAnchor: "top", textAnchor: "start", dx: 4 }),
  ];
  const x = { domain: [0, 1], label: "Methylation level" };
  return figure(
    "levels",
    "Observed levels",
    "Each cell type at each site. The dashed thresholds cut levels into states, and should lie clear of the peaks.",
    compose([histogram(bins, { x, marks, height: 330 }, "Observations")], {
      "u, unmethylated": stateColours.u,
      "p, partial": stateColours.p,
      "m, methylated": stateColours.m,
    }),
    rows,
  );
}

function missing(report: ReportData): HTMLElement {
  const rows = report.cellTypes.map(({ name }, node) => {
    const observed = report.inputs.observedSites[node] ?? 0;
    return { cell_type: name, observed_sites: observed, missing_share: 1 - observed / report.totals.sites };
  });
  const lineage = new LineageRows(report);
  const bars = Plot.rect([...rows.entries()], {
    x1: 0,
    x2: ([, row]) => row.missing_share,
    ...across(([node]: [number]) => node),
    fill: barColour,
  });
  return figure(
    "missing",
    "Missing states",
    "The model imputes these. An open circle is a cell type that was not assayed.",
    compose([
      lineage.tree(190),
      lineage.panel(halfWidth - 190, { domain: [0, 1], label: "Sites without reads", tickFormat: "%" }, [bars]),
    ]),
    rows,
  );
}

function samples({ inputs: { samples, agreementStride }, totals }: ReportData): HTMLElement {
  const hasReplicates = samples.some((sample) => sample.agreement);
  const sampled = agreementStride > 1 ? `, at one site in ${whole(agreementStride)}` : "";
  return table(
    "samples",
    "Samples",
    "Depth is over the covered sites, both strands added; a file of levels has none. " +
      (hasReplicates
        ? `Agreement is with the mean of the cell type’s other replicates, where both have reads${sampled}. ` +
          "A sample far below the rest may be shallow, swapped or contaminated."
        : "Agreement cannot be measured without replicates that share sites."),
    samples.map(({ name, sites, medianDepth, agreement }) => ({
      sample: name,
      covered_sites: sites,
      missing_share: 1 - sites / totals.sites,
      median_depth: medianDepth,
      compared_sites: agreement?.sites ?? null,
      same_state: agreement?.sameState ?? null,
      correlation: agreement?.correlation ?? null,
    })),
    {
      Sample: (row) => row.sample,
      "Sites covered": (row) => whole(row.covered_sites),
      Missing: (row) => percent(row.missing_share),
      "Median depth": (row) => whole(row.median_depth),
      "Same state as replicates": hasReplicates && ((row) => percent(row.same_state)),
      "Correlation of levels": hasReplicates && ((row) => fixed(row.correlation, 3)),
    },
  );
}

function rowSummary({ inputs: { files } }: ReportData): string {
  const dropped = sum(files.flatMap((file) => Object.values(file.dropped)));
  const read = sum(files.map((file) => file.read));
  return `${whole(read)} rows were read from ${counted(files.length, "file")}, and ${whole(dropped)} dropped`;
}

function files(report: ReportData): HTMLElement {
  return table(
    "files",
    "Rows of each file",
    "Every row is kept, merged with its CpG’s other strand or a replicate probe, or dropped for a reason.",
    report.inputs.files.map(({ file, format, read, kept, merged, dropped }) => ({
      file,
      format,
      read,
      kept,
      merged,
      dropped: sum(Object.values(dropped)),
      reasons: Object.entries(dropped)
        .map(([reason, rows]) => `${whole(rows)} ${reason}`)
        .join("; "),
    })),
    {
      File: (row) => row.file,
      Format: (row) => row.format,
      Read: (row) => whole(row.read),
      Kept: (row) => whole(row.kept),
      Merged: (row) => whole(row.merged),
      Dropped: (row) => whole(row.dropped),
      Why: (row) => row.reasons,
    },
    ["Format", "Why"],
  );
}
