import { isSimulated, type Row, saveButton, tsvButton } from "../shared/save";
import { type Child, html, svg } from "./dom";

export type { Row };

/** A figure that can be saved as SVG, and its numbers as TSV. */
export function figure(name: string, title: string, caption: string, drawing: SVGSVGElement, rows: Row[]): HTMLElement {
  drawing.setAttribute("role", "img");
  drawing.setAttribute("aria-label", title);
  return exhibit(name, title, caption, drawing, [
    saveButton(name, "svg", "image/svg+xml", () => standalone(drawing)),
    tsvButton(name, rows),
  ]);
}

/**
 * A table that shows each row through the given columns, and saves it in full.
 * @param left The heads of the columns of text, which are aligned left.
 */
export function table<Shown extends Row>(
  name: string,
  title: string,
  caption: string,
  rows: Shown[],
  columns: Record<string, ((row: Shown) => Child) | false>,
  left: string[] = [],
): HTMLElement {
  const shown = Object.entries(columns).flatMap(([head, cell], column) =>
    cell ? [{ head, cell, class: column === 0 || left.includes(head) ? "text" : "number" }] : [],
  );
  const heads = shown.map((column) => html("th", { scope: "col", class: column.class }, column.head));
  const cellsOf = (row: Shown) => shown.map((column) => html("td", { class: column.class }, column.cell(row)));
  const lines = rows.map((row) => html("tr", {}, ...cellsOf(row)));
  const content = html("table", {}, html("thead", {}, html("tr", {}, ...heads)), html("tbody", {}, ...lines));
  return exhibit(name, title, caption, content, [tsvButton(name, rows)]);
}

export const sideBySide = (...exhibits: Child[]) => html("div", { class: "pair" }, ...exhibits);

function exhibit(name: string, title: string, caption: string, content: Element, buttons: HTMLElement[]): HTMLElement {
  return html(
    "figure",
    { id: name },
    html("div", { class: "heading" }, html("h3", {}, title), ...buttons),
    html("div", { class: "content", tabindex: 0 }, content),
    html("figcaption", {}, caption),
  );
}

function standalone(drawing: SVGSVGElement): string {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  if (isSimulated()) {
    const { width, height } = drawing.viewBox.baseVal;
    copy.setAttribute("viewBox", `0 0 ${width} ${height + 16}`);
    copy.setAttribute("height", `${height + 16}`);
    copy.append(svg("text", { x: 2, y: height + 12, "font-weight": "bold" }, "SIMULATED DATA"));
  }
  return new XMLSerializer().serializeToString(copy);
}
