import { explainCaveats } from "../../shared/caveats";
import { type Child, html } from "../../shared/dom";
import { fixed, whole } from "../../shared/format";
import { distinct } from "../../shared/lists";
import { changeColours } from "../../shared/palette";
import type { CellType } from "../data/lineage";
import type { Study } from "../data/study";
import { type Direction, type Enrichment, significant, significantQ, type Top } from "../data/types";
import { heading, note, warning } from "../widgets";
import { arrows, listed, qValue } from "../wording";

const plurals = { loss: "Losses", gain: "Gains" };

/** What a branch's gains and losses have in common, if the build was given sets to test. */
export async function enrichment(study: Study, child: CellType): Promise<Child[]> {
  const counts = { loss: child.branch?.losses, gain: child.branch?.gains };
  const directions = (["loss", "gain"] as const)
    .filter((direction) => counts[direction])
    .sort((one, other) => (counts[other] ?? 0) - (counts[one] ?? 0));
  if (study.dataset.collections.length === 0) {
    return [];
  }

  const parts = directions.map(async (direction) => {
    const { rows } = await study.pieces.get<Top<Enrichment>>(`enrichment-${child.number}${direction}`);
    return ofDirection(direction, rows);
  });
  const all = html("a", { href: study.tableUrl("enrichment"), download: "" }, "All sets as TSV");
  return [heading(html("h3", {}, "What they have in common"), all), ...(await Promise.all(parts)).flat()];
}

function ofDirection(direction: Direction, rows: Enrichment[]): Child[] {
  const sets = rows.filter((row) => (row.qValue ?? 1) <= significantQ);
  if (sets.length === 0) {
    const status = rows[0]?.status ?? "not tested";
    const outcome = status.startsWith("not tested") ? `were ${status}` : `are enriched for no set at ${significant}`;
    const best = rows[0]?.set ? ` The nearest is ${rows[0].set}, at q = ${qValue(rows[0].qValue ?? 1)}.` : "";
    return [note(`${plurals[direction]} ${outcome}.${best}`)];
  }

  const mostFold = Math.max(...sets.map((set) => set.fold ?? 0));
  const heads = [`${arrows[direction]} ${plurals[direction]} are enriched for`, "hits / expected", "fold", "q"];
  const lines = sets.map((set) => {
    const style = `width:${(70 * (set.fold ?? 0)) / mostFold}px;background:${changeColours[direction]}`;
    const cells: Child[][] = [
      [set.set, " ", html("small", { class: "note" }, listed(set.genes) || set.collection)],
      [`${whole(set.hits)} / ${fixed(set.expected, 1)}`],
      [html("i", { class: "bar", style }), fixed(set.fold, 1)],
      [qValue(set.qValue ?? 1)],
    ];
    return html("tr", {}, ...cells.map((cell) => html("td", {}, ...cell)));
  });
  const head = html("thead", {}, html("tr", {}, ...heads.map((text) => html("th", { scope: "col" }, text))));
  const caveats = distinct(sets.flatMap((set) => set.caveat));
  return [
    html("table", { class: "sets" }, head, html("tbody", {}, ...lines)),
    caveats.length > 0 && warning(`For most of the changes behind a set here: ${explainCaveats(caveats)}`),
  ];
}
