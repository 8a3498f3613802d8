import { type Child, html } from "../../shared/dom";
import { counted, sum, whole } from "../../shared/format";
import type { App } from "../app";
import { branchLabel } from "../data/lineage";
import { placeText } from "../data/places";
import type { Study } from "../data/study";
import { significant } from "../data/types";
import { amountsOf } from "../figures/branch-amounts";
import { figure } from "../figures/drawing";
import { lineageBars } from "../figures/lineage-bars";
import { lineageMap } from "../figures/lineage-map";
import { svgButton } from "../figures/saving";
import { atBranch, atPlace, type View } from "../view";
import { choice, heading, note, warning } from "../widgets";
import { describeChange, placeTitle, reservations } from "../wording";

// A larger tree is folded to about a screenful.
const mostUnfolded = 80;
const foldedRows = 38;
const mostDoubtsShown = 3;

// What the header, the heading and the legend take of the screen's height.
const heightAround = 250;

/** The first screen: where in the lineage the methylome is remodelled. */
export function studyPanel(app: App, now: View, width: number): Child[] {
  const { study, view } = app;
  const height = Math.max(360, innerHeight - heightAround);
  const mostRows = study.cellTypes.length > mostUnfolded ? foldedRows : mostUnfolded;
  const map = lineageMap(app, width, height);
  const block = map && now.layout !== "bars" ? map : lineageBars(app, width, height, mostRows);
  const title = study.hasChanges ? "Gains and losses of methylation on each branch" : "Change along the lineage";
  const drawn = figure(title, width, block);
  const layouts: [string, string][] = [
    ["", "As a tree"],
    ["bars", "As bars"],
  ];
  const [strongest] = study.strongest ?? [];
  return [
    heading(
      html("h2", {}, title),
      map !== undefined && choice("Layout", layouts, now.layout, (layout) => view.adjust({ layout })),
      svgButton(study, "lineage", drawn, title, totals(study)),
    ),
    note(`${totals(study)} `, ...busiest(app), "Choose a branch to see it."),
    strongest !== undefined &&
      note(
        "The strongest change: ",
        view.link({ ...atPlace(placeText(strongest)), compare: strongest.branch }, {}, placeTitle(strongest)),
        `. ${describeChange(strongest, study.noun)} ${reservations(strongest)}`,
      ),
    drawn,
    ...doubts(study),
  ];
}

function totals({ dataset, cellTypes }: Study): string {
  const gains = sum(cellTypes.map((node) => node.branch?.gains ?? 0));
  const losses = sum(cellTypes.map((node) => node.branch?.losses ?? 0));
  return dataset.changes === null
    ? "This dataset has no count model, so branches are sized by their length in the paper's model."
    : `${counted(gains, "gain")} and ${whole(losses)} ${losses === 1 ? "loss" : "losses"} at ${significant}.`;
}

function busiest({ study, view }: App): Child[] {
  const amounts = study.cellTypes.map((node) => sum(amountsOf(study).map((amount) => amount.of(node))));
  const most = study.cellTypes[amounts.indexOf(Math.max(...amounts))];
  return most?.parent ? [view.link(atBranch(most.name), {}, branchLabel(most)), " changes most. "] : [];
}

function doubts({ cellTypes }: Study): Child[] {
  const all = cellTypes.flatMap((node) => node.doubts).map((doubt) => warning(doubt));
  const more = all.splice(mostDoubtsShown);
  return [...all, more.length > 0 && html("details", {}, html("summary", {}, `${more.length} more doubts`), ...more)];
}
