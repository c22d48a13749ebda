import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import type { Model } from "../../../../core/learning/model/model";
import type { SearchNode } from "../../../../core/rules/debug/views";
import { readyModel } from "../../../../core/learning/model/answers";
import { atEnd, debug, FROST, goTo, LIBRARY, LOANS, outline } from "./support";

const block = (engine: string, rules: string, more = "") =>
  `ruleset T { variables { Integer x = 1; Integer y; String z; ${more} }
    void process() using ${engine} { ${rules} } }`;

const VENT = `ruleset Vent {
  variables {
    Fuzzy damp = new Fuzzy(0, 100) { Triangle dry = new Triangle(0, 20, 50); Triangle wet = new Triangle(40, 80, 100); };
    Fuzzy flap = new Fuzzy(0, 10) { Triangle shut = new Triangle(0, 2, 4); Triangle open = new Triangle(6, 8, 10); };
  }
  inputs { damp }; outputs { flap };
  void process() using Fuzzy {
    Dry: if (damp is dry) then flap is shut;
    Wet: if (damp is wet) then flap is open;
  }
}`;

const FARES = `ruleset Fares {
  void process() using Predicate(ARL.Goal = fare(ida, Price)) {
    : age(ida, 70).
    Child: fare(P, 1) :- age(P, A), A < 16, !.
    Adult: fare(P, 4) :- age(P, A), A >= 16, !.
    Senior: fare(P, 2) :- age(P, A), A >= 65.
    Dog: fare(rex, 0).
    Spare: zone(1).
  }
}`;

const LAMP = `ruleset Lamp {
  variables { Boolean plugged; Boolean glows; Boolean blown; String fix; String room; }
  inputs { plugged, glows };
  void process() using Backward(ARL.Goal = fix) {
    Plug [2]: if (not plugged) then fix = "plug it in";
    Bulb: if (blown) then fix = "change the bulb";
    Blown: if (not glows) then blown = true;
    Other [0]: if (plugged) then fix = "call for help";
    Room: if (plugged) then room = "hall";
  }
}`;

describe("why not", () => {
  it.each([
    ["disabled", block("Forward", "disabled R: if (x > 0) then y = 1;")],
    ["disabled", block("Script", ': disable("R"); R: if (x > 0) then y = 1; : enable("R");')],
    [
      "outside-period",
      block(
        "Forward",
        "R {night}: if (x > 0) then y = 1;",
        'TimePeriod night = new TimePeriod("22:00-06:00");',
      ),
    ],
    [
      "not-reached",
      "ruleset T { void spare() { R: println(1); } void process() { : println(2); } }",
    ],
    ["outranked", block("MutEx", "First [2]: if (x > 0) then x = 0; R: if (x > 0) then y = 2;")],
    ["outranked", block("Forward", "First [2]: if (x > 0) then x = 0; R: if (x > 0) then y = 2;")],
    [
      "outranked",
      block(
        "Forward(ARL.ControlStrategy = ARL.FIRE_ONE)",
        "First: if (x > 0) then y = 0; R: if (x > 0) then y = 2;",
      ),
    ],
    ["outranked", block("Script", "First: return; R: y = 2;")],
    ["false", block("Script", "R: if (x > 1) then y = 1; : x = 5;")],
    [
      "false",
      block(
        "Policy",
        "First [2]: preconditions (x > 0) decisions { x = 9; } R: preconditions (x > 5) decisions { y = 1; }",
      ),
    ],
    ["false", block("Script", "R: if (random() > 2) then y = 1;")],
    ["unknown", block("Forward", 'R: if (y > 1 and x > 0) then z = "a";')],
    ["fired", block("Script", "R: if (x > 1) then y = 1; else y = 2;")],
  ])("gives %s for %s", (reason, source) => {
    const answer = atEnd(source, { now: "2024-03-01T12:00" }).whyNot("R");
    expect([answer.reason, answer.by]).toEqual([
      reason,
      reason === "outranked" ? "First" : undefined,
    ]);
    if (reason === "false") expect(answer.conditions[0].result).toBe(false);
  });

  it("points at a missing input", () => {
    expect(atEnd(FROST, { set: { air: 1 } }).whyNot("Chill").sentence).toBe(
      "Chill did not fire: `wind >= 0` is unknown, because wind is unknown.",
    );
  });

  it("says in the midst of a run what will happen", () => {
    const session = debug(
      block(
        "Forward",
        "A [2]: if (x > 0) then y = 1; B: if (x > 0) then y = 2; C: if (not (x == 1)) then y = 3;",
      ),
    );
    goTo(session, "Enter process");
    expect(["A", "B", "C"].map((rule) => session.whyNot(rule).sentence)).toEqual([
      "A is ready, and is next.",
      "B is ready, but A goes first.",
      "C cannot fire now: `x == 1` is true, because x is 1.",
    ]);
  });

  it("finds a difference of letter case in a join", () => {
    expect(atEnd(LIBRARY, LOANS).whyNot("Remind").sentence).toBe(
      'Loan 2 and Reader Max pass 2 of 3 tests: `r.card == "child"` is false, because r.card is "Child". Only the capitals differ.',
    );
  });

  it("prefers, among equal misses, a join that fails only by letter case", () => {
    const session = atEnd(LIBRARY, {
      facts: [
        [
          "Loan",
          [
            { id: 1, reader: "Zoe", days: 20 },
            { id: 2, reader: "max ", days: 20 },
          ],
        ],
      ],
    });
    expect(session.whyNot("Fine").conditions[1].values).toEqual({
      "r.name": "Max",
      "l.reader": "max ",
    });
  });

  it("names the fact that blocks a negation", () => {
    const { reason, conditions } = atEnd(LIBRARY, LOANS).whyNot("Bill");
    expect(reason).toBe("no-match");
    expect(conditions[1]).toMatchObject({
      result: false,
      blocker: { class: "Waiver", id: 3 },
      values: { "w.reader": "Ida" },
    });
  });

  it("says when a class has no facts, and shows an error in a test", () => {
    expect(atEnd(LIBRARY).whyNot("Bill").sentence).toMatch(/there is no Loan/);
    const { conditions } = atEnd(
      LIBRARY.replace("l.fine > 12", "1 / (l.id - l.id) > 0"),
      LOANS,
    ).whyNot("Bill");
    expect(conditions[0]).toMatchObject({ result: null, error: expect.stringMatching(/zero/) });
  });

  it("says so when the search is cut short", () => {
    const source = `ruleset T { class N { Integer n; } void idle() using PatternMatch { R: when (N a () & N b (a.n + b.n < 0)) do { println(1); } } 
      void process() { : idle(); } }`;
    const answer = atEnd(source, {
      facts: [["N", Array.from({ length: 1500 }, (_, n) => ({ n }))]],
    }).whyNot("R");
    expect(answer).toMatchObject({
      reason: "no-match",
      cutShort: true,
      sentence: expect.stringMatching(/cut short/),
    });
  });

  it("covers Backward", () => {
    const session = atEnd(LAMP, { set: { plugged: true, glows: false } });
    const reasons = ["Plug", "Bulb", "Other", "Room"].map((rule) => session.whyNot(rule));
    expect(reasons).toMatchObject([
      { reason: "false" },
      { reason: "fired" },
      { reason: "outranked", by: "Bulb" },
      { reason: "not-reached" },
    ]);
  });

  it("covers Fuzzy", () => {
    const answer = atEnd(VENT, { set: { damp: 42 } }).whyNot("Wet");
    expect(answer).toMatchObject({
      reason: "false",
      conditions: [{ result: false, degree: 0.05, values: { damp: 42 } }],
    });
    expect(answer.sentence).toMatch(/0.05 is under the alpha cut of 0.1/);
    expect(atEnd(VENT).whyNot("Wet").reason).toBe("unknown");
  });

  it("covers Predicate, and finds a misplaced cut", () => {
    const session = atEnd(FARES);
    expect(
      ["Child", "Adult", "Senior", "Dog", "Spare"].map((rule) => session.whyNot(rule)),
    ).toMatchObject([
      {
        reason: "false",
        conditions: [
          { result: true },
          { result: true },
          { text: "A < 16", result: false, values: { A: 70 } },
          { result: null },
        ],
      },
      { reason: "fired", fired: 1 },
      {
        reason: "outranked",
        by: "Adult",
        sentence: "Senior was never tried, because the cut in Adult removed it.",
      },
      { reason: "no-match" },
      { reason: "not-reached" },
    ]);
  });
});

describe("why", () => {
  it("goes down to the inputs, through a block, and cuts repeats and depth", () => {
    const session = atEnd(FROST, { set: { air: 1, wind: 8 } });
    expect(outline(session.why({ variable: "crew" }))).toBe(
      'crew="gritters" Grit(alert="ice" Ice(chill=-1 Chill(wind=8, air=1), air=1…))',
    );
    expect(outline(session.why({ variable: "crew" }, 1))).toBe(
      'crew="gritters" Grit(alert="ice" Ice…)',
    );
    expect(session.jump(session.why({ variable: "crew" }).because[0].step!).text).toBe(
      'alert = "ice"',
    );
  });

  it("follows the values that were read, not later ones, through locals", () => {
    const source = block(
      "Script",
      "A: { Integer twice = 2 * x; y = twice; } B: x = 7; C: y = y + x;",
    );
    expect(outline(atEnd(source).why({ variable: "y" }))).toBe(
      "y=9 C(y=2 A(twice=2 A(x=1)), x=7 B)",
    );
  });

  it("follows an argument into a block, and a local past a call", () => {
    const source = `ruleset T { variables { Integer x = 1; Integer y; }
      Integer next(Integer n) { : return n + 1; }
      void keep(Integer n) { Keep: y = n; }
      void process() { Main: { Integer k = x; k = next(k); keep(next(k)); } } }`;
    expect(outline(atEnd(source).why({ variable: "y" }))).toBe(
      "y=3 Keep(n=3 Main(k=2 Main(k=1 Main(x=1))))",
    );
  });

  it("explains facts, fields and aggregates", () => {
    const session = atEnd(LIBRARY, LOANS);
    expect(outline(session.why({ fact: 5, field: "fine" }))).toBe(
      'fine of Loan 2=10 Fine(l.days=20, r.name="Max" line 8, l.reader="Max")',
    );
    expect(session.why({ fact: 7 })).toMatchObject({
      rule: "Owes",
      because: [
        { variable: "owed", value: 20, because: [{ variable: "fine of Loan 1", rule: "Fine" }] },
        { variable: "r.name" },
      ],
    });
  });

  it("names every rule that shaped a fuzzy value", () => {
    const answer = atEnd(VENT, { set: { damp: 44 } }).why({ variable: "flap" });
    expect(answer).toMatchObject({
      rule: "Dry",
      degrees: [
        { rule: "Dry", degree: 0.2 },
        { rule: "Wet", degree: 0.1 },
      ],
      because: [{ variable: "damp", rule: null }],
    });
  });

  it("gives the proof of a solution", () => {
    const [solution] = atEnd(FARES).why({ variable: "Price" }).because;
    expect(outline(solution).replaceAll(" ", "")).toBe(
      "solution={Price:4}Adult(fare(ida,4)=trueAdult(age(ida,70)=trueline3,70>=16=true))",
    );
  });

  const input = (name: string, median: number) => ({
    name,
    type: "number" as const,
    flagged: false,
    center: 0,
    scale: 1,
    median,
    min: 0,
    max: 9,
    distribution: { rows: 9, missing: 0, mean: median, quantiles: [median - 1, median + 1] },
  });
  const model: Model = {
    format: "reckon-model",
    version: 1,
    algorithm: "adam",
    inputs: [input("rooms", 2), input("floor", 1), input("age", 5)],
    layers: [{ activation: "linear", weights: [[10, 3, -1, 100]] }],
    output: { task: "regression", targets: [{ name: "rent", center: 0, scale: 1 }] },
  };
  const RENT = `ruleset Rent { variables { Double rooms; Double floor; Double age; String note; Double rent; Model net = new Model("flats"); }
    inputs { rooms, floor, age, note }; void process() { Guess: rent = net.predict(this); } }`;
  const flat = {
    set: { rooms: 4, floor: 0, note: "<script>alert(1)</script>" },
    models: new Map([["flats", readyModel(model)]]),
    now: "2024-03-01T09:30",
  };

  it("shares a prediction out among its inputs", () => {
    const answer = atEnd(RENT, flat).why({ variable: "rent" });
    expect(answer.because.map(({ variable }) => variable)).toEqual(["rooms", "floor", "age"]);
    expect(answer.prediction).toMatchObject({
      scores: { rent: 135 },
      mean: expect.closeTo(118),
      inputs: [
        { name: "rooms", effect: expect.closeTo(20), filledIn: false },
        { name: "floor", effect: expect.closeTo(-3) },
        { name: "age", effect: expect.closeTo(0), filledIn: true },
      ],
    });
  });

  it("writes one page with the hashes and the clock, in which text stays text", () => {
    const page = atEnd(RENT, flat).explanationPage({ variable: "rent" });
    expect(page).toContain(createHash("sha256").update(RENT).digest("hex"));
    expect(page).toMatch(/Model flats SHA-256.*[0-9a-f]{64}.*2024-03-01T09:30/s);
    expect(page).toContain("&#60;script&#62;");
    expect(page).not.toMatch(/<script|https?:/);
  });
});

describe("pictures", () => {
  const drawn = ({ label, status, children }: SearchNode): string =>
    `${label.replaceAll(" ", "")}:${status}${children.length > 0 ? `[${children.map(drawn).join(" ")}]` : ""}`;

  it("counts the matches in each node of a network, and shares nodes", () => {
    const session = debug(LIBRARY, LOANS);
    goTo(session, "Enter process");
    const picture = session.picture();
    const counts =
      picture?.kind === "network"
        ? picture.nodes.map(({ label, count }) => `${label}: ${count}`)
        : [];
    expect(counts.slice(0, 8)).toEqual([
      "Loan: 3",
      "l.days > 14: 2",
      "Reader: 2",
      "r.name == l.reader: 2",
      "Fine: 2",
      'r.card == "child": 0',
      "r.name == l.reader: 0",
      "Remind: 0",
    ]);
  });

  it("draws Backward's goals", () => {
    const picture = atEnd(LAMP, { set: { plugged: true, glows: false } }).picture();
    expect(picture?.kind === "goals" && picture.roots.map(drawn)).toEqual([
      'fix="changethebulb":succeeded[Plug:failed Bulb:succeeded[blown=true:succeeded[Blown:succeeded]]]',
    ]);
  });

  it("draws a proof with its failures and what a cut pruned", () => {
    const picture = atEnd(FARES).picture();
    const clauses = picture?.kind === "proof" ? picture.roots[0].children : [];
    expect(clauses.map(({ status }) => status)).toEqual(["failed", "succeeded", "pruned"]);
    expect(clauses[0].children.map(({ status }) => status)).toEqual(["succeeded", "failed"]);
  });

  it("shows a goal's values, whatever signs they hold", () => {
    const session =
      atEnd(`ruleset Signs { void process() using Predicate(ARL.Goal = same(1 - 2, 'a, b')) {
      Same: same(X, Y) :- Z = X - 3, Z == Y. } }`);
    expect(session.whyNot("Same").conditions.map(({ values }) => values)).toEqual([
      { X: "1-2", Y: "'a, b'" },
      {},
      { Z: "1-2-3", Y: "'a, b'" },
    ]);
  });

  it("shows the bindings of a goal far into a long proof", () => {
    const session = debug(`ruleset Down { void process() using Predicate(ARL.Goal = down(9000)) {
      : down(0). More: down(N) :- N > 0, M is N - 1, down(M). } }`);
    session.setBreakpoints([{ kind: "rule", rule: "More", hitCount: 8000 }]);
    expect(session.move("continue", "forwards").text).toBe("Try More for down(1001)");
    expect(session.stack()).toHaveLength(200);
    expect(session.picture()).toMatchObject({ kind: "proof", cutShort: true });
  });

  it("draws fuzzy sets, the combined shape and its centroid", () => {
    const picture = atEnd(VENT, { set: { damp: 44 } }).picture();
    const [damp, flap] = picture?.kind === "fuzzy" ? picture.variables : [];
    expect(damp.sets.map(({ degree }) => degree)).toEqual([0.2, 0.1]);
    expect(flap.combined?.centroid).toBeCloseTo((2 * 0.2 + 8 * 0.1) / 0.3);
    expect(flap.combined?.curve[flap.xs.indexOf(2)]).toBeCloseTo(0.2);
  });

  it("ranks the rules of other engines", () => {
    const picture = atEnd(FROST, { set: { air: 9, wind: 0 } }).picture();
    expect(
      picture?.kind === "ranking" &&
        picture.rules.map(({ rule, reason }) => `${rule.name} ${reason}`),
    ).toEqual(["Chill fired", "Ice false", "Grit false", "Calm fired"]);
  });
});
