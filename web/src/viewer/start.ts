import { type Child, html } from "../shared/dom";
import type { App } from "./app";
import { Study } from "./data/study";
import { branchPanel } from "./panels/branch-panel";
import { genomePanel } from "./panels/genome-panel";
import { header, trail } from "./panels/header";
import { ListPanel } from "./panels/list-panel";
import { placePanel } from "./panels/place-panel";
import { studyPanel } from "./panels/study-panel";
import { hasPlace, type View, ViewState } from "./view";
import { latestInto, problem } from "./widgets";

export async function startViewer(): Promise<void> {
  const study = await Study.open(new URL(".", location.href));
  const { dataset } = study;
  const app: App = { study, view: new ViewState() };
  document.title = `${dataset.name}${dataset.simulated ? " (simulated)" : ""} · PhyloEpi.Tracks`;
  document.body.classList.toggle("simulated", dataset.simulated);

  const list = new ListPanel(app);
  const detail = html("div", { id: "detail", tabindex: -1 });
  const main = html(
    "main",
    {},
    ...dataset.warnings.map((text) => problem(`Warning: ${text}`)),
    html(
      "section",
      { class: "card" },
      trail(app, (by) => list.step(by)),
      detail,
    ),
    genomePanel(app),
  );
  document.body.append(header(app), main, list.element);
  keepDrawn(app, detail);
  app.view.watch(["region", "branch"], () => {
    main.scrollTo(0, 0);
    scrollTo(0, 0);
  });
  addEventListener("keydown", (event) => stepOnArrows(event, list));
}

/** Figures are drawn to the pixel, so a new width draws them anew. */
function keepDrawn(app: App, detail: HTMLElement): void {
  const show = latestInto(detail);
  let width = 0;
  const draw = async () => {
    width = detail.clientWidth;
    const hadCard = detail.querySelector(".site-card") !== null;
    await show(stepOf(app, app.view.now, width));
    if (!hadCard) {
      detail.querySelector(".site-card .heading")?.scrollIntoView({ block: "center", behavior: "smooth" });
    }
  };
  app.view.watch(["region", "window", "site", "compare", "colour", "layout", "fold", "unfold", "branch"], draw);
  new ResizeObserver(() => detail.clientWidth !== width && requestAnimationFrame(draw)).observe(detail);
}

/** The three steps: the study, a branch, a place. */
async function stepOf(app: App, now: View, width: number): Promise<Child[]> {
  const branch = app.study.named(now.branch);
  if (hasPlace(now)) {
    return placePanel(app, now, width);
  }
  if (branch?.parent) {
    return branchPanel(app, branch, width);
  }
  return [now.branch !== "" && problem(`There is no branch “${now.branch}”.`), ...studyPanel(app, now, width)];
}

/** Left and right step through the list from anywhere; up and down only within it, since they also scroll. */
function stepOnArrows(event: KeyboardEvent, list: ListPanel): void {
  const from = event.target as Element;
  const inList = from.closest(".rows") ? { ArrowDown: 1, ArrowUp: -1 } : {};
  const by = ({ ArrowRight: 1, ArrowLeft: -1, ...inList } as Record<string, 1 | -1>)[event.key];
  const hasOwnUse = from.closest("input, select, #genome, .scrolls") || event.altKey || event.ctrlKey || event.metaKey;
  if (by && !hasOwnUse) {
    event.preventDefault();
    list.step(by);
  }
}
