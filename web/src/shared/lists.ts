/** The item at a place that the data always fill. */
export function at<Item>(list: readonly Item[], index: number): Item {
  const item = list[index];
  if (item === undefined) {
    throw new RangeError(`A list of ${list.length} has no item ${index}.`);
  }
  return item;
}

export const distinct = <Item>(items: Item[]) => [...new Set(items)];
