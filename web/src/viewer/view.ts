import { type Child, html, svg } from "../shared/dom";

/** All that a link must hold to show the same thing to someone else. An empty value is the default. */
const keys = [
  // The chosen place, or else the exact window that the genome view was moved to.
  "region",
  "window",
  // The 1-based position of the chosen CpG's C.
  "site",
  // The branch whose two sides are plotted.
  "compare",
  "colour",
  "tracks",
  "layout",
  // Clades, by the numbers of their tops, that the user has closed or opened.
  "fold",
  "unfold",
  "list",
  "filter",
  "sort",
  "branch",
  "direction",
] as const;

export type View = Record<(typeof keys)[number], string>;

export const atPlace = (region: string): Partial<View> => ({ region, window: "", site: "", compare: "" });

export const atBranch = (branch: string): Partial<View> => ({ ...atPlace(""), branch, list: "", filter: "", sort: "" });

export const hasPlace = (view: View) => view.region !== "" || view.window !== "";

/** The view lives in the URL alone, so the back button and a shared link work alike. */
export class ViewState {
  private readonly listeners: (() => void)[] = [];

  constructor() {
    addEventListener("popstate", () => this.notify());
  }

  get now(): View {
    const query = new URLSearchParams(location.search);
    return Object.fromEntries(keys.map((key) => [key, query.get(key) ?? ""])) as View;
  }

  /** A move, which the back button undoes. */
  go(changes: Partial<View>): void {
    history.pushState(null, "", this.urlWith(changes));
    this.notify();
  }

  adjust(changes: Partial<View>): void {
    history.replaceState(null, "", this.urlWith(changes));
    this.notify();
  }

  link(changes: Partial<View>, attributes: Record<string, string>, ...children: Child[]): HTMLElement {
    return this.leading(html("a", attributes, ...children), changes);
  }

  /** A link inside a figure. */
  svgLink(changes: Partial<View>, label: string, ...children: Child[]): SVGElement {
    return this.leading(svg("a", {}, svg("title", {}, label), ...children), changes);
  }

  /** Calls back now, and whenever one of these keys changes. */
  watch(watched: (keyof View)[], react: (view: View) => void): void {
    let seen: string | undefined;
    const listener = () => {
      const view = this.now;
      const values = JSON.stringify(watched.map((key) => view[key]));
      if (values !== seen) {
        seen = values;
        react(view);
      }
    };
    this.listeners.push(listener);
    listener();
  }

  private leading<Link extends HTMLElement | SVGElement>(link: Link, changes: Partial<View>): Link {
    link.setAttribute("href", this.urlWith(changes));
    link.addEventListener("click", (event) => {
      const { ctrlKey, metaKey, shiftKey } = event as MouseEvent;
      if (!ctrlKey && !metaKey && !shiftKey) {
        event.preventDefault();
        this.go(changes);
      }
    });
    return link;
  }

  private urlWith(changes: Partial<View>): string {
    const given = Object.entries({ ...this.now, ...changes }).filter(([, value]) => value);
    return `?${new URLSearchParams(given).toString().replaceAll("%3A", ":")}`;
  }

  private notify(): void {
    for (const listener of this.listeners) {
      listener();
    }
  }
}
