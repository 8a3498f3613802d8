export const absent = "–";

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

// By digits. Making a format takes far longer than using one.
const formats: Intl.NumberFormat[] = [];

export function fixed(value: number | null, digits: number): string {
  formats[digits] ??= new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return value !== null && Number.isFinite(value) ? formats[digits].format(value).replace("-", "−") : absent;
}

export const whole = (value: number | null) => fixed(value, 0);

export const signed = (value: number, digits: number) => `${value > 0 ? "+" : ""}${fixed(value, digits)}`;

export const percent = (share: number | null, digits = 1) =>
  share !== null && Number.isFinite(share) ? `${fixed(100 * share, digits)}%` : absent;

export const counted = (count: number, noun: string) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

export const nearestGene = (row: { gene: string | null; gene_distance: number | null }) =>
  (row.gene ?? absent) + (row.gene_distance ? ` (${whole(row.gene_distance)} bp away)` : "");
