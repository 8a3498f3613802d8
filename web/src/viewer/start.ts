import { html } from "../shared/dom";
import { counted } from "../shared/format";
import { distinct } from "../shared/lists";
import { DatasetApi, type Track } from "./api";
import type { App } from "./app";
import { detailPanel } from "./detail";
import { findDoubts } from "./doubts";
import { cellTrackKinds, GenomeView, maxCellTracks } from "./genome-view";
import { listPanel } from "./lists";
import { findPlace, padded, placeText } from "./places";
import { type View, ViewState } from "./view";
import { choice } from "./widgets";

export async function startViewer(): Promise<void> {
  const name = decodeURIComponent(location.pathname.split("/").at(-2) ?? "");
  const api = new DatasetApi(new URL("..", location.href), name);
  const [dataset, tree, tracks, top, doubts] = await Promise.all([
    api.dataset(),
    api.tree(),
    api.tracks(),
    api.rows("regions", { ranked: true }, 1),
    findDoubts(api),
  ]);
  const home = top.rows[0] ? placeText(top.rows[0]) : dataset.defaultRegion;
  const placeOf = (view: View) => findPlace(view.region || view.window || home, dataset, api);
  const app: App = { api, dataset, tree, doubts, view: new ViewState(), placeOf };

  document.title = `${dataset.name}${dataset.simulated ? " (simulated)" : ""} · PhyloEpi.Tracks`;
  document.body.classList.toggle("simulated", dataset.simulated);
  const genome = html("section", { class: "card" });
  document.body.append(header(app), listPanel(app), html("main", {}, detailPanel(app), genome));
  await fillGenomePanel(genome, app, tracks);
}

function header(app: App): HTMLElement {
  const { dataset } = app;
  return html(
    "header",
    {},
    html("h1", {}, dataset.name),
    dataset.simulated && html("span", { class: "badge" }, "simulated data"),
    html(
      "span",
      { class: "note" },
      `${counted(dataset.sites, "CpG")}, ${counted(app.tree.length, "cell type")}, ${dataset.genome}`,
    ),
    searchBox(app),
    dataset.reportPath !== "" && html("a", { href: dataset.reportPath }, "Report"),
    html("a", { href: "../" }, "Hub, UCSC and IGV"),
  );
}

function searchBox({ api, view }: App): HTMLElement {
  const label = "Gene, region or position";
  const input = html("input", {
    type: "search",
    list: "names",
    placeholder: label,
    "aria-label": label,
    autocomplete: "off",
  });
  const names = html("datalist", { id: "names" });
  input.addEventListener("input", async () => {
    const typed = input.value;
    const matches = typed.trim() ? await api.search(typed).catch(() => []) : [];
    if (input.value === typed) {
      const found = distinct(matches.map((match) => match.name));
      names.replaceChildren(...found.map((value) => html("option", { value })));
    }
  });
  const form = html("form", { role: "search" }, input, names, html("button", {}, "Go"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    view.goTo(input.value.trim());
  });
  return form;
}

async function fillGenomePanel(panel: HTMLElement, app: App, tracks: Track[]): Promise<void> {
  const { view, dataset } = app;
  const windowOf = async (now: View) => (now.window && !now.region ? app.placeOf(now) : padded(await app.placeOf(now)));
  const kinds = cellTrackKinds.filter(([kind]) => tracks.some((track) => track.kind === kind));
  const heading = html("div", { class: "heading" });
  const target = html("div", { id: "genome" });
  panel.append(heading, target);

  // The panel above says what is wrong with a place.
  const first = await windowOf(view.now).then(placeText, () => dataset.defaultRegion);
  const genome = await GenomeView.create(target, app.api, dataset, tracks, first);
  genome.onMove((locus) => view.adjust({ region: "", window: locus, site: "" }));
  view.watch(["region", "window"], async (now) => {
    const place = await windowOf(now).catch(() => null);
    if (place) {
      genome.show(place);
    }
  });
  view.watch(["tracks"], (now) => {
    genome.showCellTracks(now.tracks || "state");
    const label = app.tree.length > maxCellTracks ? `For the first ${maxCellTracks} cell types` : "For each cell type";
    const select = choice(label, [...kinds, ["none", "Nothing"]], now.tracks, (kind) => view.adjust({ tracks: kind }));
    heading.replaceChildren(html("h2", {}, "Genome"), html("label", {}, `${label} `, select));
  });
}
