import { type Child, html } from "../shared/dom";

export const problem = (error: unknown) =>
  html("p", { class: "problem", role: "alert" }, error instanceof Error ? error.message : `${error}`);

export const note = (...children: Child[]) => html("p", { class: "note" }, ...children);

export function button(label: string, onClick: () => void, attributes: Record<string, string> = {}): HTMLElement {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", onClick);
  return element;
}

/** Options are pairs of value and label. */
export function choice(label: string, options: [string, string][], chosen: string, onChange: (value: string) => void) {
  const items = options.map(([value, text]) => html("option", { value }, text));
  const select = html("select", { "aria-label": label }, ...items);
  const chosenIndex = options.findIndex(([value]) => value === chosen);
  select.selectedIndex = Math.max(0, chosenIndex);
  select.addEventListener("change", () => onChange(select.value));
  return select;
}

export function swatch(colour: string, label: string, mark = ""): HTMLElement {
  return html("span", { class: "key" }, html("i", { style: `background:${colour}` }, mark), label);
}

/** Shows what a request gives, or its error, unless a later request has begun meanwhile. */
export function latestInto(target: HTMLElement): (content: Promise<Child[]>) => Promise<void> {
  let latest: Promise<Child[]> | undefined;
  return async (content) => {
    latest = content;
    target.setAttribute("aria-busy", "true");
    const children = await content.catch((error) => [problem(error)]);
    if (latest === content) {
      target.replaceChildren(...children.map((child) => child || ""));
      target.removeAttribute("aria-busy");
    }
  };
}

export const qValue = (q: number) => (q < 0.001 ? q.toExponential(0) : q.toPrecision(2)).replace("-", "−");
