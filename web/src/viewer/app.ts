import type { Dataset, DatasetApi, Place, TreeNode } from "./api";
import type { View, ViewState } from "./view";

/** What the panels share. */
export interface App {
  readonly api: DatasetApi;
  readonly dataset: Dataset;
  readonly tree: TreeNode[];
  /** By cell type, what the checks hold against its samples or its branch. */
  readonly doubts: ReadonlyMap<string, string>;
  readonly view: ViewState;
  placeOf(view: View): Promise<Place>;
}
