import { explainCaveats } from "../../shared/caveats";
import { type Child, html } from "../../shared/dom";
import { counted, fixed, percent, signed, whole } from "../../shared/format";
import { distinct } from "../../shared/lists";
import { changeColours } from "../../shared/palette";
import type { App } from "../app";
import { branchLabel, type CellType } from "../data/lineage";
import { type Change, type ChangedPlace, significant, type Top } from "../data/types";
import { changeSpread } from "../figures/change-spread";
import { figure } from "../figures/drawing";
import { lineageBars } from "../figures/lineage-bars";
import { svgButton } from "../figures/saving";
import { heading, note, warning } from "../widgets";
import { arrows } from "../wording";
import { enrichment } from "./enrichment";

const treeHeight = 230;
const mostTreeRows = 24;

/** One branch: how much it changes, how far to trust that, and what its changes have in common. */
export async function branchPanel(app: App, child: CellType, width: number): Promise<Child[]> {
  const { study } = app;
  const top = study.hasChanges ? await study.pieces.get<Top<ChangedPlace>>(`changes-${child.number}`) : undefined;
  const changes = top?.rows.map(([change]) => change) ?? [];
  const among = top?.hasMore ? `the ${whole(changes.length)} surest` : `the ${whole(changes.length)}`;
  const title = branchLabel(child);
  const spread = figure(`Changes along the genome from ${title}`, width, changeSpread(app, changes, width));
  const caption = `The change of level at each of ${among} changes with ${significant}, by chromosome.`;
  const tree = figure("The branch in the lineage", width, lineageBars(app, width, treeHeight, mostTreeRows, child));
  return [
    heading(html("h2", {}, title)),
    facts(child),
    ...doubts(child, changes, among).map((doubt) => warning(doubt)),
    ...(changes.length > 0 ? await enrichment(study, child) : []),
    study.hasChanges && changes.length === 0 && note(`No change on this branch reaches ${significant}.`),
    changes.length > 0 &&
      heading(html("h3", {}, "Along the genome"), svgButton(study, child.name, spread, title, caption)),
    changes.length > 0 && note(caption),
    changes.length > 0 && spread,
    heading(html("h3", {}, "Beside the other branches")),
    tree,
  ];
}

function facts({ branch, samples }: CellType): HTMLElement {
  const fact = (name: string, value: string, colour = "inherit") =>
    html("div", {}, html("dt", {}, name), html("dd", { style: `color:${colour}` }, value));
  const { gains = null, losses = null, globalDelta = null, support = null, length = null } = branch ?? {};
  return html(
    "dl",
    { class: "facts" },
    gains !== null && fact("gains", `${arrows.gain} ${whole(gains)}`, changeColours.gain),
    losses !== null && fact("losses", `${arrows.loss} ${whole(losses)}`, changeColours.loss),
    globalDelta !== null && fact("genome-wide shift", signed(globalDelta, 3)),
    fact("branch length", fixed(length, 2)),
    support !== null && fact("support", percent(support, 0)),
    fact(samples.length === 1 ? "sample" : "samples", whole(samples.length)),
  );
}

function doubts(child: CellType, changes: Change[], among: string): string[] {
  const sisters = child.branch?.sharesAncestorWith ?? [];
  const shared = `It changes together with ${sisters.join(", ")}, as if the tree lacked an ancestor of theirs.`;
  const caveats = distinct(changes.flatMap((change) => change.caveat)).map((caveat) => {
    const count = changes.filter((change) => change.caveat.includes(caveat)).length;
    const share = count === changes.length ? "every change listed" : `${counted(count, "change")} of ${among}`;
    return `For ${share}: ${explainCaveats([caveat])}`;
  });
  return [...child.doubts, ...(sisters.length > 0 ? [shared] : []), ...caveats];
}
