export const ROW_HEIGHT = 26;

/** Browsers lay out nothing much taller than this, so a longer table gets a scaled scroll bar. */
const TALLEST_CONTENT = 8_000_000;

export function scrollHeightFor(contentHeight: number): number {
  return Math.min(contentHeight, TALLEST_CONTENT);
}

/** How many pixels of content one pixel of scrolling passes. Both ends then meet. */
export function scrollScale(contentHeight: number, viewHeight: number): number {
  if (contentHeight <= TALLEST_CONTENT) return 1;
  return (contentHeight - viewHeight) / (TALLEST_CONTENT - viewHeight);
}

/** Where each column starts, and last where they end. */
export function edgesOf(widths: readonly number[]): number[] {
  const edges = [0];
  for (const width of widths) edges.push(edges.at(-1)! + width);
  return edges;
}

/** The column that covers `x`, or the nearest one. */
export function columnAt(edges: readonly number[], x: number): number {
  let [low, high] = [0, edges.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (edges[middle] <= x) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The nearest offset at which a view of `size` shows `start` to `end`, or at least the start. */
export function offsetShowing(offset: number, size: number, start: number, end: number): number {
  return Math.min(start, Math.max(offset, end - size));
}
