import { ancestorsOf, type CellType, nearestSampled } from "../data/lineage";
import { overlap } from "../data/places";
import { mean } from "../data/sites";
import type { Stretch } from "../data/stretch";
import type { Study } from "../data/study";
import type { Change, Place } from "../data/types";
import type { View } from "../view";
import { type Colouring, colourings } from "./colouring";

/** One end of a branch, or of a gradual change's path. */
export interface Side {
  readonly cellType: CellType;
  /** Whose samples stand for it: itself, unless it has none. */
  readonly sampled: CellType[];
  readonly colour: string;
}

/** What the figure of a place shows, once the view's blanks are filled in. */
export interface Scene extends Stretch {
  readonly place: Place;
  /** The change that the figure is about, if there is one. */
  readonly focus: Change | undefined;
  readonly sides: [before: Side, after: Side];
  readonly colouring: Colouring;
  /** The row of the chosen site, or -1. */
  readonly chosen: number;
}

// Not the colours of gain and loss: these two tell cell types apart, also in grey.
const sideColours = { before: "#3d4957", after: "#e07000" };

export function offeredColourings(study: Study): [string, Colouring][] {
  return Object.entries(colourings).filter(([key]) => key !== "estimate" || study.hasChanges);
}

export function sceneOf(study: Study, view: View, place: Place, stretch: Stretch): Scene {
  const focus = focusOf(view, place, stretch.changes);
  const asked = study.named(view.compare) ?? study.named(focus?.branch ?? view.branch);
  const after = asked?.parent ? asked : mostChanged(study, place, stretch);
  const before = study.named(focus?.since ?? "") ?? after.parent ?? after;
  const firstStep = [after, ...ancestorsOf(after)].find((node) => node.parent === before);
  const starts = stretch.isCoarse ? [] : stretch.sites.column("start");
  return {
    ...stretch,
    place,
    focus,
    sides: [
      { cellType: before, sampled: nearestSampled(before, firstStep), colour: sideColours.before },
      { cellType: after, sampled: nearestSampled(after, after.parent), colour: sideColours.after },
    ],
    colouring: offeredColourings(study).find(([key]) => key === view.colour)?.[1] ?? colourings.level,
    chosen: starts.findIndex((_, row) => stretch.sites.nameOf(row) === view.site),
  };
}

/** The surest change here, after those that have the place's own ends, the list's branch and the list's direction. */
function focusOf(view: View, place: Place, changes: Change[]): Change | undefined {
  const fit = (change: Change) =>
    4 * Number(change.start === place.start && change.end === place.end) +
    2 * Number(change.branch === view.branch) +
    Number(change.direction === view.direction);
  return changes
    .filter((change) => overlap(change, place) && (view.compare === "" || change.branch === view.compare))
    .toSorted((one, other) => fit(other) - fit(one))[0];
}

function mostChanged(study: Study, place: Place, { sites }: Stretch): CellType {
  const rows = sites.rowsIn(place);
  const measure = study.hasChanges ? "estimate" : "state";
  const levelIn = (node: CellType) => mean(rows.map((row) => sites.value(`${measure}${node.number}`, row)));
  const shifts = study.cellTypes.map((node) =>
    node.parent ? Math.abs(levelIn(node) - levelIn(node.parent)) || 0 : -1,
  );
  return study.cellTypes[shifts.indexOf(Math.max(...shifts))] ?? study.root;
}
