// The rows of the API's tables. Their types are generated from the proto, and only narrowed here.
import type * as proto from "../../generated/api";
import type { changeColours } from "../../shared/palette";

export type {
  Dataset,
  Enrichment,
  Explanation,
  LineageBranch,
  Match,
  Region,
  Sample,
  Track,
} from "../../generated/api";

/** 0-based and half-open. */
export type Place = Pick<proto.Region, "chrom" | "start" | "end">;

export type Direction = keyof typeof changeColours;

export type Change = Omit<proto.Change, "direction" | "delta" | "qValue"> & {
  direction: Direction;
  delta: number;
  qValue: number;
};

/** A change, and after it those of other branches at the same place. */
export type ChangedPlace = [Change, ...Change[]];

/** The top of a table, and whether there is more. */
export interface Top<Row> {
  rows: Row[];
  hasMore: boolean;
}

export type Feature = [start: number, end: number, name: string, strand: "Plus" | "Minus" | "Unknown"];

/** The bar that every change shown has passed, in words that stay on one line. */
export const significant = "q\u00a0≤\u00a00.05";

export const significantQ = 0.05;
