import * as Plot from "@observablehq/plot";
import type { BranchRow, ReportData } from "../../generated/report";
import { barColour, categoryShares, compose, fullWidth, halfWidth, ink, stateShares } from "../charts";
import { type Child, needs, paragraph } from "../dom";
import { figure, sideBySide, table } from "../exhibits";
import { absent, fixed, percent, whole } from "../format";
import { across, branchName, LineageRows } from "../lineage";
import { chromosomes } from "./chromosomes";

export function model(report: ReportData): Child[] {
  const { model, totals } = report;
  const [longest] = branchRows(report)
    .filter((branch) => !branch.undetermined)
    .sort((left, right) => right.length - left.length);
  return [
    paragraph(
      model.converged === null ? "The parameters were given, not fitted. " : "",
      "States change along the tree as bases do in a phylogeny, at a rate that differs between sites. ",
      longest
        ? `The longest branch is ${longest.branch}, ` +
            `on which the model expects ${percent(longest.expected_change)} of sites to change state.`
        : "",
    ),
    tree(report),
    sideBySide(
      categoryShares({
        name: "categories",
        title: "Rate categories",
        caption:
          "Each site has its likeliest category. The paper found 62% invariant, 15% slow, 9% medium and 14% fast.",
        width: halfWidth,
        groups: [["All sites", totals.sitesByCategory]],
      }),
      stateShares({
        name: "states",
        title: "States of invariant and variable sites",
        caption:
          "An invariant site counts once, a variable site once for each observed state. " +
          "The paper found 61% u in the first and 57% m in the second.",
        width: halfWidth,
        groups: [
          ["Invariant", model.invariantStates],
          ["Variable", model.variableStates],
        ],
      }),
    ),
    parameters(report),
    comparison(report),
    ...(model.chromosomes.length > 0
      ? chromosomes(report)
      : [
          needs("--per-chromosome", "to fit each chromosome on its own, as the paper did, and see how the fits agree."),
        ]),
  ];
}

const branchRows = (report: ReportData) =>
  report.model.branches.map((branch, index) => ({
    branch: branchName(report, index + 1),
    length: branch.length,
    standard_error: branch.error,
    undetermined: branch.undetermined,
    expected_change: branch.expectedChange,
    observed_change: branch.observedChange,
  }));

function lengthLabel({ length, error, undetermined }: BranchRow): string {
  if (undetermined) {
    return `${fixed(length, 3)} (undetermined)`;
  }
  return error === null ? fixed(length, 3) : `${fixed(length, 3)} ± ${fixed(error, 3)}`;
}

function tree(report: ReportData): HTMLElement {
  const lineage = new LineageRows(report);
  const branches = report.model.branches.map((branch, index) => ({ ...branch, node: index + 1 }));
  const lengths = lineage.panel(170, { domain: [0, 1], ticks: [], label: "Length ± standard error" }, [
    Plot.text(branches, {
      x: 0.5,
      y: "node",
      text: lengthLabel,
    }),
  ]);
  const changes = lineage.panel(
    300,
    { zero: true, nice: true, label: "Sites that differ from the parent", tickFormat: "%" },
    [
      Plot.rect(branches, {
        x1: 0,
        x2: "expectedChange",
        ...across(({ node }: { node: number }) => node),
        fill: barColour,
      }),
      Plot.dot(branches, { x: "observedChange", y: "node", fill: ink, stroke: "#fff", r: 4.5 }),
    ],
  );
  return figure(
    "tree",
    "The lineage, drawn to its branch lengths",
    "Bars are the share of all sites that the model expects to change visibly on each branch. " +
      "Dots are the share that does, where both ends have reads; " +
      "they lie lower if well covered sites are the steadier ones. " +
      "The data cannot determine a dashed branch. " +
      "Read noise counts as change here, so a shallow sample gets a long branch.",
    compose([lineage.tree(fullWidth - 470, true), lengths, changes], {
      "Expected (bars)": barColour,
      "Observed (dots)": ink,
    }),
    branchRows(report),
  );
}

const parameters = ({ model }: ReportData) =>
  table(
    "parameters",
    "Parameters",
    `The log-likelihood is ${fixed(model.logLikelihood, 2)} over ${whole(model.sites)} sites. ` +
      "Standard errors treat sites as independent. Neighbouring CpGs are not, so the true errors are larger. " +
      "A parameter that is given, " +
      "counted or at its bound has none. β may be below the share of sites called invariant, " +
      "since a slow site may happen not to change.",
    model.parameters.map(({ name, meaning, value, error }) => ({
      parameter: name,
      meaning,
      value,
      standard_error: error,
    })),
    {
      Parameter: (row) => row.parameter,
      Meaning: (row) => row.meaning,
      Estimate: (row) => fixed(row.value, 4),
      "Standard error": (row) => fixed(row.standard_error, 4),
    },
    ["Meaning"],
  );

function comparison({ model: { comparison }, totals }: ReportData): HTMLElement {
  const best = Math.min(...comparison.models.map((model) => model.aic));
  const sites =
    comparison.sites < totals.sites ? `an even sample of ${whole(comparison.sites)}` : `all ${whole(totals.sites)}`;
  return table(
    "comparison",
    "Do sites differ in rate?",
    `Each model is fitted to ${sites} sites; the lowest AIC is the best. ` +
      "Γ lets the rate vary between sites, and I adds the invariant class. The tracks use the last model. " +
      "AIC treats sites as independent, and so overstates the differences.",
    comparison.models.map((model) => ({
      model: (model.rateCategories > 1 ? "Γ" : "One rate") + (model.hasInvariantClass ? " + I" : ""),
      parameters: model.parameters,
      log_likelihood: model.logLikelihood,
      aic: model.aic,
      converged: model.converged,
    })),
    {
      Model: (row) => row.model + (row.converged ? "" : " (not converged)"),
      Parameters: (row) => whole(row.parameters),
      "Log-likelihood": (row) => fixed(row.log_likelihood, 2),
      AIC: (row) => fixed(row.aic, 1),
      "Above the best": (row) => (row.aic === best ? absent : fixed(row.aic - best, 1)),
    },
  );
}
