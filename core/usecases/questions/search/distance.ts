import { exactJson } from "../../../base";
import type { Example, Json } from "../../../rules";
import { type Axis, numberOf } from "./axes";

/** To make an input unknown is the last resort. */
const LOSS = 1_000;

export const isSame = (a: Json = null, b: Json = null): boolean =>
  a === b || (typeof a === "object" && typeof b === "object" && exactJson(a) === exactJson(b));

/** How far apart two rows are, each input in its own unit. A word that differs counts 1. */
export function distance(axes: readonly Axis[], from: Example, to: Example): number {
  let total = 0;
  for (const axis of axes) {
    const [a, b] = [from[axis.name], to[axis.name]];
    if (isSame(a, b)) continue;
    const steps = axis.scale && Math.abs(numberOf(axis, a) - numberOf(axis, b)) / axis.scale.unit;
    total += steps === undefined || Number.isNaN(steps) ? 1 : steps;
  }
  return total;
}

/** Ranks changes of a row: by the inputs made unknown, then by those changed, then by distance. */
export function sizeOfChange(axes: readonly Axis[], from: Example, to: Example): number {
  const changed = axes.filter(({ name }) => !isSame(from[name], to[name]));
  const lost = changed.filter(({ name }) => to[name] === null).length;
  const steps = distance(changed, from, to);
  return LOSS * lost + changed.length + steps / (1 + steps);
}
