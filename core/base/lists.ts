/** As `flatMap` where each item gives a list. It is several times faster, and leaves no room to spare. */
export function joined<Item, Part>(
  items: readonly Item[],
  partsOf: (item: Item, at: number) => readonly Part[],
): Part[] {
  const all: Part[] = [];
  for (let at = 0; at < items.length; at++) {
    const parts = partsOf(items[at], at);
    for (let each = 0; each < parts.length; each++) all.push(parts[each]);
  }
  return all.slice();
}
