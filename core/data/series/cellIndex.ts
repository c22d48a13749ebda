import type { Cell } from "../table";

/** Where each value has been put. A place that holds it no longer is passed over when it comes up. */
export class CellIndex {
  /** How many places it has been told of. */
  size = 0;
  /** One place, or a heap of them with the least on top. */
  private readonly places = new Map<Cell, number | number[]>();

  add(cell: Cell, place: number): void {
    this.size++;
    const known = this.places.get(cell);
    if (known === undefined) return void this.places.set(cell, place);
    const heap = typeof known === "number" ? [known] : known;
    if (heap !== known) this.places.set(cell, heap);
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1] > place; at = (at - 1) >> 1)
      heap[at] = heap[(at - 1) >> 1];
    heap[at] = place;
  }

  /** The first place from `start` on at which `cells` has the value, or −1. `start` never falls. */
  first(cell: Cell, cells: readonly Cell[], start: number): number {
    const heap = this.places.get(cell) ?? [];
    if (typeof heap === "number") return heap >= start && cells[heap] === cell ? heap : -1;
    while (heap.length > 0 && (heap[0] < start || cells[heap[0]] !== cell)) dropTop(heap);
    return heap[0] ?? -1;
  }
}

function dropTop(heap: number[]): void {
  const last = heap.pop()!;
  let at = 0;
  for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (heap[child + 1] < heap[child]) child++;
    if (heap[child] >= last) break;
    heap[at] = heap[child];
  }
  if (heap.length > 0) heap[at] = last;
}
