import { describe, expect, it } from "vitest";
import { Random, ReckonError } from "../../../../core/base";
import { reviewRuleset } from "../../../../core/rules/analysis/review";
import { loadRuleset } from "../../../../core/rules/formats/read";
import { printTable } from "../../../../core/rules/language/print/tables";
import { applyEdits, fixesOf } from "../../../../core/rules/language/problem";
import { HIT_POLICIES, type HitPolicy } from "../../../../core/rules/language/tables/policies";
import { compileRuleset } from "../../../../core/rules/run/compile";
import { Instance } from "../../../../core/rules/run/instance";

type Value = number | string | boolean | null;
interface Cell {
  text: string;
  takes(value: Value): boolean;
}
interface Row {
  cells: Cell[];
  points: number;
  extra: number;
}

const KINDS = ["car", "small van", "bus"];
const POINTS = [3, 1, 2];
/** For `n`, `x`, `kind` and `on`: a value on every bound, and in every stretch between bounds. */
const KNOWN: Value[][] = [
  [-1, 0, 1, 2, 3],
  [-0.05, 0, 0.05, 0.1, 0.15, 0.2, 0.25],
  [...KINDS, "other"],
  [true, false],
];
const product = (lists: Value[][]): Value[][] =>
  lists.reduce<Value[][]>((all, list) => all.flatMap((row) => list.map((v) => [...row, v])), [[]]);
const ALL_KNOWN = product(KNOWN);
const ALL = product(KNOWN.map((values) => [...values, null]));

function generate(seed: number): Row[] {
  const random = new Random(seed);
  const pick = <Item>(items: Item[]): Item => items[Math.floor(random.next() * items.length)];
  const test = (column: number): Cell => {
    if (column >= 2) {
      const wanted = pick<Value>(column === 2 ? KINDS : [true, false]);
      return { text: String(wanted), takes: (value) => value === wanted };
    }
    const bounds = column === 0 ? [0, 1, 2] : [0, 0.1, 0.2];
    const [a, b] = [pick(bounds), pick(bounds)].sort();
    const tests: [string, (value: number) => boolean][] = [
      [`${a}`, (v) => v === a],
      [`< ${b}`, (v) => v < b],
      [`<= ${a}`, (v) => v <= a],
      [`> ${a}`, (v) => v > a],
      [`>= ${b}`, (v) => v >= b],
      [`[${a}..${b})`, (v) => v >= a && v < b],
      [`(${a}..${b}]`, (v) => v > a && v <= b],
    ];
    const [text, takes] = pick(tests);
    return { text, takes: (value) => takes(value as number) };
  };
  const cell = (column: number): Cell => {
    if (random.next() < 0.55) return { text: pick(["-", ""]), takes: () => true };
    const tests = Array.from({ length: pick([1, 1, 2]) }, () => test(column));
    const negated = random.next() < 0.25;
    return {
      text: (negated ? "not " : "") + tests.map(({ text }) => text).join(", "),
      takes: (value) => value !== null && tests.some((each) => each.takes(value)) !== negated,
    };
  };
  return Array.from({ length: pick([1, 2, 3, 5]) }, () => ({
    cells: [0, 1, 2, 3].map(cell),
    points: pick(POINTS),
    extra: pick([10, 20]),
  }));
}

/** With `computed`, the outputs are expressions, whose rank only the run can tell. */
function sourceOf(rows: Row[], policy: HitPolicy, computed = false): string {
  const list = HIT_POLICIES[policy].gives === "list" ? "[]" : "";
  const table = printTable({
    name: "process",
    policy,
    inputs: [computed ? "n + 0" : "n", "x", "kind", "on"],
    outputs: [
      { name: "points", values: POINTS.join(", ") },
      { name: "extra", values: "20, 10" },
    ],
    rows: rows.map(({ cells, points, extra }) => ({
      cells: [...cells.map(({ text }) => text), `${points}${computed ? " + 0" : ""}`, `${extra}`],
    })),
  });
  return `ruleset R {
  variables { Integer n; Decimal x; String kind; Boolean on; Integer${list} points, extra; }
  inputs { n, x, kind, on };
  outputs { points, extra };
  ${table}
}`;
}

function startRules(source: string): (inputs: Record<string, Value>) => unknown {
  const instance = new Instance(compileRuleset(loadRuleset(source)));
  instance.initialise({ wall: 0 });
  return (inputs) => {
    try {
      instance.cycle(instance.readInputs(inputs));
    } catch (error) {
      if (error instanceof ReckonError && error.code === "rows-overlap") return "overlap";
      throw error;
    }
    return instance.outputs();
  };
}

const hitsOf = (rows: Row[], input: Value[]): Row[] =>
  rows.filter(({ cells }) => cells.every((cell, at) => cell.takes(input[at])));

function decide(rows: Row[], policy: HitPolicy, input: Value[]): unknown {
  const hits = hitsOf(rows, input);
  const clash = hits.some(
    ({ points, extra }) => points !== hits[0].points || extra !== hits[0].extra,
  );
  if ((policy === "unique" && hits.length > 1) || (policy === "any" && clash)) return "overlap";
  if (policy === "priority" || policy === "output order")
    hits.sort((a, b) => POINTS.indexOf(a.points) - POINTS.indexOf(b.points) || b.extra - a.extra);
  const result = (values: number[]): unknown => {
    if (["collect", "rule order", "output order"].includes(policy)) return values;
    if (policy === "collect count") return values.length;
    if (values.length === 0) return null;
    if (policy === "collect sum") return values.reduce((a, b) => a + b);
    if (policy === "collect min") return Math.min(...values);
    return policy === "collect max" ? Math.max(...values) : values[0];
  };
  return { points: result(hits.map((h) => h.points)), extra: result(hits.map((h) => h.extra)) };
}

describe("generated decision tables", () => {
  it.each(Object.keys(HIT_POLICIES) as HitPolicy[])("decide as DMN's %s does", (policy) => {
    for (let seed = 1; seed <= 12; seed++) {
      const rows = generate(seed * 31 + policy.length);
      const outputsFor = startRules(sourceOf(rows, policy, seed % 3 === 0));
      const inputs = ALL.filter((_, at) => at % 7 === seed % 7);
      expect(inputs.map(([n, x, kind, on]) => outputsFor({ n, x, kind, on }))).toEqual(
        inputs.map((input) => decide(rows, policy, input)),
      );
    }
  });

  it("have the gaps and overlaps that trying every input finds", () => {
    const counts = { gap: 0, overlap: 0 };
    for (let seed = 1; seed <= 80; seed++) {
      const rows = generate(seed);
      const policy = seed % 2 === 0 ? "unique" : "any";
      const source = sourceOf(rows, policy);
      const { problems, ruleset } = reviewRuleset(source);
      const clashing = rows.flatMap((row, at) => {
        const clashes = (other: Row): boolean =>
          ALL.some((input) => decide([other, row], policy, input) === "overlap");
        return rows.slice(0, at).some(clashes) ? ruleset.rules[at].from : [];
      });
      const overlaps = problems.filter(({ code }) => code === "overlap");
      expect(
        overlaps.map(({ from }) => from),
        source,
      ).toEqual(clashing);

      const missed = ALL_KNOWN.filter((input) => hitsOf(rows, input).length === 0);
      const gaps = problems.filter(({ code }) => code === "gap");
      if (missed.length < ALL_KNOWN.length) expect(gaps.length > 0, source).toBe(missed.length > 0);
      counts.gap += gaps.length;
      counts.overlap += overlaps.length;
      if (gaps.length === 0 || gaps.length === 10) continue;

      // The missing rows take every input that was missed, and clash with no other row.
      const outputsFor = startRules(
        applyEdits(
          source,
          gaps.flatMap((gap) => fixesOf(gap)[0].edits),
        ).replace(/\| +\| +\|$/gm, "| 1 | 10 |"),
      );
      const inputs = ALL_KNOWN.filter((_, at) => at % 3 === seed % 3);
      expect(
        inputs.map(([n, x, kind, on]) => outputsFor({ n, x, kind, on })),
        source,
      ).toEqual(
        inputs.map((input) =>
          missed.includes(input) ? { points: 1, extra: 10 } : decide(rows, policy, input),
        ),
      );
    }
    expect(Math.min(counts.gap, counts.overlap)).toBeGreaterThan(20);
  });
});
