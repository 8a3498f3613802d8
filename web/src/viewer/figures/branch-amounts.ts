// What the two figures of the whole lineage share.
import { fixed, whole } from "../../shared/format";
import { changeColours } from "../../shared/palette";
import type { App } from "../app";
import { branchLabel, type CellType } from "../data/lineage";
import type { Study } from "../data/study";
import { significant } from "../data/types";
import { atBranch } from "../view";
import { type Block, line, lineColour, muted, warningSign } from "./drawing";
import { colourKey, legend, wordsKey } from "./legend";
import { doubtedLine } from "./row-tree";

/** One of the two amounts that a branch is drawn with. */
export interface Amount {
  readonly name: string;
  readonly colour: string;
  of(cellType: CellType): number;
  show(amount: number): string;
}

const gains: Amount = { name: "gains", colour: changeColours.gain, of: (node) => node.branch?.gains ?? 0, show: whole };

const losses: Amount = {
  name: "losses",
  colour: changeColours.loss,
  of: (node) => node.branch?.losses ?? 0,
  show: whole,
};

const length: Amount = {
  name: "branch length",
  colour: muted,
  of: (node) => node.branch?.length ?? 0,
  show: (amount) => fixed(amount, 2),
};

/** Without the count model, the paper's branch lengths say where the methylome is remodelled. */
export const amountsOf = (study: Study) => (study.hasChanges ? [gains, losses] : [length]);

export function branchLink({ study, view }: App, child: CellType, ...marks: SVGElement[]): SVGElement {
  const amounts = amountsOf(study).map((amount) => `${amount.name} ${amount.show(amount.of(child))}`);
  const label = [`${branchLabel(child)}: ${amounts.join(", ")}.`, ...child.doubts].join("\n");
  return view.svgLink(atBranch(child.name), label, ...marks);
}

export function lineageLegend({ cellTypes, hasChanges }: Study, width: number, isFoldable: boolean): Block {
  const dashes = line("M0,0H20", lineColour, { ...doubtedLine, "stroke-width": 1.5 });
  const isDoubted = cellTypes.some((node) => node.branch?.betterParent);
  const hasDoubts = cellTypes.some((node) => node.doubts.length > 0);
  return legend(width, [
    hasChanges && colourKey("gains of methylation", gains.colour),
    hasChanges && colourKey(`losses, both at ${significant}`, losses.colour),
    !hasChanges && colourKey("branch length, in expected changes of state", length.colour),
    isDoubted && { label: "doubted branch", width: 20, marks: [dashes] },
    hasDoubts && { label: "a doubt about its samples or its branch", width: 13, marks: [warningSign(6.5, 0)] },
    cellTypes.some((node) => node.samples.length === 0) && wordsKey("italic: not sampled"),
    isFoldable && wordsKey("+n: a folded clade, with the sums of its branches"),
  ]);
}
