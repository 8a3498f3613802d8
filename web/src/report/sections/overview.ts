import type { ReportData } from "../../generated/report";
import { invariantShare, siteNoun } from "../counts";
import { type Child, code, html, isServed, paragraph } from "../dom";
import { counted, percent, sum, whole } from "../format";

export const title = ({ simulated, cellTypes, genome }: ReportData) =>
  `${simulated ? "SIMULATED: " : ""}Methylation dynamics in ${counted(cellTypes.length, "cell type")} on ${genome}`;

export function overview(report: ReportData): Child[] {
  const { totals, changes, notes } = report;
  const fact = (section: string, value: string, label: string) =>
    html("a", { href: `#${section}` }, html("strong", {}, value), label);
  return [
    html("h1", {}, title(report)),
    report.simulated && warning("These data are simulated. Nothing below is biology."),
    ...report.warnings.map(warning),
    report.model.converged === false && warning("The fit has not converged. Take every result below as provisional."),
    fitsOneRate(report) &&
      warning(
        "By AIC, one rate for all sites fits these data best. " +
          "The rate categories, and the dynamic regions that rest on them, " +
          "then say little more than whether a site’s observed states differ. This is usual with few cell types.",
      ),
    paragraph(
      "This report repeats the analyses of Capra and Kostka (2014), “the paper”, on these data. " +
        "The paper’s own figures, from 13 mouse blood cell types, are given for comparison.",
    ),
    html(
      "div",
      { class: "facts" },
      fact("inputs", whole(totals.sites), `${siteNoun(report)} in ${counted(report.inputs.samples.length, "sample")}`),
      fact("imputation", percent(totals.imputedStates / totals.sites / report.cellTypes.length), "of states imputed"),
      fact("model", percent(invariantShare(totals.sitesByCategory)), "of sites invariant"),
      !report.sitesAreRegions &&
        fact("regions", whole(totals.dynamicRegions), `of ${whole(totals.regions)} regions dynamic`),
      changes && fact("changes", whole(sum(changes.gains) + sum(changes.losses)), "gains and losses on branches"),
    ),
    aboutLinks(),
    notes.length > 0 && html("h3", {}, "What was assumed, skipped or doubtful"),
    html("ul", {}, ...notes.map(noteItem)),
  ];
}

function aboutLinks(): HTMLElement {
  if (isServed) {
    const viewer = html("a", { href: "../../" }, "the viewer");
    return paragraph("Positions below open in ", viewer, ".");
  }
  return html(
    "p",
    { class: "notice" },
    "Opened as a file, this report cannot link to the viewer. For the links, run ",
    code("phyloepi serve"),
    " on the dataset’s folder and open the report from its home page.",
  );
}

/** What a note has between backticks is code. */
function noteItem(note: string): HTMLElement {
  const pieces = note.split("`").map((piece, index) => (index % 2 === 1 ? code(piece) : piece));
  return html("li", {}, ...pieces);
}

const fitsOneRate = ({ model: { comparison } }: ReportData) =>
  comparison.models.every((model) => model.aic >= (comparison.models[0]?.aic ?? 0));

const warning = (text: string) => html("p", { class: "warning" }, text);
