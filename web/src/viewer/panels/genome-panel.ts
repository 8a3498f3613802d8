import { html } from "../../shared/dom";
import { type App, locate } from "../app";
import { placeText } from "../data/places";
import { hasPlace } from "../view";
import { choice, heading, problem, replace } from "../widgets";
import { cellTrackKinds, GenomeView, maxCellTracks } from "./genome-view";

// igv.js follows once the user has come to rest, so that it never holds up the arrow keys.
const restMilliseconds = { inSight: 350, outOfSight: 1500 };

// igv.js reads some 200 kB of each large track's index. So in a large study it waits until it is in sight, and starts
// without a track for each cell type.
const largeStudy = 100_000;

/** igv.js under a place, in step with it. It is loaded when the first place is opened. */
export function genomePanel(app: App): HTMLElement {
  const { study, view } = app;
  const title = html("div", {}, html("h2", {}, "Genome"));
  const target = html("div", { id: "genome" });
  const panel = html("section", { class: "card", "aria-label": "Genome browser" }, title, target);
  const kinds = cellTrackKinds.filter(([kind]) => study.facts.tracks.some((track) => track.kind === kind));
  let genome: Promise<GenomeView> | undefined;
  const isLarge = study.dataset.sites > largeStudy;
  let isInSight = false;
  let isBehind = true;
  let timer = 0;

  const create = async (locus: string) => {
    const created = await GenomeView.create(target, study, locus);
    created.onMove((window) => view.adjust({ region: "", window, site: "" }));
    view.watch(["tracks"], (now) => {
      const shown = now.tracks || (isLarge ? "none" : (kinds[0]?.[0] ?? "none"));
      const label = study.cellTypes.length > maxCellTracks ? `For ${maxCellTracks} cell types` : "For each cell type";
      const select = choice(label, [...kinds, ["none", "Nothing"]], shown, (tracks) => view.adjust({ tracks }));
      created.showCellTracks(shown);
      replace(title, [heading(html("h2", {}, "Genome"), html("label", {}, `${label} `, select))]);
    });
    return created;
  };
  const follow = async () => {
    isBehind = false;
    // The panel above says what is wrong with a place.
    const located = await locate(app, view.now).catch(() => undefined);
    if (located && !panel.hidden) {
      genome ??= create(placeText(located.window));
      (await genome).show(located.window);
    }
  };
  const followAtRest = () => {
    const rest = isInSight ? restMilliseconds.inSight : restMilliseconds.outOfSight;
    panel.hidden = !hasPlace(view.now);
    clearTimeout(timer);
    if (!panel.hidden && (isInSight || !isLarge)) {
      timer = setTimeout(() => follow().catch((error) => replace(title, [problem(error)])), rest);
    }
  };
  const onSight = (entries: IntersectionObserverEntry[]) => {
    isInSight = entries.at(-1)?.isIntersecting ?? false;
    // Following again would undo a move that the user makes right after scrolling here.
    if (isBehind) {
      followAtRest();
    }
  };
  new IntersectionObserver(onSight, { rootMargin: "0px 0px -100px" }).observe(target);
  view.watch(["region", "window"], () => {
    isBehind = true;
    followAtRest();
  });
  return panel;
}
