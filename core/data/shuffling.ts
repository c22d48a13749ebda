import { countTo } from "../base/numbers";
import { Random } from "../base/random";
import { selectRows } from "./rows";
import type { Table } from "./table";

/**
 * Deals rows at random into piles of `pileSize` (the last may be smaller) without remembering the
 * deal. Each pile is a function to call once for every row in order: it says if the row is its own.
 * Shuffling each pile then gives every order of the whole the same chance.
 */
export function* dealPiles(
  rowCount: number,
  pileSize: number,
  random: Random,
): Generator<() => boolean> {
  const seed = random.below(2 ** 32);
  const pileCount = Math.ceil(rowCount / pileSize);
  for (let wanted = 0; wanted < pileCount; wanted++) {
    const dealer = new Random(seed);
    const room = Array.from({ length: pileCount }, (_, pile) =>
      Math.min(pileSize, rowCount - pile * pileSize),
    );
    let left = rowCount;
    yield () => {
      if (left === 0) return false; // the file has grown since it was counted
      let [place, pile] = [dealer.below(left--), 0];
      while (place >= room[pile]) place -= room[pile++];
      room[pile]--;
      return pile === wanted;
    };
  }
}

export function* shuffledBlocks(table: Table, size: number, random: Random): Generator<Table> {
  const order = random.shuffle(countTo(table.rowCount));
  for (let first = 0; first < order.length; first += size)
    yield selectRows(table, order.subarray(first, first + size));
}
