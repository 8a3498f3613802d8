const meanings: Record<string, string> = {
  unreplicated: "One side of the branch rests on one donor.",
  sex: "It may be a difference between the sexes.",
  batch: "It may be a batch effect.",
  sample: "It rests on a sample that may not be what the sheet says.",
  tree: "It lies on a branch that the data doubt.",
};

/** A change's caveats in plain words. */
export const explainCaveats = (caveats: readonly string[]) => caveats.map((word) => meanings[word] ?? word).join(" ");
