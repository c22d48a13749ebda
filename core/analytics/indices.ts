/** The indices that are in any of the lists, in order. */
export function unionOf(lists: readonly ArrayLike<number>[]): number[] {
  return indicesInAtLeast(1, lists);
}

/** The indices that are in every list, in order. */
export function intersectionOf(lists: readonly ArrayLike<number>[]): number[] {
  return indicesInAtLeast(lists.length, lists);
}

/** Sorted indices as stretches without a gap; both ends are included. */
export function runsOf(indices: ArrayLike<number>): [first: number, last: number][] {
  const runs: [number, number][] = [];
  for (let at = 0; at < indices.length; at++) {
    if (at > 0 && indices[at] === indices[at - 1] + 1) runs[runs.length - 1][1] = indices[at];
    else runs.push([indices[at], indices[at]]);
  }
  return runs;
}

function indicesInAtLeast(least: number, lists: readonly ArrayLike<number>[]): number[] {
  const sorted = lists.map((list) => Float64Array.from(list).sort());
  const positions = lists.map(() => 0);
  const found: number[] = [];
  for (;;) {
    let lowest = Infinity;
    for (let list = 0; list < sorted.length; list++) {
      if (sorted[list][positions[list]] < lowest) lowest = sorted[list][positions[list]];
    }
    if (lowest === Infinity) return found;
    let holders = 0;
    for (let list = 0; list < sorted.length; list++) {
      if (sorted[list][positions[list]] === lowest) holders++;
      while (sorted[list][positions[list]] === lowest) positions[list]++;
    }
    if (holders >= least) found.push(lowest);
  }
}
