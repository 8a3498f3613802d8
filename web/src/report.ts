import "./report/report.css";
import type { ReportData } from "./generated/report";
import { html } from "./report/dom";
import { changes } from "./report/sections/changes";
import { checks } from "./report/sections/checks";
import { context } from "./report/sections/context";
import { enrichment } from "./report/sections/enrichment";
import { imputation } from "./report/sections/imputation";
import { inputs } from "./report/sections/inputs";
import { methods } from "./report/sections/methods";
import { model } from "./report/sections/model";
import { overview, title } from "./report/sections/overview";
import { promoters } from "./report/sections/promoters";
import { regions } from "./report/sections/regions";

const report: ReportData = JSON.parse(document.getElementById("data")?.textContent ?? "");
const sections = [
  { id: "inputs", heading: "Inputs", content: inputs },
  { id: "checks", heading: "Samples and tree", content: checks },
  { id: "model", heading: "The fitted model", content: model },
  { id: "imputation", heading: "Imputation", content: imputation },
  { id: "context", heading: "Islands and neighbours", content: context },
  { id: "promoters", heading: "Promoters", content: promoters },
  { id: "regions", heading: "Dynamic regions", content: regions },
  { id: "changes", heading: "The count model", content: changes },
  { id: "enrichment", heading: "Enrichment", content: enrichment },
  { id: "methods", heading: "Methods", content: methods },
];

document.title = title(report);
document.body.classList.toggle("simulated", report.simulated);
document.body.append(
  html(
    "nav",
    {},
    report.simulated && html("strong", {}, "SIMULATED"),
    ...sections.map(({ id, heading }) => html("a", { href: `#${id}` }, heading)),
  ),
  html(
    "main",
    {},
    html("header", {}, ...overview(report)),
    ...sections.map(({ id, heading, content }) => html("section", { id }, html("h2", {}, heading), ...content(report))),
  ),
);

// Some systems show no scroll bar until it is used.
for (const content of document.querySelectorAll(".content")) {
  if (content.scrollHeight > content.clientHeight + 1) {
    content.nextElementSibling?.prepend(html("strong", {}, "Scroll within it for the other rows. "));
  }
}
