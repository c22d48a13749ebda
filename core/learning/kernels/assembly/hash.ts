// V8 would build a constant vector afresh in each turn of a loop. The last two are the NaN.
const FACTORS = memory.data<u32>([0x85ebca6b, 0xc2b2ae35, 0, 0x7ff80000]);

/** `absorb` of ../hash.ts, for a cell and two words of each of `count` rows. */
export function absorb(cells: usize, count: usize, hashes: usize): void {
  const first = v128.load32_splat(FACTORS);
  const second = v128.load32_splat(FACTORS, 4);
  const gap = v128.load64_splat(FACTORS, 8);
  for (const end = cells + 8 * count; cells < end; cells += 32, hashes += 32) {
    const a = canonical(v128.load(cells), gap);
    const b = canonical(v128.load(cells, 16), gap);
    const early = v128.load(hashes);
    const late = v128.load(hashes, 16);
    const high = mix(v128.xor(evens(early, late), odds(a, b)), first, second);
    const low = mix(i32x4.add(v128.xor(odds(early, late), evens(a, b)), high), first, second);
    const sum = i32x4.add(high, low);
    v128.store(hashes, v128.shuffle<i32>(sum, low, 0, 4, 1, 5));
    v128.store(hashes, v128.shuffle<i32>(sum, low, 2, 6, 3, 7), 16);
  }
}

/** One NaN for all, and 0 for −0. */
function canonical(pair: v128, gap: v128): v128 {
  return v128.bitselect(f64x2.add(pair, f64x2.splat(0)), gap, f64x2.eq(pair, pair));
}

function evens(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 0, 2, 4, 6);
}

function odds(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 1, 3, 5, 7);
}

function mix(words: v128, first: v128, second: v128): v128 {
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), first);
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 13)), second);
  return v128.xor(words, i32x4.shr_u(words, 16));
}
