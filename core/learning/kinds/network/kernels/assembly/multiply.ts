import { hasNative, multiplyNatively } from "./native";
import { madd, PANEL } from "./vector";

/** Fewer multiplications of a panel than this take less time than a call to the host. */
const LEAST_NATIVE: i64 = 2000;

export function isForHost(rows: i32, depth: i32, panels: i32): bool {
  return hasNative && rows >= 4 && <i64>rows * depth * panels >= LEAST_NATIVE;
}

/**
 * C = start + A·B, in `panels` of 8 columns. A's rows are `aRow` apart and its `depth` columns
 * `aStep` apart; `start` is a row to add to every row, in panels as B is, or 0. Each element is
 * summed in the order of depth, so the result does not depend on how rows are divided among calls.
 */
// prettier-ignore
export function multiply(rows: i32, depth: i32, panels: i32, a: usize, aRow: usize, aStep: usize, b: usize, bStep: usize, bPanel: usize, start: usize, c: usize, cRow: usize, cPanel: usize): void {
  if (aStep === 4 && bStep === PANEL && isForHost(rows, depth, panels)) {
    multiplyNatively(rows, depth, panels, a, aRow, aStep, b, bStep, bPanel, start, c, cRow, cPanel, 0);
    return;
  }
  for (; panels > 0; panels--, b += bPanel, c += cPanel) {
    multiplyPanel(rows, depth, a, aRow, aStep, b, bStep, start, c, cRow);
    if (start) start += bPanel;
  }
}

function multiplyPanel(
  rows: i32,
  depth: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  b: usize,
  bStep: usize,
  start: usize,
  c: usize,
  cRow: usize,
): void {
  const startLow = start ? v128.load(start) : f32x4.splat(0);
  const startHigh = start ? v128.load(start, PANEL / 2) : f32x4.splat(0);
  const end = b + <usize>depth * bStep;
  for (; rows >= 4; rows -= 4, a += 4 * aRow, c += 4 * cRow) {
    let low0 = startLow;
    let low1 = startLow;
    let low2 = startLow;
    let low3 = startLow;
    let high0 = startHigh;
    let high1 = startHigh;
    let high2 = startHigh;
    let high3 = startHigh;
    let left = a;
    let right = b;
    do {
      const low = v128.load(right);
      const high = v128.load(right, 16);
      let factor = v128.load32_splat(left);
      low0 = madd(factor, low, low0);
      high0 = madd(factor, high, high0);
      factor = v128.load32_splat(left + aRow);
      low1 = madd(factor, low, low1);
      high1 = madd(factor, high, high1);
      factor = v128.load32_splat(left + 2 * aRow);
      low2 = madd(factor, low, low2);
      high2 = madd(factor, high, high2);
      factor = v128.load32_splat(left + 3 * aRow);
      low3 = madd(factor, low, low3);
      high3 = madd(factor, high, high3);
      left += aStep;
      right += bStep;
    } while (right !== end);
    storePanel(c, low0, high0);
    storePanel(c + cRow, low1, high1);
    storePanel(c + 2 * cRow, low2, high2);
    storePanel(c + 3 * cRow, low3, high3);
  }
  for (; rows > 0; rows--, a += aRow, c += cRow) {
    let low = startLow;
    let high = startHigh;
    for (let left = a, right = b; right !== end; left += aStep, right += bStep) {
      const factor = v128.load32_splat(left);
      low = madd(factor, v128.load(right), low);
      high = madd(factor, v128.load(right, 16), high);
    }
    storePanel(c, low, high);
  }
}

export function storePanel(at: usize, low: v128, high: v128): void {
  v128.store(at, low);
  v128.store(at, high, 16);
}
