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

export function swatch(colour: string, label: string): HTMLElement {
  return html("span", { class: "key" }, html("i", { style: `background:${colour}` }), label);
}

export const warning = (...children: Child[]) => html("p", { class: "warning" }, ...children);

export const heading = (title: Child, ...controls: Child[]) => html("div", { class: "heading" }, title, ...controls);

/** Redraws an element, and gives the keyboard back to the control that had it. */
export function replace(target: HTMLElement, children: Child[]): void {
  const nameOf = (control: Element) => control.getAttribute("aria-label") ?? control.textContent;
  const focused = target.contains(document.activeElement) ? document.activeElement : null;
  target.replaceChildren(...children.map((child) => child || ""));
  if (focused) {
    const controls = [...target.querySelectorAll<HTMLElement>("a, button, select")];
    (controls.find((control) => nameOf(control) === nameOf(focused)) ?? target).focus({ preventScroll: true });
  }
}

/** Shows what a request gives, or its error, unless a later request has begun meanwhile. */
export function latestInto(target: HTMLElement): (content: Promise<Child[]>) => Promise<void> {
  let latest: Promise<Child[]> | undefined;
  return async (content) => {
    latest = content;
    target.setAttribute("aria-busy", "true");
    const children = await content.catch((error) => [problem(error)]);
    if (latest === content) {
      replace(target, children);
      target.removeAttribute("aria-busy");
    }
  };
}
