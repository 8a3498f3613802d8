import * as Plot from "@observablehq/plot";
import type { ImputationScores, MethodScores, ReportData, Score } from "../../generated/report";
import { distinct } from "../../shared/lists";
import { compose, fullWidth } from "../charts";
import { type Child, html, needs, paragraph } from "../dom";
import { figure, table } from "../exhibits";
import { absent, fixed, percent, signed, whole } from "../format";
import { LineageRows, rowPanel } from "../lineage";
import { calibration, legendOf, scoredMethods } from "../scores";

const rowHeight = 34;
const accuracyAxis = { label: "Hidden states recovered", tickFormat: "%", nice: true, ticks: 8 };

export function imputation(report: ReportData): Child[] {
  const { evaluation } = report;
  if (!evaluation) {
    return [whyNotEvaluated(report)];
  }
  const { joint, counts } = evaluation.methods;
  const majorityRule = "Taking the site’s commonest state in the other cell types";
  return [
    paragraph(
      `${whole(evaluation.hidden)} observed states were hidden and the models refitted without them. `,
      `The ${whole(evaluation.scored)} whose site kept another observation are scored. `,
      joint ? html("strong", {}, `${majorityRule} ${verdict("the paper’s joint reconstruction", joint)}.`) : null,
      counts ? ` It ${verdict("the count model", counts)}.` : null,
    ),
    overall(evaluation),
    byCellType(report, evaluation),
    byKind(evaluation),
    !report.changes && calibration(report),
  ];
}

function whyNotEvaluated({ options }: ReportData): HTMLElement {
  if (options.evaluate) {
    return paragraph("No hidden state had another observation at its site, so nothing could be scored.");
  }
  return needs(
    "--evaluate",
    "to see how well missing states are imputed: it hides some observed states, " +
      "refits without them and scores the guesses.",
  );
}

function verdict(method: string, { versusMajority: { estimate, lower, upper } }: MethodScores): string {
  const margin = `by ${fixed(100 * Math.abs(estimate), 1)} points`;
  if (upper < 0) {
    return `beats ${method} ${margin}`;
  }
  return lower > 0 ? `loses to ${method} ${margin}` : `does about as well as ${method}`;
}

const overall = (evaluation: ImputationScores) =>
  table(
    "accuracy",
    "Accuracy",
    "The paper reports 90% for its method and 84% for the nearest CpG. Intervals are 95%, " +
      "and allow for dependence between states within " +
      "the same kilobase. Log loss scores a method’s probabilities; lower is better.",
    scoredMethods(evaluation).map(({ method, label, scores }) => ({
      method,
      description: label,
      accuracy: scores.accuracy,
      lower: scores.lower,
      upper: scores.upper,
      lead: scores.versusMajority.estimate,
      lead_lower: scores.versusMajority.lower,
      lead_upper: scores.versusMajority.upper,
      log_loss: scores.logLoss,
    })),
    {
      Method: (row) => row.description,
      Correct: (row) => `${percent(row.accuracy)} (${fixed(100 * row.lower, 1)} to ${fixed(100 * row.upper, 1)})`,
      "Points above the commonest state": ({ method, lead, lead_lower, lead_upper }) =>
        method === "majority"
          ? absent
          : `${signed(100 * lead, 1)} (${signed(100 * lead_lower, 1)} to ${signed(100 * lead_upper, 1)})`,
      "Log loss": (row) => fixed(row.log_loss, 3),
    },
  );

/** Each method's score in each row, a little apart, as marks and as lines of TSV. */
function intervals(
  evaluation: ImputationScores,
  labels: string[],
  scoresOf: (method: MethodScores) => [string, Score][],
) {
  const methods = scoredMethods(evaluation);
  const points = methods.flatMap((method, place) =>
    scoresOf(method.scores).map(([group, score]) => ({
      ...method,
      ...score,
      group,
      y: labels.indexOf(group) + 0.2 * (place - (methods.length - 1) / 2),
    })),
  );
  return {
    legend: legendOf(methods),
    marks: [
      Plot.ruleY(points, { y: "y", x1: "lower", x2: "upper", stroke: "colour" }),
      Plot.dot(points, { y: "y", x: "accuracy", fill: "colour", r: 3.2 }),
    ],
    rows: points.map(({ group, method, scored, accuracy, lower, upper, logLoss }) => ({
      group,
      method,
      states: scored,
      accuracy,
      lower,
      upper,
      log_loss: logLoss,
    })),
  };
}

function byCellType(report: ReportData, evaluation: ImputationScores): HTMLElement {
  const names = report.cellTypes.map(({ name }) => name);
  const { legend, marks, rows } = intervals(evaluation, names, (method) => Object.entries(method.byCellType));
  const lineage = new LineageRows(report, rowHeight);
  return figure(
    "accuracy-by-cell-type",
    "Accuracy by cell type",
    "The paper’s figure 2. " +
      "Cell types at the end of a long branch tend to be the hardest to impute from their relatives.",
    compose([lineage.tree(240), lineage.panel(fullWidth - 240, accuracyAxis, marks)], legend),
    rows,
  );
}

function byKind(evaluation: ImputationScores): HTMLElement {
  const scoresOf = ({ byCategory, byState }: MethodScores) => [
    ...Object.entries(byCategory).map(([category, score]): [string, Score] => [`Sites called ${category}`, score]),
    ...Object.entries(byState).map(([state, score]): [string, Score] => [`True state ${state}`, score]),
  ];
  const groups = scoredMethods(evaluation).flatMap(({ scores }) => scoresOf(scores));
  const labels = distinct(groups.map(([label]) => label));
  const { legend, marks, rows } = intervals(evaluation, labels, scoresOf);
  const names = Plot.text(labels, { y: (_, row) => row, frameAnchor: "left", textAnchor: "end", dx: -12 });
  const axes = { width: fullWidth, marginLeft: 258, x: accuracyAxis };
  const panel = rowPanel(labels.length, rowHeight, { ...axes, marks: [names, marks] });
  return figure(
    "accuracy-by-kind",
    "Accuracy by rate category and by true state",
    "A site’s category is the one that it gets without its hidden states.",
    compose([panel], legend),
    rows,
  );
}
