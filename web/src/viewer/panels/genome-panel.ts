import { html } from "../../shared/dom";
import { type App, locate } from "../app";
import { placeText } from "../data/places";
import { hasPlace } from "../view";
import { choice, heading, problem, replace } from "../widgets";
import { cellTrackKinds, GenomeView, maxCellTracks } from "./genome-view";

// igv.js follows once the user has come to rest, so that it never holds up the arrow keys.
const restMilliseconds = 350;

/** igv.js under a place, in step with it. It is loaded when the first place is opened. */
export function genomePanel(app: App): HTMLElement {
  const { study, view } = app;
  const title = html("div", {});
  const target = html("div", { id: "genome" });
  const panel = html("section", { class: "card", "aria-label": "Genome browser" }, title, target);
  const kinds = cellTrackKinds.filter(([kind]) => study.facts.tracks.some((track) => track.kind === kind));
  let genome: Promise<GenomeView> | undefined;
  let timer = 0;

  const create = async (locus: string) => {
    const created = await GenomeView.create(target, study, locus);
    created.onMove((window) => view.adjust({ region: "", window, site: "" }));
    view.watch(["tracks"], (now) => {
      const shown = now.tracks || (kinds[0]?.[0] ?? "none");
      const label = study.cellTypes.length > maxCellTracks ? `For ${maxCellTracks} cell types` : "For each cell type";
      const select = choice(label, [...kinds, ["none", "Nothing"]], shown, (tracks) => view.adjust({ tracks }));
      created.showCellTracks(shown);
      replace(title, [heading(html("h2", {}, "Genome"), html("label", {}, `${label} `, select))]);
    });
    return created;
  };
  const follow = async () => {
    // The panel above says what is wrong with a place.
    const located = await locate(app, view.now).catch(() => undefined);
    if (located && !panel.hidden) {
      genome ??= create(placeText(located.window));
      (await genome).show(located.window);
    }
  };
  view.watch(["region", "window"], (now) => {
    panel.hidden = !hasPlace(now);
    clearTimeout(timer);
    if (hasPlace(now)) {
      timer = setTimeout(() => follow().catch((error) => replace(title, [problem(error)])), restMilliseconds);
    }
  });
  return panel;
}
