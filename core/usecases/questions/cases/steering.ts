// Changes one input of a row so that a test comes out as wished.
import type { Random } from "../../../base";
import type { Bearing, Example, Expression, Json, MutantRunner } from "../../../rules";
import type { MutationSite, Value } from "../../../rules";
import { gapOf, placeOfValue, boundaryStep, toJson } from "../../../rules";
import { anyValue, type Axis, numberOf, rounded, valueAt } from "../search/axes";
import { withoutCast } from "../search/constants";
import { withValue } from "../search/search";

/** A test, its operands as they were, and how it should come out. */
export interface Wish {
  site: MutationSite;
  left: Value;
  right: Value;
  bearing: Bearing;
}

type Comparison = Extract<Expression, { kind: "compare" }>;

const MOST_SECANTS = 5;

export const pick = <Item>(items: readonly Item[], random: Random): Item =>
  items[random.below(items.length)];

export class Steering {
  /** Allows values that are unknown or far-fetched. */
  isBold = false;
  private readonly axes: Map<string, Axis>;
  readonly names: string[];

  constructor(
    private readonly runner: MutantRunner,
    axes: readonly Axis[],
    private readonly random: Random,
  ) {
    this.axes = new Map(axes.map((axis) => [axis.name, axis]));
    this.names = [...this.axes.keys()];
  }

  /** Gives another value to one of these inputs, or else to any. */
  shake(row: Example, names: readonly string[] = this.names): Example {
    const { random } = this;
    const axis = this.axisAmong(names) ?? this.axisAmong(this.names);
    if (!axis) return row;
    if (this.isBold && random.next() < 0.08) return withValue(row, axis, null);
    let value = anyValue(axis, random);
    for (let left = 3; left > 0 && (value === row[axis.name] || !this.allows(axis, value)); left--)
      value = anyValue(axis, random);
    return this.allows(axis, value) ? withValue(row, axis, value) : row;
  }

  grant(row: Example, wish: Wish): Example {
    const { site, bearing } = wish;
    const { expression: test, inputs } = site;
    let moved: Example | undefined;
    if (test.kind === "isNull" && "truth" in bearing && bearing.truth !== test.negated) {
      const axis = this.axisAmong(inputs);
      moved = axis && withValue(row, axis, null);
    } else if (test.kind === "compare" && this.random.next() < 0.8) {
      moved = boundaryStep(test) > 0 ? this.measure(row, wish, test) : this.equate(row, wish, test);
    }
    return moved ?? this.shake(row, inputs);
  }

  private equate(row: Example, wish: Wish, test: Comparison): Example | undefined {
    const { axis, other } = this.inputSide(wish, test) ?? {};
    const wantsEqual = "truth" in wish.bearing && takesEqual(test, wish.bearing.truth);
    return axis && wantsEqual && other !== null ? withValue(row, axis, toJson(other!)) : undefined;
  }

  private measure(row: Example, wish: Wish, test: Comparison): Example | undefined {
    const { random } = this;
    const step = boundaryStep(test);
    const { gap, side } =
      "gap" in wish.bearing ? wish.bearing : gapFor(test, wish.bearing.truth, random);
    const wanted =
      random.next() < 0.8 ? gap : gap + side * step * Math.ceil(10 ** random.between(-0.3, 1.5));
    const direct = this.inputSide(wish, test);
    if (!direct?.axis.scale) return this.solve(row, wish, wanted, step);
    const { axis, other, sign } = direct;
    const place = placeOfValue(other) + sign * wanted;
    if (Number.isNaN(place)) return undefined;
    return withValue(row, axis, valueAt(axis, Number(place.toPrecision(15))));
  }

  /** By secants, along one input. */
  private solve(row: Example, wish: Wish, wanted: number, step: number): Example | undefined {
    const { site } = wish;
    const { random } = this;
    const axis = this.axisAmong(site.inputs);
    if (!axis?.scale) return undefined;
    const { unit, grain } = axis.scale;
    const gapAt = (place: number): number => {
      const moved = withValue(row, axis, valueAt(axis, place));
      const trace = this.runner.run(moved, undefined, { tests: [site], rule: site.rule });
      return trace.knows(site.index)
        ? gapOf(trace.lefts[site.index], trace.rights[site.index])
        : NaN;
    };
    let [from, gap] = [numberOf(axis, row[axis.name]), gapOf(wish.left, wish.right)];
    let to = from + pick([-1, 1], random) * Math.max(grain, rounded(unit / 20, grain));
    let slope = NaN;
    for (let turn = 0; turn < MOST_SECANTS && Number.isFinite(to); turn++) {
      to = numberOf(axis, valueAt(axis, to));
      const next = to === from ? gap : gapAt(to);
      if (next === gap || Number.isNaN(next)) break;
      slope = (next - gap) / (to - from);
      [from, gap] = [to, next];
      to += (wanted - gap) / slope;
      if (Math.abs(wanted - gap) < step / 1e4) break;
    }
    if (!Number.isFinite(to + slope)) return undefined;
    // The roundest value that misses by little, and not on the far side.
    const fits = (place: number): boolean => {
      const miss = (place - to) * slope;
      return wanted === 0
        ? Math.abs(miss) < step / 1e4
        : miss / wanted < 1e-4 && miss / wanted > -0.9;
    };
    const finest = axis.type.kind === "integer" || axis.type.kind === "date" ? grain : grain / 100;
    const near = [1e6, 1e5, 1e4, 1e3, 100, 10, 1].flatMap((times) =>
      [0, -1, 1].map((shift) => rounded(to + shift * times * finest, times * finest)),
    );
    const value = valueAt(
      axis,
      near.find(fits) ?? rounded(to + random.between(-grain, grain), grain),
    );
    return this.allows(axis, value) ? withValue(row, axis, value) : undefined;
  }

  /** A side of a comparison that is an input, and the value of the other. */
  private inputSide(
    { left, right }: Wish,
    test: Comparison,
  ): { axis: Axis; other: Value; sign: number } | undefined {
    const { variables } = this.runner.sites.ruleset;
    const sides = [test.left, test.right].map(withoutCast).flatMap((side, at) => {
      const axis = side.kind === "variable" && this.axes.get(variables[side.variable].name);
      return axis ? { axis, other: at === 0 ? right : left, sign: at === 0 ? 1 : -1 } : [];
    });
    return pick(sides, this.random);
  }

  private axisAmong(names: readonly string[]): Axis | undefined {
    return this.axes.get(pick(names, this.random));
  }

  private allows(axis: Axis, value: Json): boolean {
    if (this.isBold || axis.isFinite) return true;
    if (!axis.scale) return axis.likely?.includes(value) ?? true;
    const { usual, unit, seen } = axis.scale;
    const place = numberOf(axis, value);
    if (seen && seen[0] < seen[1]) return place >= seen[0] && place <= seen[1];
    return place <= usual[1] + 10 * unit && place >= (usual[0] < 0 ? usual[0] - unit : 0);
  }
}

const takesEqual = ({ operator }: Comparison, truth: boolean): boolean =>
  ["==", "<=", ">="].includes(operator) === truth;

/** The gap nearest to the boundary that gives a comparison this truth. */
function gapFor(test: Comparison, truth: boolean, random: Random): { gap: number; side: number } {
  const { operator } = test;
  const takesLimit = takesEqual(test, truth);
  const side = /[<>]/.test(operator)
    ? operator.startsWith(">") === truth
      ? 1
      : -1
    : takesLimit
      ? 0
      : pick([-1, 1], random);
  return { gap: takesLimit ? 0 : side * boundaryStep(test), side };
}
