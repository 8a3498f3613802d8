import { sum } from "../../shared/format";

/** By cell type or by sample, with its number after the name. */
type Measure = "state" | "level" | "estimate" | "lower" | "upper" | "sample" | "methylated" | "total";

export type ColumnName = "start" | "end" | "sites" | "category" | "rate" | "pChange" | `${Measure}${number}`;

/** Consecutive sites, or bins of them, by column. NaN is no value, and a column that the data lack is empty. */
export class Sites {
  private readonly known = new Map<string, number[]>();

  constructor(private readonly read: (name: ColumnName) => number[]) {}

  get length(): number {
    return this.column("start").length;
  }

  /** The most sites in a row. */
  get binSize(): number {
    return Math.max(1, ...this.column("sites"));
  }

  column(name: ColumnName): number[] {
    const column = this.known.get(name) ?? this.read(name);
    this.known.set(name, column);
    return column;
  }

  value(name: ColumnName, row: number): number {
    return this.column(name)[row] ?? Number.NaN;
  }

  /** The rows that share a base with a span. */
  rowsIn(span: { start: number; end: number }): number[] {
    const [starts, ends] = [this.column("start"), this.column("end")];
    return [...ends.keys()].filter((row) => (starts[row] ?? 0) < span.end && (ends[row] ?? 0) > span.start);
  }

  /** The row with just these ends, or else the first that shares a base with them, or else the first of all. */
  rowAt(span: { start: number; end: number }): number {
    const rows = this.rowsIn(span);
    const isExact = (row: number) => this.value("start", row) === span.start && this.value("end", row) === span.end;
    return rows.find(isExact) ?? rows[0] ?? 0;
  }

  /** As the view names it: by the 1-based position of its C. Regions may share a start, so they add their end. */
  nameOf(row: number): string {
    const [start, end] = [this.value("start", row), this.value("end", row)];
    return end - start === 2 ? `${start + 1}` : `${start + 1}-${end}`;
  }

  /** With neighbouring rows joined, if there are more than so many. */
  binned(mostRows: number): Sites {
    const size = Math.ceil(this.length / mostRows);
    const bins = (column: number[]) =>
      Array.from({ length: Math.ceil(column.length / size) }, (_, bin) => column.slice(bin * size, (bin + 1) * size));
    const join = (name: ColumnName) => {
      const joiner = joiners[name.replace(/\d+$/, "")];
      return joiner ? bins(this.column(name)).map(joiner) : [];
    };
    return size > 1 ? new Sites(join) : this;
  }
}

export function mean(values: number[]): number {
  const known = values.filter((value) => !Number.isNaN(value));
  return sum(known) / known.length;
}

export function commonest(codes: number[]): number {
  const tallies = [0, 1, 2, 3].map((code) => codes.filter((other) => other === code).length);
  return tallies.indexOf(Math.max(...tallies));
}

// Intervals and counts belong to single sites, so a bin has none.
const joiners: Record<string, (values: number[]) => number> = {
  start: (starts) => Math.min(...starts),
  end: (ends) => Math.max(...ends),
  sites: sum,
  category: commonest,
  state: commonest,
  pChange: mean,
  level: mean,
  estimate: mean,
  sample: mean,
};
