import { html } from "../shared/dom";
import { browserLinks } from "./browser-links";
import { placeText } from "./data/places";
import { Study } from "./data/study";
import { GenomeView } from "./panels/genome-view";
import { describeChange, placeTitle, reservations } from "./wording";

const privateHost = /^(localhost|127\.|10\.|192\.168\.|172\.(1[6-9]|2\d|3[01])\.|0\.0\.0\.0|\[::1\]|[^.:]+$)/;

/** Completes what the server wrote with each study's strongest change, and with the URLs that only a browser knows. */
export async function startHome(): Promise<void> {
  for (const link of document.querySelectorAll<HTMLAnchorElement>("a.url")) {
    link.textContent = link.href;
  }
  document.getElementById("unreachable")?.toggleAttribute("hidden", !privateHost.test(location.hostname));

  const [first] = await Promise.all([...document.querySelectorAll<HTMLElement>("[data-dataset]")].map(completeCard));
  const preview = document.getElementById("preview");
  if (first && preview) {
    const { dataset } = first;
    const target = html("div", { id: "genome" });
    preview.append(html("h2", {}, `${dataset.name} in igv.js${dataset.simulated ? " (simulated data)" : ""}`), target);
    preview.hidden = false;
    (await GenomeView.create(target, first, dataset.defaultRegion)).showCellTracks("state");
  }
}

async function completeCard(card: HTMLElement): Promise<Study> {
  const study = await Study.open(new URL(`./${encodeURIComponent(card.dataset.dataset ?? "")}/`, location.href));
  const actions = card.querySelector(".actions");
  actions?.append(...browserLinks(study));
  const [change] = study.strongest ?? [];
  if (change) {
    const query = new URLSearchParams({ region: placeText(change), compare: change.branch });
    const link = html("a", { href: study.fileUrl(`?${query}`) }, placeTitle(change));
    const words = `. ${describeChange(change, study.noun)} ${reservations(change)}`;
    actions?.before(html("p", {}, "The strongest change: ", link, words));
  }
  return study;
}
