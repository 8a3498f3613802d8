import { html } from "./dom";

/** One line of a TSV file, by column name. */
export type Row = Record<string, string | number | boolean | null>;

export const isSimulated = () => document.body.classList.contains("simulated");

/** @param rows As a function, they are only made if the button is pressed. */
export function tsvButton(name: string, rows: Row[] | (() => Row[])): HTMLElement {
  return saveButton(name, "tsv", "text/tab-separated-values", () => {
    const saved = Array.isArray(rows) ? rows : rows();
    const lines = [Object.keys(saved[0] ?? {}), ...saved.map((row) => Object.values(row).map(tsvCell))];
    return lines.map((cells) => `${cells.join("\t")}\n`).join("");
  });
}

// A leading apostrophe keeps a spreadsheet from taking a name for a formula, or for the start of a quoted field.
function tsvCell(value: Row[string]): string {
  if (typeof value === "string") {
    return value.replace(/[\t\r\n]/g, " ").replace(/^(?=\s*[=+\-@"])/, "'");
  }
  return value === null || Number.isNaN(value) ? "NA" : `${value}`;
}

export function saveButton(name: string, extension: string, type: string, content: () => string): HTMLElement {
  const label = extension.toUpperCase();
  const button = html("button", { type: "button", title: `Save as ${label}` }, label);
  button.addEventListener("click", () => {
    const href = URL.createObjectURL(new Blob([content()], { type }));
    html("a", { href, download: `${isSimulated() ? "simulated-" : ""}${name}.${extension}` }).click();
    URL.revokeObjectURL(href);
  });
  return button;
}
