import type { Node } from "../../generated/api";
import type { LineageBranch, Sample } from "./types";

/** A node of the tree, with the branch above it. */
export interface CellType {
  /** Its place in lineage order, by which the columns of sites name it. */
  readonly number: number;
  readonly name: string;
  readonly parent: CellType | undefined;
  readonly children: CellType[];
  readonly branch: LineageBranch | undefined;
  /** Its samples' places in the study's list. */
  readonly samples: number[];
  /** What the checks hold against its samples or its branch, in sentences. */
  readonly doubts: string[];
}

export function buildLineage(nodes: Node[], branches: LineageBranch[], samples: Sample[]): CellType[] {
  const byName = new Map<string, CellType>();
  for (const [number, { name, parent }] of nodes.entries()) {
    const branch = branches[number - 1];
    const own = [...samples.entries()].filter(([, sample]) => sample.cellType === name);
    const flagged = own.map(([, sample]) => sample).filter((sample) => sample.flags.length > 0);
    const cellType: CellType = {
      number,
      name,
      parent: byName.get(parent),
      children: [],
      branch,
      samples: own.map(([sample]) => sample),
      doubts: [
        ...(branch?.betterParent ? [`${name} fits better under ${branch.betterParent} than under ${parent}.`] : []),
        ...flagged.map((sample) => `Sample ${sample.name} is flagged: ${sample.flags.join(", ")}. ${sample.evidence}`),
      ],
    };
    cellType.parent?.children.push(cellType);
    byName.set(name, cellType);
  }
  return [...byName.values()];
}

/** It and its descendants, in lineage order. */
export const cladeOf = (top: CellType): CellType[] => [top, ...top.children.flatMap(cladeOf)];

/** From its parent up to the root. */
export const ancestorsOf = ({ parent }: CellType): CellType[] => (parent ? [parent, ...ancestorsOf(parent)] : []);

/** The cell type itself if it has samples, or else its nearest relatives that have, away from one neighbour. */
export function nearestSampled(from: CellType, avoided: CellType | undefined): CellType[] {
  const reach = (node: CellType, behind: CellType | undefined, steps: number): [CellType, number][] =>
    node.samples.length > 0
      ? [[node, steps]]
      : [node.parent, ...node.children].flatMap((next) =>
          next && next !== behind ? reach(next, node, steps + 1) : [],
        );
  const found = reach(from, avoided, 0);
  const fewest = Math.min(...found.map(([, steps]) => steps));
  return found.filter(([, steps]) => steps <= fewest + 1).map(([node]) => node);
}

export const branchLabel = (child: CellType) => `${child.parent?.name} → ${child.name}`;
