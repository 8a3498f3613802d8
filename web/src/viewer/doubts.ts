import type { DatasetApi } from "./api";

/** By cell type, what the build's checks hold against its samples or its branch. */
export async function findDoubts(api: DatasetApi): Promise<Map<string, string>> {
  const [samples, branches] = await Promise.all([
    api.rows("samples", {}, Infinity),
    api.rows("branches", {}, Infinity),
  ]);
  const doubts = new Map<string, string>();
  const add = (cellType: string, doubt: string) => doubts.set(cellType, `${doubts.get(cellType) ?? ""}${doubt}\n`);
  for (const sample of samples.rows.filter(({ flags }) => flags.length > 0)) {
    add(sample.cellType, `${sample.name} is flagged: ${sample.flags.join(", ")}. ${sample.evidence}`);
  }
  for (const { branch, parent, betterParent } of branches.rows.filter((row) => row.betterParent !== "")) {
    add(branch, `${branch} fits better under ${betterParent} than under ${parent}.`);
  }
  return doubts;
}
