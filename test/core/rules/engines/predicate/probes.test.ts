import { describe, expect, it } from "vitest";
import { run } from "../../../../support/rules";
import { spyProbe } from "../spyProbe";
import { predicateRuleset, prolog } from "./prolog";
import { CLAUSES, GOALS } from "./suite";

describe("a debugged search", () => {
  it("reports goals, clauses, cuts, proofs and backtracking", () => {
    const source = predicateRuleset(
      ["n(1).", "n(2).", "n(3).", "big(X) :- n(X), X > 1, !."],
      "big(B)",
    );
    const { probe, calls } = spyProbe();
    run(source, { probe });
    const start = calls.findIndex(([name]) => name === "goal");
    const id = (offset: number) => start + offset;
    const site = (text: string) => source.lastIndexOf(text);
    expect(calls.slice(start, -1)).toEqual([
      ["goal", expect.stringMatching(/^big\(_\d+\)$/), -1, [3], site("big(B)")],
      ["clause", 3, id(0)],
      ["goal", expect.stringMatching(/^n\(_\d+\)$/), id(1), [0, 1, 2], site("n(X)")],
      ["clause", 0, id(2)],
      ["proved", 0, id(3)],
      ["goal", "1 > 1", id(1), [], site("X > 1")],
      ["backtrack", id(3)],
      ["clause", 1, id(2)],
      ["proved", 1, id(7)],
      ["goal", "2 > 1", id(1), [], site("X > 1")],
      ["cut", site("!"), id(1)],
      ["proved", 3, id(1)],
      ["solution", new Map([["B", 2]])],
      ["backtrack", -1],
    ]);
  });

  it("shows the goals that the library calls, and none of the library's own", () => {
    const { probe, calls } = spyProbe();
    prolog(["n(1)."], "(findall(1, n(1), [1]), maplist(n, [1]))", { probe });
    const goals = calls.filter(([name]) => name === "goal").map(([, text]) => text);
    expect(goals).toEqual(["findall(1, n(1), [1])", "n(1)", "maplist(n, [1])", "n(1)"]);
  });

  it.each(Object.keys(GOALS))("gives the results of a plain one on %s", (topic) => {
    const cases = GOALS[topic].map((goal, at) => {
      const names = [...new Set(goal.replace(/'[^']*'|"[^"]*"/g, "").match(/\b[A-Z]\w*/g))];
      return `case(${at}, [${names.join()}]) :- ${goal}.`;
    });
    const clauses = [...CLAUSES, ...cases].map((clause, at) => `R${at}: ${clause}`);
    const goal = `(between(0, ${cases.length}, N), catch(case(N, V), error(E, _), true))`;
    const plain = prolog(clauses, goal);
    expect(plain.solutions.length).toBeGreaterThan(10);
    expect(prolog(clauses, goal, { probe: spyProbe().probe })).toEqual(plain);
  });
});
