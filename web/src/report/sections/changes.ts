import * as Plot from "@observablehq/plot";
import type { ChangeSection, ReportData } from "../../generated/report";
import { explainCaveats } from "../../shared/caveats";
import { categoryColours, changeColours } from "../../shared/palette";
import { compose, fullWidth } from "../charts";
import { type Child, code, html, paragraph, viewerLink } from "../dom";
import { figure, table } from "../exhibits";
import { counted, nearestGene, probability, signed, sum, whole } from "../format";
import { across, branchName, LineageRows } from "../lineage";
import { calibration } from "../scores";

export function changes(report: ReportData): Child[] {
  const { changes, totals } = report;
  if (!changes) {
    const reason = report.options.paperOnly
      ? ["Build without ", code("--paper-only")]
      : ["Give call files with read counts"];
    return [html("p", { class: "notice" }, ...reason, " to see on which branches methylation is gained and lost.")];
  }
  const caveated = sum(changes.kinds.map((kind) => kind.withCaveat));
  const dynamicRegions = counted(totals.dynamicRegions, "dynamic region");
  const evidence = report.sitesAreRegions ? "the values themselves" : "the reads and from neighbouring CpGs";
  const support = `The reads support ${whole(changes.supportedRegions)} of the ${dynamicRegions}.`;
  return [
    paragraph(
      "The paper’s model sees only three states, so read noise can look like change. " +
        `The count model works from ${evidence}. `,
      `At a false discovery rate of ${changes.maxQValue} it finds ${counted(sum(changes.gains), "place")} of ` +
        `gain and ${whole(sum(changes.losses))} of loss. `,
      caveated > 0 && `Of those, ${whole(caveated)} have a caveat, which the notes at the top explain. `,
      totals.dynamicRegions > 0 && html("strong", {}, support),
    ),
    ...(changes.top.length > 0 ? [byBranch(report, changes), byKind(report, changes), strongest(report, changes)] : []),
    calibration(report),
  ];
}

function byBranch(report: ReportData, { gains, losses, supportedByBranch }: ChangeSection): HTMLElement {
  const branches = report.model.branches.map((_, index) => {
    const node = index + 1;
    return { node, gains: gains[node] ?? 0, losses: losses[node] ?? 0, supported: supportedByBranch[node] ?? 0 };
  });
  const lineage = new LineageRows(report);
  const panel = (column: "gains" | "losses" | "supported", label: string, fill: string, most: number) =>
    lineage.panel((fullWidth - 240) / 3, { domain: [0, 1.25 * Math.max(1, most)], ticks: [], label }, [
      Plot.rect(branches, { x1: 0, x2: column, ...across(({ node }: { node: number }) => node), fill }),
      Plot.text(branches, {
        x: column,
        y: "node",
        text: (branch) => whole(branch[column]),
        textAnchor: "start",
        dx: 4,
      }),
    ]);
  const most = Math.max(...gains, ...losses);
  return figure(
    "changes-by-branch",
    "Changes by branch",
    "Each row is the branch from the parent to that cell type. A dynamic region counts on every branch that has " +
      "an overlapping change. A change that two branches could explain counts once, on the first, and a gradual " +
      "one on its last branch.",
    compose([
      lineage.tree(240),
      panel("losses", "Losses", changeColours.loss, most),
      panel("gains", "Gains", changeColours.gain, most),
      panel("supported", "Dynamic regions supported", categoryColours.fast, Math.max(...supportedByBranch)),
    ]),
    branches.map(({ node, gains, losses, supported }) => ({
      branch: branchName(report, node),
      gains,
      losses,
      supported_regions: supported,
    })),
  );
}

const kindMeanings: Record<string, string> = {
  region: "three or more neighbouring CpGs",
  site: "one or two CpGs",
  block: "10 kb or more",
  gradual: "a region that moves the same way on successive branches",
};

const byKind = ({ sitesAreRegions }: ReportData, changes: ChangeSection) =>
  table(
    "changes-by-kind",
    "Changes by kind",
    "False discoveries are controlled within each kind. A change with a caveat is a real difference between the " +
      "samples, but the study cannot tell whether the lineage is its cause.",
    changes.kinds.map(({ kind, withoutCaveat, withCaveat }) => ({
      kind,
      without_caveat: withoutCaveat,
      with_caveat: withCaveat,
    })),
    {
      Kind: (row) => (sitesAreRegions ? row.kind : `${row.kind}: ${kindMeanings[row.kind]}`),
      "Without a caveat": (row) => whole(row.without_caveat),
      "With one": (row) => whole(row.with_caveat),
    },
    ["Kind"],
  );

const strongest = (report: ReportData, changes: ChangeSection) =>
  table(
    "top-changes",
    "The strongest changes",
    "By q-value, those without a caveat first. The change is the later cell type’s mean level less the earlier " +
      "one’s, beyond their genome-wide trend. Where a second branch is named, a change on it would explain the " +
      "reads about as well.",
    changes.top.map((change) => ({
      position: change.position,
      branch: branchName(report, change.branch),
      alternative: change.alternative === null ? null : branchName(report, change.alternative),
      sites: change.sites,
      delta: change.delta,
      q_value: change.qValue,
      gene: change.gene,
      gene_distance: change.geneDistance,
      kind: change.kind,
      since: report.cellTypes[change.since]?.name ?? null,
      caveat: change.caveats.join() || null,
    })),
    {
      Region: (row) => viewerLink(row.position),
      Branch: (row) => row.branch + (row.alternative ? `, or ${row.alternative}` : ""),
      Kind: (row) => (row.kind === "gradual" ? `gradual since ${row.since}` : row.kind),
      Gene: !!report.inputs.annotation.Genes && nearestGene,
      [report.sitesAreRegions ? "Sites" : "CpGs"]: (row) => whole(row.sites),
      "Change in level": (row) => signed(row.delta, 2),
      "q-value": (row) => (row.q_value > 0 ? probability(Math.log10(row.q_value)) : "< 10⁻³⁰⁰"),
      Caveat:
        changes.top.some((change) => change.caveats.length > 0) &&
        ((row) => explainCaveats(row.caveat?.split(",") ?? [])),
    },
    ["Branch", "Kind", "Gene", "Caveat"],
  );
