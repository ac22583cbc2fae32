export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** NaN for an empty list. */
export function average(numbers: readonly number[]): number {
  return sum(numbers) / numbers.length;
}

/** Unlike `Math.max(...numbers)`, it takes a list of any length. */
export function highest(numbers: readonly number[]): number | undefined {
  return numbers.length === 0 ? undefined : numbers.reduce((a, b) => Math.max(a, b));
}

/** The indices of the numbers, from the lowest number to the highest. Equal numbers keep their order. */
export function ascendingOrder(numbers: readonly number[]): number[] {
  return [...numbers.keys()].sort((a, b) => numbers[a] - numbers[b]);
}

/** The indices of the numbers, from the highest number to the lowest. Equal numbers keep their order. */
export function descendingOrder(numbers: readonly number[]): number[] {
  return [...numbers.keys()].sort((a, b) => numbers[b] - numbers[a]);
}

/** Every two items, each pair in the list's order. */
export function allPairs<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((first, index) => items.slice(index + 1).map((second): [Item, Item] => [first, second]));
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupedBy<Item, Key>(items: readonly Item[], keyFor: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyFor(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
