import { type Child, html } from "../shared/dom";
import { whole } from "../shared/format";
import { type Row, tsvButton } from "../shared/save";
import type { Place } from "./api";
import { placeText } from "./places";
import type { View, ViewState } from "./view";
import { button, note } from "./widgets";

export interface Column<Item> {
  readonly head: string;
  readonly title: string;
  /** What it is sorted by. Text is also what the filter searches. */
  readonly value: (item: Item) => string | number;
  readonly show?: (item: Item) => Child;
  readonly isNumber?: boolean;
}

export interface Listing<Item extends Place> {
  readonly name: string;
  readonly items: Item[];
  readonly columns: Column<Item>[];
  readonly exported: (item: Item) => Row;
}

const rowsAtOnce = 200;

// Numeric, so that chr2 comes before chr10 and position 900 before 1000.
const collator = new Intl.Collator("en", { numeric: true });

/** The rows that pass the view's filter, in its order, with their count and their export. Each leads to its place. */
export function placeTable<Item extends Place>(listing: Listing<Item>, view: ViewState): Child[] {
  const items = arrange(listing, view.now);
  const body = html("tbody", {});
  const more = button("Show more", () => extend());
  const extend = () => {
    const next = items.slice(body.rows.length, body.rows.length + rowsAtOnce);
    body.append(...next.map((item) => row(item, listing.columns, view)));
    more.hidden = body.rows.length === items.length;
  };
  extend();

  const save = tsvButton(listing.name, items.map(listing.exported));
  save.textContent = "Export TSV";
  const heads = html("tr", {}, ...listing.columns.map((column) => head(column, view)));
  return [
    html(
      "div",
      { class: "heading" },
      note(`${whole(items.length)} of ${whole(listing.items.length)}`),
      items.length > 0 && save,
    ),
    html("div", { class: "rows" }, html("table", {}, html("thead", {}, heads), body), more),
  ];
}

function arrange<Item extends Place>({ items, columns }: Listing<Item>, { filter, sort }: View): Item[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const textOf = (item: Item) =>
    columns
      .map((column) => (column.isNumber ? "" : column.value(item)))
      .join(" ")
      .toLowerCase();
  const kept = items.filter((item) => words.every((word) => textOf(item).includes(word)));
  const sorted = columns.find((column) => column.head === sort.replace(/^-/, ""));
  const sign = sort.startsWith("-") ? -1 : 1;
  const compare = (one: string | number, other: string | number) =>
    typeof one === "number" && typeof other === "number" ? one - other : collator.compare(`${one}`, `${other}`);
  return sorted ? kept.sort((one, other) => sign * compare(sorted.value(one), sorted.value(other))) : kept;
}

function head<Item>(column: Column<Item>, view: ViewState): HTMLElement {
  const up = column.head;
  const down = `-${column.head}`;
  const orders = new Map([
    [up, "ascending"],
    [down, "descending"],
  ]);
  const { sort } = view.now;

  // A click turns the order round. The first puts large numbers on top, and text from A to Z.
  const isUpNext = sort === down || (sort !== up && !column.isNumber);
  const next = isUpNext ? up : down;
  const attributes = { scope: "col", "aria-sort": orders.get(sort) ?? "none", class: column.isNumber ? "number" : "" };
  return html(
    "th",
    attributes,
    button(column.head, () => view.adjust({ sort: next }), { title: column.title }),
  );
}

function row<Item extends Place>(item: Item, columns: Column<Item>[], view: ViewState): HTMLElement {
  const cells = columns.map((column) =>
    html(
      "td",
      { class: column.isNumber ? "number" : "", title: column.isNumber ? "" : column.value(item) },
      column.show?.(item) ?? `${column.value(item)}`,
    ),
  );
  const line = html("tr", { tabindex: 0, "data-place": placeText(item) }, ...cells);
  line.addEventListener("click", () => view.goTo(placeText(item)));
  line.addEventListener("keydown", (event) => event.key === "Enter" && line.click());
  return line;
}
