import { describe, expect, it } from "vitest";
import { loadRuleset } from "../../../../core/rules/formats/read";
import { controlsOf } from "../../../../core/rules/run/controls";
import { listRules } from "../../../../core/rules/formats/write";
import { openRun } from "../../../../core/usecases/runRules";

const source = `ruleset Shop {
  class Order { Integer id; Double total = 1; }
  variables {
    TimePeriod day = new TimePeriod("08:00-18:00"); Double x; Integer urgency = 3; Double fee;
    Fuzzy heat = new Fuzzy(0, 9) { Linear high = new Linear(0, 9, ARL.Up); }; Fuzzy fan = new Fuzzy(0, 9) { Linear on = new Linear(0, 9, ARL.Up); };
  }
  inputs { x, heat }; outputs { fee };
  template Charge(Double from, Double price): if (x > from) then fee = price;
  void process() using Forward {
    /** Large ones. @prompt Is it large? */
    Large [urgency + 1]: if (x > 10) then fee = 2;
    Small: Charge(0, 1.50);
    disabled Day {day}: if (true) then println("day");
  }
  Integer bill(Integer least) using PatternMatch { Bill: when (Order o (o.total > least)) do { return o.id; } }
  void cool() using Fuzzy { Hot: if (heat is high) then fan is on; }
}`;

function start() {
  const run = openRun({ source, file: "shop.arl", now: "2025-03-03T22:00" });
  run.start();
  return { run, ...controlsOf(run) };
}

describe("the controls of a run", () => {
  it("give a rule's state, whose count outlasts the cycle", () => {
    const { run, rule } = start();
    run.answer({ x: 20 });
    expect(rule("Large")).toEqual({
      enabled: true,
      active: true,
      priority: 4,
      truth: true,
      fired: true,
      firedCount: 1,
    });
    run.answer({ x: 5 });
    expect(rule("Large")).toMatchObject({ truth: false, fired: false, firedCount: 1 });
    run.answer({ x: null });
    expect(rule("Large").truth).toBeNull();
    expect(() => rule("Larg")).toThrow('Did you mean "Large"?');
  });

  it("give the truth of a fuzzy rule", () => {
    const { run, rule, call } = start();
    const truths = [8, 0, null].map(
      (heat) => (run.answer({ heat }), call("cool"), rule("Hot").truth),
    );
    expect(truths).toEqual([true, false, null]);
  });

  it("switch a rule, which still keeps to its period", () => {
    const { run, rule, setEnabled } = start();
    setEnabled("Small", false);
    setEnabled("Day", true);
    expect(run.answer({ x: 20 })).toEqual({ fee: 2 });
    expect(rule("Day")).toMatchObject({ enabled: true, active: false, fired: false });
  });

  it("set an engine's parameters, all or none", () => {
    const { run, parameter, setParameters, rulesFired } = start();
    expect(() => setParameters("process", { ControlStrategy: "FIRE_ONE", FireN: 0.5 })).toThrow(
      "whole number",
    );
    expect([run.answer({ x: 20 }).fee, rulesFired("process")]).toEqual([1.5, 2]);
    setParameters("process", { "ARL.ControlStrategy": "FIRE_ONE" });
    expect([run.answer({ x: 20 }).fee, rulesFired("process")]).toEqual([2, 1]);
    expect([parameter("process", "ControlStrategy"), parameter("process", "FireN")]).toEqual([
      "FIRE_ONE",
      null,
    ]);
    expect(() => parameter("bill", "FireN")).toThrow("PatternMatch has no parameter");
  });

  it("change working memory between calls", () => {
    const { assert, retract, facts, call } = start();
    const ids = [{ id: 7, total: 5 }, { id: 8 }, { id: 9, total: 6 }].map((order) =>
      assert("Order", order),
    );
    expect([retract(ids[2]), retract(ids[2])]).toEqual([true, false]);
    expect(facts("Order").map(({ fields }) => fields)).toEqual([
      { id: 7, total: 5 },
      { id: 8, total: 1 },
    ]);
    expect(call("bill", 2)).toBe(7);
    expect(() => assert("Order", { totl: 1 })).toThrow('Did you mean "total"?');
    expect(() => call("bil")).toThrow(/^shop.arl: .*"bill"/);
  });
});

describe("the list of rules", () => {
  const { rules, templates } = listRules(loadRuleset(source));

  it("describes each rule", () => {
    expect(rules[0]).toMatchObject({
      index: 0,
      label: "Large",
      block: "process",
      engine: "Forward",
      kind: "if",
      line: 11,
      comment: "Large ones.",
      prompt: "Is it large?",
      priority: "urgency + 1",
      reads: ["x", "urgency"],
      writes: ["fee"],
      template: null,
      text: "/** Large ones. @prompt Is it large? */\nLarge [urgency + 1]: if (x > 10) then fee = 2;\n",
      xml: expect.stringMatching(/^<rule label="Large">\n[^]*<priority>[^]*<\/rule>\n$/),
    });
    expect(rules[2]).toMatchObject({
      enabled: false,
      periods: ["day"],
      reads: ["day"],
      priority: 1,
      comment: "",
      prompt: null,
    });
  });

  it("keeps templates apart from the rules made from them", () => {
    expect(rules[1]).toMatchObject({
      text: "Small: Charge(0, 1.50);\n",
      template: { name: "Charge", values: ["0", "1.50"] },
    });
    expect(templates).toMatchObject([
      {
        name: "Charge",
        line: 8,
        parameters: [
          { name: "from", type: "Double" },
          { name: "price", type: "Double" },
        ],
      },
    ]);
  });
});
