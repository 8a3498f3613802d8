import { type Child, html } from "../../shared/dom";
import { absent, fixed, percent } from "../../shared/format";
import { categoryColours } from "../../shared/palette";
import type { App } from "../app";
import type { CellType } from "../data/lineage";
import { placeLabel } from "../data/places";
import type { ColumnName } from "../data/sites";
import type { Explanation } from "../data/types";
import { states } from "../figures/colouring";
import type { Scene } from "../figures/scene";
import { button, heading, note, swatch } from "../widgets";

type Value = (name: ColumnName) => number;

/** One site: each sample's reads or level, and what each model makes of them. */
export async function siteCard({ study, view }: App, { sites, chosen, window, probes }: Scene): Promise<HTMLElement> {
  const value: Value = (name) => sites.value(name, chosen);
  const site = { chrom: window.chrom, start: value("start"), end: value("end") };

  // Regions may overlap, and the server explains only a base that has one site.
  const explanation = await study.explain(site).catch(() => undefined);
  const columns: Record<string, false | ((cellType: CellType) => Child)> = {
    "Cell type": ({ name }) => name,
    Samples: ({ samples }) => samples.flatMap((sample) => reads(value, sample)).join(", ") || absent,
    Level: ({ number }) => fixed(value(`level${number}`), 2),
    State: ({ number }) => state(value, number),
    "Estimate (95% interval)": study.hasChanges && (({ number }) => estimate(value, number)),
    "Posterior of u, p, m": explanation !== undefined && (({ number }) => posterior(explanation, number)),
  };
  const shown = Object.entries(columns).flatMap(([head, show]) => (show ? { head, show } : []));
  const heads = shown.map(({ head }) => html("th", { scope: "col" }, head));
  const rows = study.cellTypes.map((node) => html("tr", {}, ...shown.map(({ show }) => html("td", {}, show(node)))));
  const table = html("table", {}, html("thead", {}, html("tr", {}, ...heads)), html("tbody", {}, ...rows));

  const step = (label: string, row: number) => {
    const control = button(label, () => view.adjust({ site: sites.nameOf(row) }));
    control.toggleAttribute("disabled", row < 0 || row >= sites.length);
    return control;
  };
  return html(
    "div",
    { class: "site-card" },
    heading(
      html("h3", {}, `The ${study.noun} at ${placeLabel(site)}`),
      html("span", { class: "joined" }, step("Before", chosen - 1), step("After", chosen + 1)),
      button("Close", () => view.adjust({ site: "" })),
    ),
    note(...probes.filter(([start]) => start === site.start).map(([, , id]) => `${id} · `), facts(value, explanation)),
    html("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": "Values by cell type" }, table),
  );
}

function reads(value: Value, sample: number): string[] {
  const level = value(`sample${sample}`);
  const total = value(`total${sample}`);
  return Number.isNaN(level)
    ? []
    : [Number.isNaN(total) ? fixed(level, 2) : `${value(`methylated${sample}`)}/${total}`];
}

function state(value: Value, node: number): Child {
  const { name = absent, colour = "", imputed = "" } = states[value(`state${node}`)] ?? {};
  return Number.isNaN(value(`level${node}`)) ? swatch(imputed, `${name}, imputed`) : swatch(colour, name);
}

const estimate = (value: Value, node: number) =>
  `${fixed(value(`estimate${node}`), 2)} (${fixed(value(`lower${node}`), 2)}–${fixed(value(`upper${node}`), 2)})`;

function posterior({ cells }: Explanation, node: number): string {
  const cell = cells[node];
  const chances = cell?.imputed ? [cell.posteriorU, cell.posteriorP, cell.posteriorM] : [];
  return chances.map((chance) => percent(chance, 0)).join(", ") || "observed";
}

function facts(value: Value, explanation: Explanation | undefined): string {
  const promoters = { high: "high-CpG promoter", low: "low-CpG promoter", unclassified: "promoter" };
  const posteriors = explanation?.categories.map(
    ({ category, probability }) => `${category} ${percent(probability, 0)}`,
  );
  return [
    `${Object.keys(categoryColours)[value("category")]}, rate ${fixed(value("rate"), 2)}`,
    posteriors && `posterior: ${posteriors.join(", ")}`,
    !Number.isNaN(value("pChange")) && `P(change) ${fixed(value("pChange"), 2)}`,
    promoters[explanation?.site?.promoter as keyof typeof promoters],
  ]
    .filter(Boolean)
    .join(" · ");
}
