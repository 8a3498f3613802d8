import * as Plot from "@observablehq/plot";
import type { ReportData } from "../../generated/report";
import { barColour, compose, fullWidth } from "../charts";
import { type Child, html, paragraph } from "../dom";
import { figure, table } from "../exhibits";
import { counted, percent } from "../format";
import { across, branchName, LineageRows } from "../lineage";
import { flagColour, sampleMap } from "../sample-map";

const mostAlikePairs = 12;

export function checks(report: ReportData): Child[] {
  const { flags, points, uncompared, branches } = report.checks;
  const flagged = new Set(flags.map((flag) => flag.sample)).size;
  const doubted = branches.filter((branch) => branch.betterParent !== null).length;
  return [
    paragraph(
      "Every result assumes that each sample is what the sheet says, and that the tree is right. ",
      html("strong", {}, `The reads flag ${counted(flagged, "sample")}, and doubt ${doubted} of the branches. `),
      "No sample was dropped or relabelled. ",
      tooAlike(report),
      uncompared.length > 0 && `Too few shared sites left these unchecked: ${uncompared.join(", ")}.`,
    ),
    points.length > 0 && sampleMap(report),
    flags.length > 0 && flagTable(report),
    branches.some((branch) => branch.support !== null) && support(report),
  ];
}

function tooAlike({ checks, cellTypes }: ReportData): Child {
  const pairs = checks.tooAlike.flatMap((others, node) =>
    others.filter((other) => other > node).map((other) => `${cellTypes[node]?.name} and ${cellTypes[other]?.name}`),
  );
  const more = pairs.length > mostAlikePairs ? `; and ${pairs.length - mostAlikePairs} more pairs` : "";
  return (
    pairs.length > 0 && `These are too alike to show a swap: ${pairs.slice(0, mostAlikePairs).join("; ")}${more}. `
  );
}

const flagTable = (report: ReportData) =>
  table(
    "sample-flags",
    "Flagged samples",
    "Changes that rest on one of these samples have the caveat “sample”. Correct the sheet, and build again.",
    report.checks.flags.map((flag) => ({ ...flag, evidence: `It ${flag.evidence}` })),
    {
      Sample: (row) => row.sample,
      File: (row) => row.source,
      Flag: (row) => row.flag,
      Evidence: (row) => row.evidence,
      "What to do": (row) => row.advice,
    },
    ["File", "Flag", "Evidence", "What to do"],
  );

function support(report: ReportData): HTMLElement {
  const nameOf = (node: number) => report.cellTypes[node]?.name ?? "";
  const rows = report.checks.branches.map((check) => ({
    node: check.branch,
    support: check.support,
    betterParent: check.betterParent === null ? "" : nameOf(check.betterParent),
    sisters: check.sharesAncestorWith.map(nameOf).join(", "),
  }));
  type Row = (typeof rows)[number];
  const remark = (row: Row) =>
    [
      row.support === null ? "cannot be tested" : percent(row.support, 0),
      row.betterParent && `fits better under ${row.betterParent}`,
      row.sisters && `shares an unsampled ancestor with ${row.sisters}`,
    ]
      .filter(Boolean)
      .join(" · ");
  const lineage = new LineageRows(report);
  const panelWidth = (fullWidth - 240) / 2;
  const bars = lineage.panel(panelWidth, { domain: [0, 1], tickFormat: "%", label: "Support" }, [
    Plot.rect(rows, {
      x1: 0,
      x2: "support",
      ...across(({ node }: Row) => node),
      fill: (row: Row) => (row.betterParent ? flagColour : barColour),
    }),
  ]);
  const remarks = lineage.panel(panelWidth, { domain: [0, 1], axis: null, grid: false }, [
    Plot.text(rows, { x: 0, y: "node", text: remark, textAnchor: "start" }),
  ]);
  return figure(
    "branch-support",
    "Support for each branch",
    "The share of 200 resamples of the genome’s blocks in which the branch beats the rearrangements around it, " +
      "without the flagged samples. Changes on a branch with a better parent have the caveat “tree”. " +
      "Similar methylation is no proof of descent.",
    compose([lineage.tree(240), bars, remarks]),
    rows.map((row) => ({
      branch: branchName(report, row.node),
      support: row.support,
      better_parent: row.betterParent || null,
      shares_ancestor_with: row.sisters || null,
    })),
  );
}
