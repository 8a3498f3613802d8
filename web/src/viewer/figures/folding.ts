import { ancestorsOf, type CellType, cladeOf } from "../data/lineage";
import type { View } from "../view";

/** A row of a figure: one cell type, or a whole clade folded into its top. */
export interface TreeRow {
  readonly top: CellType;
  readonly members: CellType[];
}

export const isFolded = (row: TreeRow) => row.members.length > 1;

const numbersIn = (list: string) => list.split("-").filter(Boolean).map(Number);

/**
 * The tree in about so many rows. Clades open from the root down while there is room; before them come those that the
 * user has opened and those on the way to a wanted cell type.
 */
export function foldTree(root: CellType, mostRows: number, view: View, wanted: CellType[]): TreeRow[] {
  const closed = new Set(numbersIn(view.fold));
  const open = new Set<CellType>();
  let rows = 1;
  const unfold = (cellType: CellType) => {
    rows += open.has(cellType) ? 0 : cellType.children.length;
    open.add(cellType);
  };
  for (const [rank, cellType] of wanted.entries()) {
    if (rank === 0 || rows < mostRows) {
      ancestorsOf(cellType).forEach(unfold);
    }
  }

  const queue = [root];
  for (const cellType of queue) {
    if (cellType === root || rows + cellType.children.length <= mostRows) {
      unfold(cellType);
    }
    queue.push(...(open.has(cellType) ? cellType.children : []));
  }

  // The user's choices come last, so that one of them moves no other clade.
  const opened = new Set(numbersIn(view.unfold));
  const rowsFrom = (top: CellType): TreeRow[] =>
    !closed.has(top.number) && (open.has(top) || opened.has(top.number))
      ? [{ top, members: [top] }, ...top.children.flatMap(rowsFrom)]
      : [{ top, members: cladeOf(top) }];
  return rowsFrom(root);
}

/** What opens a folded row, or folds an open one. */
export function toggled(row: TreeRow, view: View): Partial<View> {
  const listed = (list: string, isIn: boolean) =>
    [...numbersIn(list).filter((number) => number !== row.top.number), ...(isIn ? [row.top.number] : [])].join("-");
  return { fold: listed(view.fold, !isFolded(row)), unfold: listed(view.unfold, isFolded(row)) };
}
