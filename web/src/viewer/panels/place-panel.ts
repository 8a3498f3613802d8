import { type Child, html } from "../../shared/dom";
import { counted, sum, whole } from "../../shared/format";
import { distinct } from "../../shared/lists";
import { type App, locate } from "../app";
import { branchLabel, type CellType } from "../data/lineage";
import { overlap, placeLabel, placeText, widened } from "../data/places";
import { loadStretch } from "../data/stretch";
import type { Study } from "../data/study";
import { type Feature, significant } from "../data/types";
import { placeFigure } from "../figures/place-figure";
import { svgButton } from "../figures/saving";
import { offeredColourings, type Scene, sceneOf } from "../figures/scene";
import type { View } from "../view";
import { button, choice, heading, note } from "../widgets";
import { bases, describeChange, describeRegion, listed, placeTitle, reservations, whereabouts } from "../wording";
import { siteCard } from "./site-card";

const mostGenesNamed = 4;
const narrowestWindow = 20;

/** What happened at the chosen place, and in which cells. */
export async function placePanel(app: App, now: View, width: number): Promise<Child[]> {
  const { study } = app;
  const { place, window } = await locate(app, now);
  const scene = sceneOf(study, now, place, await loadStretch(study, window));
  const title = html("div", { class: "title" }, html("h2", {}, placeLabel(place)), note(extent(study, scene)));
  if (scene.sites.length === 0) {
    return [heading(title, zoomButtons(app, scene)), note(`No ${study.noun} was assayed here. Zoom out to find some.`)];
  }

  const { focus } = scene;
  const drawn = placeFigure(app, scene, width);
  const region = scene.regions.find((other) => placeText(other) === placeText(place));
  const caption = `${verdict(study, scene)} ${focus ? reservations(focus) : ""}`.trim();
  const savedTitle = focus && placeText(focus) === placeText(place) ? placeTitle(focus) : placeLabel(place);
  const allSites = study.apiUrl("/sites.tsv", { ...place });
  return [
    heading(title, zoomButtons(app, scene), svgButton(study, placeText(place), drawn, savedTitle, caption)),
    html("p", { class: "verdict" }, verdict(study, scene), caveats(scene), others(scene)),
    focus !== undefined && focus.features.length > 0 && note(`It overlaps ${listed(focus.features)}.`),
    region !== undefined && note(describeRegion(region)),
    drawn,
    html(
      "div",
      { class: "controls" },
      ...choices(app, now, scene),
      !scene.isCoarse && button(`Values at one ${study.noun}`, () => chooseFirstSite(app, scene)),
      allSites !== undefined && html("a", { href: allSites.href, download: "" }, "Sites as TSV"),
    ),
    scene.chosen >= 0 && (await siteCard(app, scene)),
  ];
}

function caveats({ focus }: Scene): Child {
  const words = focus ? reservations(focus) : "";
  return words !== "" && html("span", {}, " ", html("span", { class: "caveat" }, words));
}

function extent({ noun }: Study, { place, sites, genes, probes, focus, isCoarse }: Scene): string {
  const count = sum(sites.rowsIn(place).map((row) => sites.value("sites", row)));
  const namesIn = (features: Feature[]) =>
    distinct(features.flatMap(([start, end, name]) => (name && overlap({ ...place, start, end }, place) ? name : [])));
  const names = namesIn(genes);
  return [
    names.length > mostGenesNamed ? `${whole(names.length)} genes` : names.join(", ") || (focus && whereabouts(focus)),
    count === 1 && namesIn(probes).join(", "),
    bases(place.end - place.start),
    `${isCoarse ? "about " : ""}${counted(count, noun)}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

const changesIn = ({ changes, place }: Scene) => changes.filter((change) => overlap(change, place)).length;

function verdict(study: Study, scene: Scene): string {
  if (scene.focus) {
    const where = placeText(scene.focus) === placeText(scene.place) ? "" : `${placeLabel(scene.focus)}: `;
    return where + describeChange(scene.focus, study.noun);
  }
  const [before, after] = scene.sides.map((side) => side.cellType.name);
  const where = changesIn(scene) > 0 ? ` from ${before} to ${after}` : "";
  const bar = scene.isCoarse ? "is among the surest around here" : `here reaches ${significant}`;
  return study.hasChanges ? `No change${where} ${bar}.` : "";
}

function others(scene: Scene): Child {
  const count = changesIn(scene) - (scene.focus ? 1 : 0);
  const words = scene.isCoarse ? "Only the surest changes are drawn." : `${counted(count, "other change")} here.`;
  return count > 0 && html("span", { class: "note" }, ` ${words}`);
}

function zoomButtons({ study, view }: App, { window }: Scene): HTMLElement {
  const length = window.end - window.start;
  const zoom = (label: string, sign: string, added: number) => {
    const next = placeText(widened(window, added, study.dataset));
    return button(sign, () => view.go({ region: "", window: next }), { "aria-label": label, title: label });
  };
  const inwards = zoom("Zoom in", "+", -length / 3);
  inwards.toggleAttribute("disabled", length <= narrowestWindow);
  return html("span", { class: "joined" }, zoom("Zoom out", "−", length), inwards);
}

function choices({ study, view }: App, now: View, scene: Scene): HTMLElement[] {
  const colours = offeredColourings(study).map(([key, { label }]): [string, string] => [key, label]);
  const [before, after] = scene.sides.map((side) => side.cellType);
  const labelOf = (node: CellType) => (node === after ? `${before?.name} → ${node.name}` : branchLabel(node));
  const branches = study.cellTypes.slice(1).map((node): [string, string] => [node.name, labelOf(node)]);
  const labelled = (label: string, options: [string, string][], key: keyof View, chosen: string) =>
    html(
      "label",
      {},
      `${label} `,
      choice(label, options, chosen, (value) => view.adjust({ [key]: value })),
    );
  return [
    labelled("Colour by", colours, "colour", now.colour),
    labelled("Plot the branch", branches, "compare", scene.sides[1].cellType.name),
  ];
}

function chooseFirstSite({ view }: App, { sites, focus, place }: Scene): void {
  view.adjust({ site: sites.nameOf(sites.rowAt(focus ?? place)) });
}
