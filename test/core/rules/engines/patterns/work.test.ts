import { describe, expect, it, vi } from "vitest";
import { Random } from "../../../../../core/base/random";
import { Entries } from "../../../../../core/rules/engines/rete/alpha/entries";
import { Session } from "./session";

const COUNT = 600;
const RANKS = new Random(1).shuffle([...Array(COUNT).keys()]);

/** Runs rules over items and one counter. `tests` counts the calls of `seen` in their tests. */
function run(rules: string) {
  const source = `ruleset T {
    class Item { Integer id; Integer rank; Integer stage = 0; Integer note = 0; }
    class Counter { Integer n; }
    variables { Integer firings = 0; }
    outputs { firings };
    Integer seen(Integer x) { : return x; }
    void init() {
      ${RANKS.map((rank, id) => `: wm.assert(new Item(${id}, ${rank}));`).join(" ")}
      : wm.assert(new Counter(0));
    }
    void process() using ENGINE { ${rules} }
  }`;
  const session = new Session(source, "PatternMatch");
  const { runtime } = session.instance;
  const quietly = runtime.quietly.bind(runtime);
  let tests = 0;
  runtime.quietly = (work) => (tests++, quietly(work));
  const printed = session.cycle();
  return { printed, tests, firings: session.instance.outputs().firings };
}

describe("the work of Rete", () => {
  it.each([
    ["a join", "Item b (seen(b.id) >= 0 and b.rank == a.id)", COUNT],
    ["a negation", "Item b ! (seen(b.id) >= 0 and b.rank == a.id + 1)", 1],
    ["an aggregate", "Integer n = count(Item b (seen(b.id) >= 0 and b.rank == a.id))", COUNT],
  ])("hashes the equality of %s", (_, selector, firings) => {
    const result = run(`: when (Item a () & ${selector}) do { firings++; }`);
    expect(result.firings).toBe(firings);
    expect(result.tests).toBeLessThanOrEqual(COUNT);
  });

  it("tests once for rules that start alike, whatever they call their facts", () => {
    const rule = (name: string, n: number) =>
      `: when (Item ${name} (seen(${name}.id) >= 0) & Counter c (c.n < ${n})) do { firings++; }`;
    expect(run(rule("a", 1) + rule("b", 2))).toMatchObject({ firings: 2 * COUNT, tests: COUNT });
  });

  it("does not test a selector again for a field that only a later one reads", () => {
    const rule = `: when (Item a (seen(a.id) >= 0) & Counter c (a.stage < c.n + 2)) do {
      a.stage++; a.note++; firings++; }`;
    expect(run(rule)).toMatchObject({ firings: 2 * COUNT, tests: COUNT });
  });

  it("builds no match that is gone before it could fire", () => {
    const rule = `: when (Counter c (c.n < 10) & Item a () & Item b (seen(a.id) >= b.id)) do {
      c.n++; firings++; }`;
    expect(run(rule)).toMatchObject({ firings: 10, tests: 10 });
  });

  it.each([
    ["keeps", "a.note++;"],
    ["retracts", "wm.retract(a);"],
    ["replaces", "wm.retract(a); wm.assert(new Item(a.id, a.rank + 1000));"],
  ])(
    "tests again only the facts that a limit passes over, for a rule that %s them",
    (_, action) => {
      const rule = `: when (Item a (a.rank <= firings) & Counter c ()) do { ${action} firings++; }`;
      const tested = vi.spyOn(Entries.prototype, "factOf");
      expect(run(rule).firings).toBe(COUNT);
      expect(tested.mock.calls.length).toBeLessThan(40 * COUNT);
      tested.mockRestore();
    },
  );

  it.each([
    ["a range", "Item b (b.rank >= a.id and b.rank < a.id + 1)", ""],
    ["a count in a range", "Integer n = count(Item b (b.rank >= a.id and b.rank <= a.id + 1))", ""],
    ["a difference", "Item b (abs(b.rank - a.id) <= 0)", ""],
    ["each smallest in turn", "Item b ! (b.rank < a.rank)", "wm.retract(a);"],
    ["each largest in turn", "Item b ! (b.id > a.id)", "wm.retract(a);"],
    [
      "a tie-break",
      "Item b ! (b.rank < a.rank or (b.rank == a.rank and b.id < a.id))",
      "wm.retract(a);",
    ],
  ])("does not try every pair for %s", (_, selector, action) => {
    const tested = vi.spyOn(Entries.prototype, "factOf");
    expect(run(`: when (Item a () & ${selector}) do { ${action} firings++; }`).firings).toBe(COUNT);
    expect(tested.mock.calls.length).toBeLessThan(40 * COUNT);
    tested.mockRestore();
  });

  it.each([
    ["a rank", "count(Item b (b.rank < a.rank))", (rank: number) => rank],
    ["a group's size", "count(Item b (b.rank % 2 == a.rank % 2))", () => COUNT / 2],
    [
      "a running total",
      "sum(Item b (b.stage == a.stage and b.rank <= a.rank), b.rank)",
      (rank: number) => (rank * (rank + 1)) / 2,
    ],
    [
      "a wide window",
      "max(Item b (abs(b.rank - a.rank) <= 200), b.rank)",
      (rank: number) => Math.min(rank + 200, COUNT - 1),
    ],
  ])("does not go through every fact for %s", (_, aggregate, expected) => {
    const tested = vi.spyOn(Entries.prototype, "factOf");
    const { printed } = run(`: when (Item a () & Integer n = ${aggregate}) do { println(n); }`);
    expect(printed.map(Number)).toEqual(RANKS.map(expected).reverse());
    expect(tested.mock.calls.length).toBeLessThan(50 * COUNT);
    tested.mockRestore();
  });

  it("keeps the order of recency through a range that holds too many facts for a tree", () => {
    const rule = `: when (Item a (a.id < 40) & Item b (b.rank > a.rank and (b.id + a.id) % 50 == 0)) do { println(a.id + " " + b.id); }`;
    const ids = [...RANKS.keys()].reverse();
    const expected = ids
      .slice(-40)
      .flatMap((a) =>
        ids.filter((b) => RANKS[b] > RANKS[a] && (b + a) % 50 === 0).map((b) => `${a} ${b}`),
      );
    expect(run(rule).printed).toEqual(expected);
  });

  it("keeps a running aggregate", () => {
    const rules = `
      Total [2]: when (Integer least = min(Item a (), seen(a.rank))) do { firings++; }
      : when (Integer least = min(Item a (), seen(a.rank)) & Item b (b.rank == least)) do { wm.retract(b); }`;
    expect(run(rules)).toMatchObject({ firings: COUNT + 1, tests: 2 * COUNT - 1 });
  });

  it("keeps a long bucket in order of age while facts enter and leave it anywhere", () => {
    const rules = `
      Enter [2]: when (Counter c () & Item a (a.rank == c.n)) do { a.stage = 1; c.n++; }
      Leave [3]: when (Counter c (c.n % 3 == 0) & Item a (a.rank == c.n / 3 - 1)) do { a.stage = 2; }
      : when (Item a (a.stage == 1)) do { println(a.id); }`;
    const staying = [...RANKS.keys()].filter((id) => RANKS[id] >= COUNT / 3);
    expect(run(rules).printed.map(Number)).toEqual(staying.reverse());
  });
});
