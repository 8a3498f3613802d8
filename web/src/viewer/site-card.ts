import { type Child, html } from "../shared/dom";
import { absent, fixed, percent, whole } from "../shared/format";
import { categoryColours, imputedStateColours, stateColours } from "../shared/palette";
import type { CellExplanation, Explanation, Site } from "./api";
import { stateNames } from "./colouring";
import { button, note, swatch } from "./widgets";

/** One CpG: its reads, and what each model makes of them. */
export function siteCard({ site, categories, cells }: Explanation, onClose: () => void): HTMLElement {
  const heads = ["Cell type", "Methylated / reads", "Level", "State", "Posterior of u, p, m"];
  if (site.posteriors) {
    heads.push("Estimate (95% interval)");
  }
  const head = heads.map((text) => html("th", { scope: "col" }, text));
  const rows = cells.map((cell, index) => cellRow(site, cell, index));
  return html(
    "div",
    { class: "site-card" },
    html(
      "div",
      { class: "heading" },
      html("h2", {}, `CpG at ${site.chrom}:${whole(site.start + 1)}`),
      note(facts(site)),
      button("Close", onClose),
    ),
    html(
      "p",
      { class: "legend" },
      "Posterior of its category:",
      ...categories.map(({ category, probability }) =>
        swatch(categoryColours[category], `${category} ${percent(probability, 0)}`),
      ),
    ),
    html("table", {}, html("thead", {}, html("tr", {}, ...head)), html("tbody", {}, ...rows)),
  );
}

function cellRow(site: Site, cell: CellExplanation, index: number): HTMLElement {
  const reads = cell.reads.map((one) => (one.total === null ? fixed(one.level, 2) : `${one.methylated}/${one.total}`));
  const colour = (cell.imputed ? imputedStateColours : stateColours)[cell.state];
  const chances = [cell.posteriorU, cell.posteriorP, cell.posteriorM].map((chance) => percent(chance, 0));
  const levelIn = (levels: (number | null)[]) => fixed(levels[index] ?? null, 2);
  const fields: Child[] = [
    cell.cellType,
    reads.join(", ") || absent,
    levelIn(site.levels),
    cell.imputed ? swatch(colour, `${stateNames[cell.state]}, imputed`, "•") : swatch(colour, stateNames[cell.state]),
    cell.imputed ? chances.join(", ") : html("span", { class: "note" }, "observed"),
  ];
  if (site.posteriors) {
    fields.push(`${levelIn(site.estimates)} (${levelIn(site.posteriors.lower)}–${levelIn(site.posteriors.upper)})`);
  }
  return html("tr", {}, ...fields.map((field) => html("td", {}, field)));
}

function facts(site: Site): string {
  const promoter = { high: "high-CpG promoter", low: "low-CpG promoter", unclassified: "promoter" }[site.promoter];
  const chance = site.pChange !== null && `P(change) ${fixed(site.pChange, 3)}`;
  return [`${site.category}, rate ${fixed(site.rate, 2)}`, chance, site.gene, site.island && "CpG island", promoter]
    .filter(Boolean)
    .join(" · ");
}
