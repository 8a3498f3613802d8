import * as Plot from "@observablehq/plot";
import type { ChangeSection, ReportData } from "../../generated/report";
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
  const dynamicRegions = counted(totals.dynamicRegions, "dynamic region");
  const support = `The reads support ${whole(changes.supportedRegions)} of the ${dynamicRegions}.`;
  return [
    paragraph(
      "The paper’s model sees only three states, so read noise can look like change. " +
        "The count model works from the reads and from neighbouring CpGs. ",
      `At a false discovery rate of ${changes.maxQValue} it finds ${counted(sum(changes.gains), "region")} of ` +
        `gain and ${whole(sum(changes.losses))} of loss. `,
      totals.dynamicRegions > 0 && html("strong", {}, support),
    ),
    ...(changes.top.length > 0 ? [byBranch(report, changes), strongest(report, changes)] : []),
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
      "an overlapping change. A change that two branches could explain counts once, on the first.",
    compose([
      lineage.tree(240),
      panel("losses", "Regions of loss", changeColours.loss, most),
      panel("gains", "Regions of gain", changeColours.gain, most),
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

const strongest = (report: ReportData, changes: ChangeSection) =>
  table(
    "top-changes",
    "The strongest changes",
    "By q-value, and then by the change summed over the sites. The change is the child’s mean level less the " +
      "parent’s. Where a second branch is named, a change on it would explain the reads about as well.",
    changes.top.map(({ position, branch, alternative, sites, delta, qValue, gene, geneDistance }) => ({
      position,
      branch: branchName(report, branch),
      alternative: alternative === null ? null : branchName(report, alternative),
      sites,
      delta,
      q_value: qValue,
      gene,
      gene_distance: geneDistance,
    })),
    {
      Region: (row) => viewerLink(row.position),
      Branch: (row) => row.branch + (row.alternative ? `, or ${row.alternative}` : ""),
      Gene: !!report.inputs.annotation.Genes && nearestGene,
      CpGs: (row) => whole(row.sites),
      "Change in level": (row) => signed(row.delta, 2),
      "q-value": (row) => (row.q_value > 0 ? probability(Math.log10(row.q_value)) : "< 10⁻³⁰⁰"),
    },
    ["Branch", "Gene"],
  );
