/** A binary heap. `compare` is positive when its first argument should come out first. */
export class Heap<Item> {
  items: Item[] = [];

  constructor(private readonly compare: (a: Item, b: Item) => number) {}

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && this.compare(item, items[(at - 1) >> 1]) > 0; at = (at - 1) >> 1) {
      items[at] = items[(at - 1) >> 1];
    }
    items[at] = item;
  }

  /** Drops `items[0]`. */
  pop(): void {
    const { items } = this;
    const last = items.pop()!;
    if (items.length === 0) return;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * child + 1) {
      if (child + 1 < items.length && this.compare(items[child + 1], items[child]) > 0) child++;
      if (this.compare(items[child], last) <= 0) break;
      items[at] = items[child];
    }
    items[at] = last;
  }

  keep(wanted: (item: Item) => boolean): void {
    this.items = this.items.filter(wanted).sort((a, b) => this.compare(b, a));
  }
}
