import { countTo } from "./numbers";

const SIGN = 0x8000_0000;
const FEW_KEYS = 128;
/** With fewer keys, clearing the counts of wide digits would cost more than the passes saved. */
const MANY_KEYS = 50_000;

/**
 * The positions of `keys` in ascending order. Equal keys keep their order, and NaN goes last. A
 * radix sort, which is several times as fast as comparing.
 */
export function ascendingOrder(keys: Float64Array): Int32Array {
  if (keys.length <= FEW_KEYS) return orderByInserting(keys);
  const bits = keys.length < MANY_KEYS ? 8 : 16;
  const starts = new Int32Array((1 << bits) + 1);
  let order: Int32Array = countTo(keys.length);
  let spare: Int32Array = new Int32Array(keys.length);
  for (const words of orderedWords(keys)) {
    for (let shift = 0; shift < 32; shift += bits) {
      if (sortByDigit(order, spare, words, shift, starts)) [order, spare] = [spare, order];
    }
  }
  return order;
}

function orderByInserting(keys: Float64Array): Int32Array {
  const order = new Int32Array(keys.length);
  for (let next = 0; next < keys.length; next++) {
    const key = keys[next];
    let at = next;
    if (!Number.isNaN(key))
      for (; at > 0 && !(keys[order[at - 1]] <= key); at--) order[at] = order[at - 1];
    order[at] = next;
  }
  return order;
}

/** Each number as two words whose order as unsigned integers is that of the numbers. */
function orderedWords(keys: Float64Array): [low: Uint32Array, high: Uint32Array] {
  const halves = new Uint32Array(keys.buffer, keys.byteOffset, 2 * keys.length);
  const [low, high] = [new Uint32Array(keys.length), new Uint32Array(keys.length)];
  for (let at = 0; at < keys.length; at++) {
    const flip = keys[at] < 0 ? -1 : 0;
    low[at] = Number.isNaN(keys[at]) ? -1 : halves[2 * at] ^ flip;
    // Setting the sign bit first makes −0 equal to 0.
    high[at] = Number.isNaN(keys[at]) ? -1 : (halves[2 * at + 1] | SIGN) ^ flip;
  }
  return [low, high];
}

/** One stable pass from `order` into `sorted`. False, and no pass, if all have the same digit. */
function sortByDigit(
  order: Int32Array,
  sorted: Int32Array,
  words: Uint32Array,
  shift: number,
  starts: Int32Array,
): boolean {
  const mask = starts.length - 2;
  starts.fill(0);
  for (let at = 0; at < words.length; at++) starts[((words[at] >>> shift) & mask) + 1]++;
  if (starts.includes(words.length)) return false;
  for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
  for (let at = 0; at < order.length; at++) {
    sorted[starts[(words[order[at]] >>> shift) & mask]++] = order[at];
  }
  return true;
}
