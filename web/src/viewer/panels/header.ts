import { html } from "../../shared/dom";
import { counted } from "../../shared/format";
import { distinct } from "../../shared/lists";
import { type App, locate } from "../app";
import { browserLinks } from "../browser-links";
import { branchLabel } from "../data/lineage";
import { placeText } from "../data/places";
import { atBranch, atPlace, hasPlace } from "../view";
import { button, note, replace } from "../widgets";

export function header(app: App): HTMLElement {
  const { study, view } = app;
  const { dataset } = study;
  const size = `${counted(dataset.sites, study.noun)} · ${counted(study.cellTypes.length, "cell type")}`;
  return html(
    "header",
    {},
    html("h1", {}, view.link(atBranch(""), {}, dataset.name)),
    dataset.simulated && html("span", { class: "badge" }, "simulated data"),
    html("span", { class: "note" }, `${size} · ${dataset.genome}`),
    searchBox(app),
    dataset.reportPath !== "" && html("a", { href: dataset.reportPath }, "Report"),
    hubMenu(app),
  );
}

/** The way back up from a place to its branch and to the study, and the way on through the list. */
export function trail({ study, view }: App, step: (by: 1 | -1) => void): HTMLElement {
  const way = html("span", {});
  const stepper = (label: string, by: 1 | -1) => button(label, () => step(by), { title: "Also with the arrow keys" });
  const steppers = html("span", { class: "joined" }, stepper("← Previous", -1), stepper("Next →", 1));
  const nav = html("nav", { class: "trail", "aria-label": "Where you are" }, way, steppers);
  view.watch(["branch", "region", "window"], (now) => {
    const branch = study.named(now.branch);
    const toBranch = branch?.parent && hasPlace(now) && view.link(atPlace(""), {}, branchLabel(branch));
    nav.hidden = !branch?.parent && !hasPlace(now);
    replace(way, [view.link(atBranch(""), {}, "Lineage"), " › ", ...(toBranch ? [toBranch, " › "] : [])]);
  });
  return nav;
}

function searchBox({ study, view }: App): HTMLElement {
  const label = "Gene, region or position";
  const attributes = { type: "search", list: "names", placeholder: label, "aria-label": label, autocomplete: "off" };
  const input = html("input", attributes);
  const names = html("datalist", { id: "names" });
  input.addEventListener("input", async () => {
    const typed = input.value;
    const matches = typed.trim() ? await study.search(typed.trim()).catch(() => []) : [];
    if (input.value === typed) {
      const found = distinct(matches.map((match) => match.name));
      names.replaceChildren(...found.map((value) => html("option", { value })));
    }
  });
  const form = html("form", { role: "search", class: "joined" }, input, html("button", {}, "Go"));
  form.prepend(names);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    view.go(atPlace(input.value.trim()));
  });
  return form;
}

function hubMenu(app: App): HTMLElement {
  const { study, view } = app;
  const content = html("div", { class: "card" });
  const menu = html("details", { class: "menu" }, html("summary", {}, "Hub, UCSC and IGV"), content);
  menu.addEventListener("toggle", async () => {
    const located = hasPlace(view.now) ? await locate(app, view.now).catch(() => undefined) : undefined;
    const hub = study.fileUrl("hub.txt");
    replace(content, [
      html("p", { class: "actions" }, ...browserLinks(study, located && placeText(located.window))),
      html("p", {}, "Hub URL: ", html("a", { class: "url", href: hub }, hub)),
      note("UCSC can only open a hub that is on the internet. IGV must be running."),
      !study.facts.isStatic && html("a", { href: "../" }, "All datasets, their tracks and the API"),
    ]);
  });
  document.addEventListener("click", (event) => menu.contains(event.target as Node) || menu.removeAttribute("open"));
  menu.addEventListener("keydown", (event) => event.key === "Escape" && menu.removeAttribute("open"));
  return menu;
}
