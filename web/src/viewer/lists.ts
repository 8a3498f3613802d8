import { explainCaveats } from "../shared/caveats";
import { type Child, html } from "../shared/dom";
import { percent, signed, whole } from "../shared/format";
import { changeColours } from "../shared/palette";
import { type Change, type Place, type Query, type Region, type Rows, significantQ } from "./api";
import type { App } from "./app";
import { placeText } from "./places";
import { type Column, placeTable } from "./table";
import type { View } from "./view";
import { button, choice, latestInto, note, qValue } from "./widgets";

const mostRows = 20_000;

const position: Column<Place> = {
  head: "Position",
  title: "The first base",
  value: placeText,
  show: (place) => `${place.chrom}:${whole(place.start + 1)}`,
};

const siteCount: Column<{ sites: number }> = {
  head: "CpGs",
  title: "CpG sites",
  value: (item) => item.sites,
  isNumber: true,
};

const fastShare: Column<Region> = {
  head: "Fast",
  title: "The share of CpGs in the paper's fast category",
  value: (region) => region.fastSites / region.sites,
  show: (region) => percent(region.fastFraction, 0),
  isNumber: true,
};

const gene: Column<Region | Change> = {
  head: "Gene",
  title: "The overlapping gene, or in grey the nearest",
  value: (item) => item.gene,
  show: (item) => html("span", { class: item.geneDistance ? "note" : "" }, item.gene),
};

const whereabouts = (items: (Region | Change)[]) => (items.some((item) => item.gene) ? [position, gene] : [position]);

const support: Column<Region> = {
  head: "Changes in",
  title: `The branches on which the reads support a change, at q ≤ ${significantQ}`,
  value: (region) => region.supportedBranches.join(", "),
  show: (region) => region.supportedBranches.join(", ") || html("span", { class: "note" }, "none"),
};

// Most changes are plain regions, so only what sets one apart is shown.
const remarksOn = (change: Change) => [
  ...change.caveat.map((word) => `⚠ ${word}`),
  ...(change.kind === "region" ? [] : [change.kind]),
];

const changeColumns: Column<Change>[] = [
  {
    head: "Branch",
    title: "From the cell type where it begins to the one where it is complete",
    value: (change) => [`${change.since} → ${change.branch}`, ...remarksOn(change)].join(" "),
    show: (change) =>
      html(
        "span",
        { title: explainCaveats(change.caveat) },
        `${change.since} → ${change.branch}`,
        ...remarksOn(change).map((remark) => html("span", { class: "note" }, ` ${remark}`)),
      ),
  },
  siteCount,
  {
    head: "Change",
    title: "The mean change of level",
    value: (change) => change.delta,
    show: (change) => html("span", { style: `color:${changeColours[change.direction]}` }, signed(change.delta, 2)),
    isNumber: true,
  },
  {
    head: "q",
    title: "The q-value among changes of its kind",
    value: (change) => change.qValue,
    show: (change) => qValue(change.qValue),
    isNumber: true,
  },
];

/** The regions and the changes, as tables to choose from. */
export function listPanel(app: App): HTMLElement {
  const { view } = app;
  const controls = html("div", {});
  const results = html("div", { class: "results" });
  const filter = html("input", {
    type: "search",
    placeholder: "Filter by gene, chromosome or branch",
    "aria-label": "Filter",
  });
  filter.addEventListener("input", () => view.adjust({ filter: filter.value }));

  const show = latestInto(results);
  let draw: Promise<() => Child[]>;
  view.watch(["list", "branch", "direction"], (now) => {
    controls.replaceChildren(tabs(app, now), now.list === "changes" ? branchChoices(app, now) : "");
    draw = now.list === "changes" ? loadChanges(app, now) : loadRegions(app, now);
  });
  const markChosen = async () => {
    const chosen = await app.placeOf(view.now).then(placeText, () => "");
    for (const row of results.querySelectorAll<HTMLElement>("[data-place]")) {
      row.classList.toggle("chosen", row.dataset.place === chosen);
    }
  };
  view.watch(["list", "branch", "direction", "filter", "sort"], (now) => {
    filter.value = now.filter;
    show(draw.then((table) => table())).then(markChosen);
  });
  view.watch(["region", "window"], markChosen);
  return html("aside", {}, controls, filter, results);
}

function tabs({ dataset, view }: App, now: View): HTMLElement {
  const tab = (list: string, label: string, count: number) =>
    button(`${label} (${whole(count)})`, () => view.adjust({ list, sort: "" }), {
      "aria-pressed": `${list === now.list}`,
    });
  return html(
    "nav",
    { "aria-label": "Tables" },
    tab("", "Dynamic regions", dataset.dynamicRegions),
    tab("dense", "All dense", dataset.regions),
    dataset.changes !== null && tab("changes", "Changes", dataset.changes),
  );
}

function branchChoices({ tree, view }: App, now: View): HTMLElement {
  const branches = tree.slice(1).map((node): [string, string] => [node.name, `${node.parent} → ${node.name}`]);
  const directions: [string, string][] = [
    ["", "Gains and losses"],
    ["gain", "Gains"],
    ["loss", "Losses"],
  ];
  return html(
    "div",
    { class: "choices" },
    choice("Direction", directions, now.direction, (direction) => view.adjust({ direction })),
    choice("Branch", [["", "Every branch"], ...branches], now.branch, (branch) => view.adjust({ branch })),
  );
}

async function loadRegions(app: App, now: View): Promise<() => Child[]> {
  const query = { ranked: true, dynamicOnly: now.list !== "dense" };
  const found = await app.api.rows("regions", query, mostRows);
  const columns: Column<Region>[] = [...whereabouts(found.rows), siteCount, fastShare];
  const exported = (region: Region) => ({
    chrom: region.chrom,
    start: region.start,
    end: region.end,
    sites: region.sites,
    fast_sites: region.fastSites,
    fast_fraction: region.fastFraction,
    name: region.name,
    gene: region.gene || null,
    gene_distance: region.geneDistance,
    island: region.island || null,
    supported: region.supported,
    supported_branches: region.supportedBranches.join() || null,
  });
  const listing = {
    name: "regions",
    items: found.rows,
    columns: app.dataset.changes === null ? columns : [...columns, support],
    exported,
  };
  return () => [shortfall(app, "regions", query, found), ...placeTable(listing, app.view)];
}

async function loadChanges(app: App, { branch, direction }: View): Promise<() => Child[]> {
  const query = { ranked: true, maxQ: significantQ, direction, ...(branch && { branch }) };
  const found = await app.api.rows("changes", query, mostRows);
  const exported = (change: Change) => ({
    chrom: change.chrom,
    start: change.start,
    end: change.end,
    branch: change.branch,
    direction: change.direction,
    sites: change.sites,
    delta: change.delta,
    q_value: change.qValue,
    alternative: change.alternative || null,
    gene: change.gene || null,
    gene_distance: change.geneDistance,
    kind: change.kind,
    since: change.since,
    caveat: change.caveat.join() || null,
  });
  const columns: Column<Change>[] = [...whereabouts(found.rows), ...changeColumns];
  const listing = { name: "changes", items: found.rows, columns, exported };
  return () => [shortfall(app, "changes", query, found), ...placeTable(listing, app.view)];
}

function shortfall(app: App, table: string, query: Query, found: Rows<Place>): Child {
  const all = html("a", { href: app.api.url(`/${table}.tsv`, query), download: "" }, "Download all");
  return found.hasMore && note(`Only the top ${whole(mostRows)} are sorted, filtered and exported here. `, all, ".");
}
