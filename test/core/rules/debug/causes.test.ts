import { describe, expect, it } from "vitest";
import { atEnd, debug, FROST, goTo, LIBRARY, LOANS, outline } from "./support";

const script = (rules: string) =>
  `ruleset T { variables { Integer x = 1; Integer n = 2; Integer u; Integer v; Integer y; }
    Integer twice(Integer k) { : return k * 2; }
    void process() { ${rules} } }`;

describe("the test that a sentence blames", () => {
  it.each([
    ["(x > 5 or n == 2) and n > 7", "`n > 7` is false, because n is 2"],
    ["(u > 5 or n == 2) and v > 7", "`v > 7` is unknown, because v is unknown"],
    ["(x > 5 and u > 1) or v > 7", "`v > 7` is unknown, because v is unknown"],
    ["not (x == 1 and n == 3) and n > 7", "`n > 7` is false, because n is 2"],
    ["u > 1 and x > 5", "`x > 5` is false, because x is 1"],
  ])("decides %s", (condition, blame) => {
    const { sentence } = atEnd(script(`R: if (${condition}) then y = 1;`)).whyNot("R");
    expect(sentence).toBe(`R did not fire: ${blame}.`);
  });

  it.each([
    ['`The town` == "Old town"', " Only the capitals differ."],
    ["'Old Town ' == `The town`", " Only the spaces differ."],
    ["`The town` == other", " Only capitals and spaces differ."],
    ['`The town` == "New Town"', ""],
    ['`The town` != "Old Town"', ""],
  ])("points out a near miss in %s", (condition, remark) => {
    const { sentence } = atEnd(`ruleset T {
      variables { String \`The town\` = "Old Town"; String other = "oldtown"; Integer y; }
      void process() { R: if (${condition}) then y = 1; } }`).whyNot("R");
    expect(sentence.slice(sentence.lastIndexOf('".') + 2)).toBe(remark);
  });

  it("has the values of a template's parameters", () => {
    const { conditions, sentence } = atEnd(`ruleset T { variables { Integer x = 1; Integer y; }
      template Band(Integer least, Integer most): if (least < x and x <= most) then y = most;
      void process() { Low: Band(0, 4); High: Band(4, 2 * 5); } }`).whyNot("High");
    expect(conditions.map(({ values }) => values)).toEqual([
      { x: 1, least: 4 },
      { x: 1, most: 10 },
    ]);
    expect(sentence).toBe(
      "High did not fire: `least < x` is false, because x is 1 and least is 4.",
    );
  });

  it("describes a blocker that has no name", () => {
    expect(atEnd(LIBRARY, LOANS).whyNot("Bill").sentence).toContain(
      'is blocked by Waiver #3, where w.reader is "Ida"',
    );
  });
});

describe("a value that no rule set", () => {
  it("lists what became of each rule that could have", () => {
    const session = atEnd(FROST, { set: { air: 1 } });
    expect(session.why({ variable: "alert" })).toMatchObject({
      rule: null,
      because: [],
      candidates: [
        { rule: "Ice", reason: "unknown" },
        { rule: "Calm", reason: "unknown" },
      ],
      moreCandidates: 0,
    });
    expect(session.explanationPage({ variable: "alert" })).toContain("Calm did not fire: <code>");
    expect(session.why({ variable: "wind" }).candidates).toBeUndefined();
  });

  it("names a pattern rule before its nearest miss", () => {
    const { candidates } = atEnd(`ruleset T { class Bin { Integer id; } variables { Integer y; }
      void init() { : wm.assert(new Bin(1)); }
      void process() using PatternMatch { Far: when (Bin b (b.id > 1)) do { y = 1; } } }`).why({
      variable: "y",
    });
    expect(candidates?.[0].sentence).toMatch(/^Far has no match\. Bin 1 passes 0 of 1 test/);
  });

  it("counts the rules that it leaves out", () => {
    const why = atEnd(script(": if (x > 5) then y = 1;".repeat(20))).why({ variable: "y" });
    expect([why.candidates?.length, why.moreCandidates]).toEqual([12, 8]);
  });
});

describe("the causes inside a rule's actions", () => {
  it.each([
    ["R: { if (x > 0) { x = 0; y = 7; } }", "y=7 R(x=1)"],
    ["R: { if (x > 0) { x = 0; u = twice(3); println(u); y = 7; } }", "y=7 R(x=1)"],
    ["R: { x = 4; if (x > 0) { x = 0; y = x; } }", "y=0 R(x=4 R, x=0 R(x=4 R…))"],
    ["R: for (Integer i = 0; i < x; i++) { y = i; }", "y=0 R(i=0 R, x=1)"],
  ])("are the values as they were tested in %s", (rule, tree) => {
    expect(outline(atEnd(script(rule)).why({ variable: "y" }))).toBe(tree);
  });
});

it("a replay over a table lists the outputs that change in each row", () => {
  const session = debug(FROST, {
    rows: [
      { air: 9, wind: 0 },
      { air: 1, wind: 8 },
      { air: 7, wind: 0 },
    ],
  });
  const { step } = goTo(session, "wind = 8");
  const { outputs } = session.replay({
    changes: [{ kind: "variable", step, variable: "wind", value: "0" }],
  });
  expect(outputs).toEqual([
    { row: 1, name: "alert", before: '"ice"', after: '"none"' },
    { row: 1, name: "crew", before: '"gritters"', after: "unknown" },
  ]);
});
