import { describe, expect, it } from "vitest";
import { followBreakpoints } from "../../../../core/rules/debug/session/stepping";
import type { Breakpoint, Direction, Move } from "../../../../core/rules/debug/views";
import { atEnd, debug, FROST, goTo, LIBRARY, LOANS, walk } from "./support";

const COLD = { set: { air: 1, wind: 8 } };
const ROWS = {
  rows: [
    { air: 1, wind: 8 },
    { air: 9, wind: 0 },
    { air: 2, wind: 40 },
  ],
};

describe("moving", () => {
  it("steps through a run", () => {
    expect(walk(debug(FROST, COLD), "forwards", ({ text }) => text)).toEqual([
      ...["The run starts", "The cycle starts", "air = 1", "wind = 8", "Enter process"],
      ...["Chill fires", "Enter felt", "line 7 fires", "Leave felt", "chill = -1"],
      ...["Ice fires", 'alert = "ice"', 'Print "ice"', "Grit fires", 'crew = "gritters"'],
      ...["Leave process", "The run ends"],
    ]);
  });

  it.each<[string, Move, Direction, string]>([
    ["Enter process", "over", "forwards", "Chill fires"],
    ["Chill fires", "over", "forwards", "Ice fires"],
    ["Ice fires", "over", "backwards", "Chill fires"],
    ["Enter felt", "over", "forwards", "chill = -1"],
    ["line 7 fires", "out", "forwards", "chill = -1"],
    ["line 7 fires", "out", "backwards", "Enter felt"],
    ['alert = "ice"', "out", "forwards", "Grit fires"],
    ["Ice fires", "continue", "backwards", "The run starts"],
  ])("from %s, %s %s comes to %s", (from, move, direction, to) => {
    const session = debug(FROST, COLD);
    goTo(session, from);
    expect(session.move(move, direction).text).toBe(to);
  });

  it("runs to a line either way", () => {
    const session = debug(FROST, COLD);
    expect(session.runToLine(11, "forwards").text).toBe("Grit fires");
    expect(session.runToLine(7, "backwards").text).toBe("line 7 fires");
    expect(session.runToLine(15, "forwards").stopped).toBe("end");
  });

  it.each([false, true])("opens at any row (fresh: %s)", (fresh) => {
    const session = debug(FROST, { ...ROWS, fresh, row: 2 });
    expect(session.position()).toMatchObject({ row: 2, text: "Enter process" });
    expect(session.watch(["wind"])).toMatchObject([{ value: 40 }]);
    expect(session.jumpToRow(1).row).toBe(1);
    expect(session.watch(["air", "alert"])).toMatchObject([{ value: 9 }, { value: null }]);
    expect(() => session.jumpToRow(3)).toThrow("There is no row 3 among 3 rows.");
  });

  it("opens a failed run at its last step, inside the rule that failed", () => {
    const session = debug(FROST.replace("speed / 4", "4 / speed"), { set: { air: 1, wind: 0 } });
    expect(session.position()).toMatchObject({ kind: "end", place: { line: 7 } });
    expect(session.overview().error?.message).toMatch(/zero/);
    expect(session.stack().map(({ name }) => name)).toEqual(["line 7", "felt", "Chill", "process"]);
    expect(session.watch(["speed"])).toMatchObject([{ value: 0 }]);
  });

  it("jumps across checkpoints to the state that the run printed", () => {
    const state = 'total + " " + box.n + " " + marks.size() + " " + marks.last()';
    const session = atEnd(`ruleset Long {
      class Box { Integer n; }
      variables { Integer total = 0; Box box = new Box(0); Integer[] marks = []; }
      void process() { : for (Integer i = 0; i < 100000; i++) {
        total = total + i; box.n = i;
        if (i % 9000 == 0) { marks.add(i); println(${state}); }
      } } }`);
    const lines = session.printed().items;
    for (const { step, line } of [0, 11, 2, 8, 7, 1, 10].map((at) => lines[at])) {
      session.jump(step);
      expect(session.watch([state])).toMatchObject([{ value: line }]);
    }
  });

  it("sums the run up in a timeline", () => {
    const buckets = debug(FROST, ROWS).timeline(4);
    expect(buckets.reduce((sum, { firings }) => sum + firings, 0)).toBe(4 + 3 + 4);
    expect(buckets.slice(1).map(({ from }) => from)).toEqual(
      buckets.slice(0, -1).map(({ to }) => to + 1),
    );
  });
});

describe("breakpoints", () => {
  it.each<[Breakpoint, string[]]>([
    [
      { kind: "rule", rule: "Fine" },
      ["Fine fires for Loan 2, Reader Max", "Fine fires for Loan 1, Reader Ida"],
    ],
    [
      { kind: "rule", rule: "Fine", condition: "l.days < 30" },
      ["Fine fires for Loan 2, Reader Max"],
    ],
    [{ kind: "rule", rule: "Fine", hitCount: 2 }, ["Fine fires for Loan 1, Reader Ida"]],
    [{ kind: "rule", rule: "Fine", disabled: true }, []],
    [
      { kind: "field", class: "Loan", field: "fine" },
      ["fine of Loan 2 = 10", "fine of Loan 1 = 20"],
    ],
    [{ kind: "assert", class: "Waiver" }, ['Assert Waiver(reader: "Ida")']],
    [{ kind: "retract", class: "Waiver" }, []],
    [{ kind: "block", block: "init" }, ["Enter init"]],
  ])("stops at %j both ways", (breakpoint, texts) => {
    const session = debug(LIBRARY, LOANS);
    expect(session.setBreakpoints([breakpoint])).toEqual([null]);
    const hits = (direction: Direction): string[] => {
      const { stopped, text } = session.move("continue", direction);
      return stopped === "breakpoint" ? [text, ...hits(direction)] : [];
    };
    expect(hits("forwards")).toEqual(texts);
    expect(hits("backwards")).toEqual(texts.toReversed());
  });

  it("stops when a variable changes, even while stepping over", () => {
    const session = debug(FROST, COLD);
    session.setBreakpoints([{ kind: "variable", variable: "alert" }]);
    goTo(session, "Ice fires");
    expect(session.move("over", "forwards")).toMatchObject({
      target: "alert",
      before: null,
      after: "ice",
      breakpoint: 0,
    });
  });

  it("says what is wrong with one", () => {
    const wrong: Breakpoint[] = [
      { kind: "rule", rule: "Grid" },
      { kind: "rule", rule: "Ice", condition: "air + 1" },
    ];
    expect(debug(FROST).setBreakpoints(wrong)).toEqual([
      'There is no rule "Grid". Did you mean "Grit"?',
      expect.stringMatching(/true or false/),
    ]);
  });

  it("follows a rule that moves, is renamed or is rewritten", () => {
    const edited = `\n\n${FROST}`.replace("Grit:", "Salt:").replace("speed / 4", "speed / 5");
    const before: Breakpoint[] = ["Grit", "line 7", "Ice"].map((rule) => ({ kind: "rule", rule }));
    expect(followBreakpoints(before, FROST, edited)).toMatchObject([
      { rule: "Salt" },
      { rule: "line 9" },
      { rule: "Ice" },
    ]);
  });
});

describe("seeing", () => {
  it("marks what the latest move changed, and links each value to its step", () => {
    const session = debug(FROST, COLD);
    goTo(session, "Ice fires");
    const { step } = session.move("into", "forwards");
    const changed = session.variables().items.filter(({ was }) => was !== undefined);
    expect(changed).toMatchObject([
      { name: "alert", value: "ice", was: "unknown", step, role: "output" },
    ]);
  });

  it("colours the current rule's tests, and counts firings so far", () => {
    const session = debug(FROST, COLD);
    goTo(session, 'Print "ice"');
    expect(session.marks()).toMatchObject({
      rule: { name: "Ice" },
      tests: [
        { text: "chill < 0", result: true, values: { chill: -1 } },
        { text: "air < 3", result: true },
      ],
      fired: [1, 0, 1, 1, 0],
    });
  });

  it("evaluates watches at the cursor, and refuses side effects", () => {
    const session = debug(LIBRARY, LOANS);
    goTo(session, "Fine fires for Loan 2, Reader Max");
    const asked = [
      "l.days + l.fine",
      "wm.findAllInstances(Loan).size()",
      'firedCount("Fine")',
      "wm.clear()",
      "random()",
      "1 / 0",
      "nope",
    ];
    const refused = { error: expect.any(String) };
    expect(session.watch(asked)).toMatchObject([
      { value: 20 },
      { value: 3 },
      { value: 1 },
      refused,
      refused,
      refused,
      refused,
    ]);
  });

  it("pages and filters working memory", () => {
    const session = atEnd(LIBRARY, LOANS);
    expect(session.factCounts().map(({ count }) => count)).toEqual([2, 4, 1]);
    const page = session.facts({ class: "Loan", where: 'reader == "Max"', offset: 1, limit: 5 });
    expect(page).toMatchObject({ total: 2, items: [{ title: "Loan 3" }] });
  });

  it("gives the reason for the agenda's order", () => {
    const session = debug(LIBRARY.replace('"child"', '"Child"'), LOANS);
    goTo(session, "Enter process");
    expect(session.agenda().items.map(({ rule, reason }) => [rule.name, reason])).toEqual([
      ["Fine", "Loan 2 was asserted more recently than Loan 1."],
      ["Fine", "Its priority 2 is above the 1 of Remind."],
      ["Remind", ""],
    ]);
  });

  it("keeps the locals of each call of a recursion apart", () => {
    const session = debug(`ruleset Sum {
      variables { Integer total; }
      Integer upTo(Integer n) { Base: if (n == 0) then return 0; More: return n + upTo(n - 1); }
      void process() { : total = upTo(2); } }`);
    goTo(session, "Base fires");
    expect(session.stack().flatMap(({ locals }) => locals.map(({ value }) => value))).toEqual([
      0, 1, 2,
    ]);
  });

  it("takes a table, an Object and a long ring back in time", () => {
    const session = debug(
      `ruleset Stores {
        variables { Object bag; Series ring = new Series(3); } inputs { bag };
        void process() { : for (Integer i = 1; i <= 700; i++) { ring.add(i); bag.last = i; println(i); } } }`,
      { set: { bag: { last: 0 } } },
    );
    session.jump(Infinity);
    for (const { step, line } of [650, 10, 300, 299].map((at) => atEndLines(session)[at])) {
      session.jump(step);
      expect(session.watch(["ring.sum()", "bag.last"])).toMatchObject([
        { value: 3 * Number(line) - 3 },
        { value: Number(line) },
      ]);
    }
  });
});

function atEndLines(session: ReturnType<typeof debug>) {
  session.jump(Infinity);
  return session.printed({ limit: 1000 }).items;
}

describe("replaying", () => {
  it("changes a value, and shows what differs", () => {
    const session = debug(FROST, COLD);
    const { step } = goTo(session, "chill = -1");
    expect(
      session.replay({
        changes: [{ kind: "variable", step, variable: "chill", value: "chill + 5" }],
      }),
    ).toMatchObject({
      same: false,
      diverges: { before: { text: "Ice fires" }, after: { text: "Calm fires" } },
      variables: [
        { name: "chill" },
        { name: "alert", before: '"ice"', after: '"none"' },
        { name: "crew" },
      ],
      printed: { removed: ["ice"], added: [] },
    });
    expect(session.why({ variable: "chill" })).toMatchObject({ value: 4, origin: "input" });
    expect(session.replay({}).fired).toContainEqual({ rule: "Ice", before: 0, after: 1 });
    expect(session.replay({}).same).toBe(true);
  });

  it("keeps a change made before the inputs are set", () => {
    const session = debug(FROST, COLD);
    session.replay({ changes: [{ kind: "variable", step: 1, variable: "air", value: "20" }] });
    session.jump(Infinity);
    expect(session.watch(["alert"])).toMatchObject([{ value: "none" }]);
  });

  it("disables a rule at its own firing", () => {
    const session = debug(FROST, COLD);
    const { step } = goTo(session, "Grit fires");
    const { fired } = session.replay({
      changes: [{ kind: "rule", step, rule: "Grit", enabled: false }],
    });
    expect(fired).toEqual([{ rule: "Grit", before: 1, after: 0 }]);
  });

  it("changes a fact's field, and the matches follow", () => {
    const session = debug(LIBRARY, LOANS);
    const { step } = goTo(session, "Enter process");
    const { printed } = session.replay({
      changes: [{ kind: "field", step, fact: 2, field: "card", value: '"child"' }],
    });
    expect(printed.added).toEqual(["Max"]);
  });

  it("takes edited text, and stays as it was if that or a change is at fault", () => {
    const session = atEnd(FROST, COLD);
    expect(() => session.replay({ source: "ruleset {" })).toThrow();
    expect(() =>
      session.replay({
        changes: [{ kind: "variable", step: 5, variable: "air", value: '"warm"' }],
      }),
    ).toThrow(/needs a number/);
    expect(session.watch(["crew"])).toMatchObject([{ value: "gritters" }]);
    expect(session.replay({ source: FROST.replace("gritters", "plough") }).variables).toEqual([
      { name: "crew", before: '"gritters"', after: '"plough"' },
    ]);
  });

  it("asks no question twice", () => {
    let asked = 0;
    const source = `ruleset Ask { variables { Integer n; Boolean big; }
      void process() using Backward(ARL.Goal = big) { Big: if (n > 5) then big = true; } }`;
    const session = debug(source, { ask: () => 7 + asked++ });
    expect([session.replay({}).same, asked]).toEqual([true, 1]);
  });
});
