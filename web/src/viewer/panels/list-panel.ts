import { type Child, html } from "../../shared/dom";
import { counted, whole } from "../../shared/format";
import { tsvButton } from "../../shared/save";
import { type App, locate } from "../app";
import { branchLabel } from "../data/lineage";
import { placeText } from "../data/places";
import { loadStretch } from "../data/stretch";
import type { Top } from "../data/types";
import { atPlace, hasPlace, type View } from "../view";
import { button, choice, heading, latestInto, note, replace } from "../widgets";
import { type Entry, type ListName, listOf, loadEntries, orders, tsvRows } from "./listings";

const rowsAtOnce = 60;

// Numeric, so that chr2 comes before chr10 and position 900 before 1000.
const collator = new Intl.Collator("en", { numeric: true });

const directions: [string, string][] = [
  ["", "Gains and losses"],
  ["gain", "Gains"],
  ["loss", "Losses"],
];

/** The changes or the paper's regions, as a list to choose from and to step through. */
export class ListPanel {
  readonly element: HTMLElement;
  private entries: Promise<Entry[]> = Promise.resolve([]);
  private rows = html("ol", {});
  private showUpTo = (_count: number) => {};
  /** The row that was last chosen, since two rows can have one place. */
  private chosen = -1;

  constructor(private readonly app: App) {
    const { study, view } = app;
    const controls = html("div", { class: "choices" });
    const results = html("div", { class: "results" });
    const filter = html("input", { type: "search", placeholder: "Gene, chromosome, branch", "aria-label": "Filter" });
    filter.addEventListener("input", () => view.adjust({ filter: filter.value }));
    this.element = html("aside", { "aria-label": "Findings" }, controls, filter, results);

    const show = latestInto(results);
    view.watch(["list", "branch", "direction", "sort"], (now) => replace(controls, this.controls(now)));
    view.watch(["list", "branch", "direction", "sort", "filter"], async (now) => {
      filter.value = now.filter;
      const found = loadEntries(study, now);
      const entries = found.then((top) => arrange(top.rows, now)).catch(() => []);
      this.entries = entries;
      const draw = async () => {
        const [top, kept] = await Promise.all([found, entries]);
        return entries === this.entries ? this.results(listOf(study, now), top, kept) : [];
      };
      await show(draw());
      this.markChosen();
    });
    view.watch(["region", "window"], () => this.markChosen());
  }

  /** Goes to the next row, or with -1 to the one before. */
  async step(by: 1 | -1): Promise<void> {
    const { view } = this.app;
    const entries = await this.entries;
    const isInList = this.indexOf(entries) >= 0;
    const next = isInList ? this.indexOf(entries) + by : Math.max(0, this.chosen);
    const entry = entries[next] ?? (isInList ? undefined : entries[0]);
    if (entry) {
      this.chosen = entries.indexOf(entry);
      // Holding a key down must not fill the history.
      view[hasPlace(view.now) ? "adjust" : "go"](atPlace(placeText(entry.place)));
      this.prefetch(entries[next + by]);
    }
  }

  private indexOf(entries: Entry[]): number {
    const { region } = this.app.view.now;
    const isChosen = (entry: Entry | undefined) => entry !== undefined && placeText(entry.place) === region;
    return isChosen(entries[this.chosen]) ? this.chosen : entries.findIndex(isChosen);
  }

  private async prefetch(entry: Entry | undefined): Promise<void> {
    if (entry) {
      const { window } = await locate(this.app, { region: placeText(entry.place), window: "" });
      // The panel of the place reports a failure, if the user does go there.
      await loadStretch(this.app.study, window).catch(() => {});
    }
  }

  private async markChosen(): Promise<void> {
    const index = this.indexOf(await this.entries);
    this.showUpTo(index + 2);
    this.rows.querySelector("[aria-current]")?.removeAttribute("aria-current");
    const link = this.rows.children[index]?.querySelector("a");
    if (!link) {
      return;
    }

    this.chosen = index;
    link.setAttribute("aria-current", "true");
    if (this.rows.contains(document.activeElement)) {
      link.focus({ preventScroll: true });
    }
    // On a phone the list is under the figure, which must stay in sight.
    if (getComputedStyle(this.element).order !== "0") {
      link.scrollIntoView({ block: "nearest" });
    }
  }

  private controls(now: View): Child[] {
    const { study, view } = this.app;
    const { dataset } = study;
    const list = listOf(study, now);
    const tab = (name: ListName, label: string, count: number) => {
      const pressed = { "aria-pressed": `${name === list}` };
      const control = button(`${label} `, () => view.adjust({ list: name, sort: "" }), pressed);
      control.append(html("small", {}, whole(count)));
      return control;
    };
    const branches = study.cellTypes.slice(1).map((node): [string, string] => [node.name, branchLabel(node)]);
    const select = (label: string, options: [string, string][], key: keyof View) =>
      choice(label, options, now[key], (value) => view.adjust({ [key]: value }));
    return [
      (dataset.regions > 0 || dataset.changes === null) &&
        html(
          "div",
          { class: "joined tabs" },
          dataset.changes !== null && tab("changes", "Changes", dataset.changes),
          tab("dynamic", "Dynamic regions", dataset.dynamicRegions),
          tab("dense", "All dense", dataset.regions),
        ),
      list === "changes" && select("Branch", [["", "Every branch"], ...branches], "branch"),
      list === "changes" && select("Direction", directions, "direction"),
      select("Order", orders(list), "sort"),
    ];
  }

  private results(list: ListName, top: Top<Entry>, entries: Entry[]): Child[] {
    const { study, view } = this.app;
    const table = list === "changes" ? "changes" : "regions";
    const rows = html("ol", {});
    const more = button("Show more", () => showUpTo(rows.children.length + rowsAtOnce));
    const showUpTo = (count: number) => {
      for (const entry of entries.slice(rows.children.length, count)) {
        const place = placeText(entry.place);
        rows.append(html("li", {}, view.link(atPlace(place), { "data-place": place }, ...entry.draw())));
      }
      more.hidden = rows.children.length === entries.length;
    };
    showUpTo(rowsAtOnce);
    Object.assign(this, { rows, showUpTo, chosen: -1 });

    const save = tsvButton(table, () => tsvRows(entries));
    save.textContent = "Export TSV";
    const all = counted(top.rows.length, list === "changes" ? "place" : "region");
    const download = html("a", { href: study.tableUrl(table), download: "" }, "Download the whole table");
    return [
      heading(
        note(entries.length < top.rows.length ? `${whole(entries.length)} of ${all}` : all),
        entries.length > 0 && save,
      ),
      top.hasMore && note(`Only the top ${whole(top.rows.length)} are listed, sorted and filtered. `, download, "."),
      html("div", { class: "rows" }, rows, more),
    ];
  }
}

function arrange(entries: Entry[], { filter, sort }: View): Entry[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const kept = entries.filter((entry) => words.every((word) => entry.words.toLowerCase().includes(word)));
  const key = sort.replace(/^-/, "");
  const sign = sort.startsWith("-") ? -1 : 1;
  const compare = (one: string | number = "", other: string | number = "") =>
    typeof one === "number" && typeof other === "number" ? one - other : collator.compare(`${one}`, `${other}`);
  return key ? kept.sort((one, other) => sign * compare(one.keys[key], other.keys[key])) : kept;
}
