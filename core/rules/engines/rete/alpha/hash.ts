import { Struct, type Value } from "../../../runtime/values";
import { NO_KEY } from "../none";

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** Equal values hash alike. Unequal ones may too, so a join still makes its equality tests. */
export function mix(hash: number, value: Value): number {
  if (value === null || hash === NO_KEY) return NO_KEY;
  const isSmall = typeof value === "number" && (value | 0) === value;
  const bits = isSmall ? value : bitsOf(value);
  // The last part is added unscrambled, so that neighbouring ids fall in neighbouring slots.
  return (scramble(hash) + bits + (bits >>> 30)) & 0x3fffffff;
}

function scramble(bits: number): number {
  const product = Math.imul(bits ^ (bits >>> 16), 0x9e3779b1);
  return product ^ (product >>> 15);
}

function bitsOf(value: NonNullable<Value>): number {
  if (typeof value === "string") {
    let bits = 0;
    for (let at = 0; at < value.length; at++)
      bits = Math.imul(bits ^ value.charCodeAt(at), 16777619);
    return bits;
  }
  if (typeof value === "boolean") return value ? 1 : 0;
  if (value instanceof Struct) return value.$serial;
  if (typeof value !== "number" && !(value instanceof Date)) return 0;
  double[0] = Number(value);
  return scramble(scramble(halves[0]) ^ halves[1]);
}
