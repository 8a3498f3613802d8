import { type Child, html } from "../shared/dom";
import { counted, percent, whole } from "../shared/format";
import { distinct } from "../shared/lists";
import { categoryColours, changeColours } from "../shared/palette";
import { type Change, type DatasetApi, type Place, type Region, type Rows, type Site, significantQ } from "./api";
import type { App } from "./app";
import { colourings } from "./colouring";
import { heatMap } from "./heat-map";
import { placeLabel, placeText } from "./places";
import { siteCard } from "./site-card";
import type { View } from "./view";
import { button, choice, latestInto, note, swatch } from "./widgets";

interface Findings {
  place: Place;
  sites: Rows<Site>;
  regions: Region[];
  changes: Change[];
}

const mostSites = 300;
const mostCells = 4000;
const mostRegions = 6;

/** What happened at the chosen place, and in which cells. */
export function detailPanel(app: App): HTMLElement {
  const panel = html("section", { class: "card", id: "detail" });
  const show = latestInto(panel);
  let findings: Promise<Findings>;
  app.view.watch(["region", "window"], (now) => {
    findings = find(app, now);
  });
  app.view.watch(["region", "window", "site", "colour"], async (now) => {
    // Choosing a CpG must not lose the place in a long map.
    const scrolled = now.site ? (panel.querySelector(".cells")?.scrollLeft ?? 0) : 0;
    await show(findings.then((found) => draw(app, now, found, panel.clientWidth - 32)));
    panel.querySelector(".cells")?.scrollTo(scrolled, 0);
  });
  return panel;
}

async function find(app: App, now: View): Promise<Findings> {
  const { api, dataset } = app;
  const place = await app.placeOf(now);
  const [sites, regions] = await Promise.all([
    api.rows("sites", { ...place }, Math.min(mostSites, Math.ceil(mostCells / app.tree.length))),
    api.rows("regions", { ...place, ranked: true }, mostRegions),
  ]);
  const changes = dataset.changes === null ? [] : await changesAt(api, sites.rows);
  return { place, sites, regions: regions.rows, changes };
}

/** The significant changes from the first of these sites to the last. */
async function changesAt(api: DatasetApi, sites: Site[]): Promise<Change[]> {
  const first = sites.at(0);
  const last = sites.at(-1);
  if (!first || !last) {
    return [];
  }
  const query = { chrom: first.chrom, start: first.start, end: last.end, maxQ: significantQ };
  return (await api.rows("changes", query, Infinity)).rows;
}

async function draw(app: App, now: View, found: Findings, width: number): Promise<Child[]> {
  const { view, dataset } = app;
  const { place, sites, regions, changes } = found;
  const own = regions.find((region) => placeText(region) === placeText(place));
  const title = html("h2", {}, placeLabel(place));
  if (sites.rows.length === 0) {
    return [title, note("No CpG was assayed here. Choose a region in the table, or zoom out below.")];
  }

  const offered = Object.entries(colourings).filter(([key]) => key !== "estimate" || dataset.changes !== null);
  const colouring = offered.find(([key]) => key === now.colour)?.[1] ?? colourings.state;
  const select = choice(
    "Colour by",
    offered.map(([key, { label }]) => [key, label]),
    now.colour,
    (colour) => view.adjust({ colour }),
  );
  const chosen = sites.rows.find((site) => `${site.start + 1}` === now.site);
  const onChoose = (site: Site) => view.adjust({ site: site === chosen ? "" : `${site.start + 1}` });
  const all = html("a", { href: app.api.url("/sites.tsv", { ...place }), download: "" }, "Sites as TSV");
  return [
    html(
      "div",
      { class: "heading" },
      title,
      note("Click a CpG for its reads."),
      html("label", {}, "Colour by ", select),
      all,
    ),
    note(own ? describe(own) : count(sites), ...(own ? [] : shortcuts(app, regions))),
    heatMap({ tree: app.tree, doubts: app.doubts, sites: sites.rows, changes, colouring, chosen, width, onChoose }),
    legend(colouring.legend(), changes),
    app.doubts.size > 0 && note("⚠ marks a flagged sample or a doubted branch. Point at it, or see the report."),
    chosen ? siteCard(await app.api.explain(chosen.chrom, chosen.start), () => view.adjust({ site: "" })) : false,
  ];
}

function count({ rows, hasMore }: Rows<Site>): string {
  const genes = distinct(rows.map((site) => site.gene))
    .filter(Boolean)
    .join(", ");
  const sites = `${counted(rows.length, "CpG")}${genes && ` · ${genes}`}. `;
  return hasMore ? `The first ${sites}Zoom in for the others. ` : sites;
}

function describe(region: Region): string {
  const gene = region.geneDistance ? `${whole(region.geneDistance)} bp from ${region.gene}` : `in ${region.gene}`;
  const support = region.supported
    ? `the reads support a change in ${region.supportedBranches.join(", ")}`
    : "the reads show no significant change";
  return [
    `${region.dynamic ? "Dynamic" : "Dense"} region ${region.name}`,
    `${region.fastSites} of ${region.sites} CpGs fast`,
    region.gene && gene,
    region.island && "CpG island",
    region.supported !== null && support,
  ]
    .filter(Boolean)
    .join(" · ");
}

function shortcuts({ view }: App, regions: Region[]): Child[] {
  const buttons = regions.map((region) =>
    button(`${whole(region.start + 1)}: ${percent(region.fastFraction, 0)} fast`, () => view.goTo(placeText(region))),
  );
  return buttons.length > 0 ? ["Top regions here: ", ...buttons] : [];
}

function legend(cellKeys: HTMLElement[], changes: Change[]): HTMLElement {
  const keys = (colours: Record<string, string>) =>
    Object.entries(colours).map(([name, colour]) => swatch(colour, name));
  return html(
    "p",
    { class: "legend" },
    html("span", {}, html("b", {}, "Cells"), ...cellKeys),
    html("span", {}, html("b", {}, "Category"), ...keys(categoryColours)),
    changes.length > 0 && html("span", {}, html("b", {}, "Branch"), ...keys(changeColours)),
  );
}
