import * as Plot from "@observablehq/plot";
import type { ImputationScores, ReportData } from "../generated/report";
import { compose, halfWidth, plot } from "./charts";
import { figure } from "./exhibits";
import { fixed } from "./format";

const styles = {
  joint: { label: "Joint reconstruction (the paper)", colour: "#005aa0" },
  nearest: { label: "Nearest CpG", colour: "#999" },
  majority: { label: "Commonest state", colour: "#e69f00" },
  counts: { label: "Count model", colour: "#222" },
} as const;

type Method = keyof typeof styles;

const fewestDrawn = 30;

/** The methods that were scored, each with its look. */
export const scoredMethods = (evaluation: ImputationScores) =>
  Object.entries(evaluation.methods).map(([method, scores]) => ({ method, scores, ...styles[method as Method] }));

export const legendOf = (methods: { label: string; colour: string }[]) =>
  Object.fromEntries(methods.map(({ label, colour }) => [label, colour]));

/** From the evaluation if there is one; else the count model's alone, which every build checks without refitting. */
function calibratedMethods({ evaluation, changes }: ReportData) {
  if (!evaluation) {
    return changes?.calibration && [{ method: "counts", ...styles.counts, ...changes.calibration }];
  }
  return scoredMethods(evaluation).flatMap(({ scores, ...look }) =>
    scores.calibration ? [{ ...look, bins: scores.calibration, error: scores.calibrationError }] : [],
  );
}

export function calibration(report: ReportData): HTMLElement | null {
  const methods = calibratedMethods(report);
  if (!methods) {
    return null;
  }
  const bins = methods.flatMap(({ method, colour, bins }) => bins.map((bin) => ({ method, colour, ...bin })));
  const drawn = bins.filter((bin) => bin.scored >= fewestDrawn);
  const low = Math.min(0.3, ...drawn.map((bin) => bin.observed));
  const position = { x: "predicted", y: "observed", z: "method" };
  const drawing = plot({
    width: halfWidth,
    height: 380,
    marginLeft: 46,
    x: { domain: [0.3, 1], label: "Chance given to the likeliest state", labelOffset: 36, tickFormat: "%", grid: true },
    y: { domain: [low, 1], label: "How often it was the true state", tickFormat: "%", grid: true },
    r: { range: [2, 9] },
    color: { type: "identity" },
    marks: [
      Plot.line([0.3, 1], {
        x: Plot.identity,
        y: Plot.identity,
        stroke: "#888",
        strokeDasharray: "4 3",
        strokeWidth: 1,
      }),
      Plot.line(drawn, { ...position, stroke: "colour" }),
      Plot.dot(drawn, { ...position, fillOpacity: 0.8, fill: "colour", r: "scored" }),
    ],
  });
  const errors = methods.map(({ label, error }) => `${label.toLowerCase()} ${fixed(error, 3)}`);
  const caveat =
    " The parameters were fitted before these states were hidden, which flatters the model; " +
    "--evaluate refits without them.";
  return figure(
    "calibration",
    "Calibration on hidden states",
    "Points on the diagonal mean that the chances can be taken at face value. Larger points hold more states, " +
      `and those under ${fewestDrawn} are not drawn. Expected calibration error: ${errors.join("; ")}.` +
      (report.evaluation ? "" : caveat),
    compose([drawing], legendOf(methods)),
    bins.map(({ method, scored, predicted, observed }) => ({ method, states: scored, predicted, observed })),
  );
}
