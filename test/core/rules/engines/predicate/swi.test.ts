import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { Random } from "../../../../../core/base/random";
import { lacks } from "../../../../support/peers";
import { scratchFolder } from "../../../../support/scratch";
import { prolog } from "./prolog";
import { CLAUSES, GOALS } from "./suite";

const scratch = scratchFolder();

/** A program that prints every solution of each goal, or its error, and then a line of dashes. */
function reporting(clauses: string[], goals: string[], viaCall = false) {
  const cases = goals.map((goal, at) => {
    const unquoted = goal.replace(/'[^']*'|"(\\.|[^"])*"/g, "");
    const names = [...new Set(unquoted.match(/\b[A-Z]\w*/g))].join(", ");
    return `case(${at}, [${names}]) :- ${viaCall ? `call((${goal}))` : goal}.`;
  });
  return [
    ...clauses,
    ...cases,
    "show(N) :- catch((case(N, V), writeq(V), nl, fail ; true), error(E, _), (writeq(E), nl)).",
    `main :- forall(between(0, ${goals.length - 1}, N), (show(N), writeln('-----'))).`,
  ];
}

/** What each goal printed, with the variables of each line numbered in order. */
function byGoal(goals: string[], lines: string[]) {
  const renamed = lines.map((line) => {
    const names = [...new Set(line.match(/\b_G?\d+/g))];
    return line.replace(/\b_G?\d+/g, (name) => `_${names.indexOf(name)}`);
  });
  const answers = renamed.join("\n").split("-----");
  expect(answers).toHaveLength(goals.length + 1);
  return goals.map((goal, at) => `${goal}  ==>  ${answers[at].trim()}`);
}

function expectAgreement(clauses: string[], goals: string[], viaCall = false) {
  const program = reporting(clauses, goals, viaCall);
  const header = ":- encoding(utf8).\n:- style_check(-singleton).\n";
  const file = scratch.write("case.pl", `${header}${program.join("\n")}\n`);
  const env = { ...process.env, LANG: "C.UTF-8" };
  const { stdout } = spawnSync("swipl", ["-g", "main", "-t", "halt", file], {
    encoding: "utf8",
    env,
  });
  expect(byGoal(goals, prolog(program, "main").printed)).toEqual(byGoal(goals, stdout.split("\n")));
}

/** Predicates that call only earlier ones, through every control construct. */
function randomProgram(random: Random, prefix: string) {
  const pick = <Item>(items: Item[]) => items[random.below(items.length)];
  const term = (): string =>
    random.next() < 0.15
      ? `[${term()}, ${term()}]`
      : pick(["X", "Y", "Z", "X", "Y", "1", "2", "_"]);
  const goal = (level: number, depth: number): string => {
    const inner = () => goal(level, depth - 1);
    const call = () => `${prefix}${random.below(level)}(${term()}, ${term()})`;
    const simple = [call, call, call, () => "!", () => `member(${pick(["X", "Y", "Z"])}, [1, 2])`];
    const nested = [
      () => `(${inner()}, ${inner()})`,
      () => `(${inner()} ; ${inner()})`,
      () => `(${inner()} ${pick(["->", "*->"])} ${inner()} ; ${inner()})`,
      () => `(${inner()} -> ${inner()})`,
      () => `\\+ ${inner()}`,
      () => `call(${inner()})`,
      () => `${term()} ${pick(["=", "\\="])} ${pick(["1", "2"])}`,
    ];
    return pick(depth === 0 || random.next() < 0.3 ? simple : nested)();
  };
  const facts = ["1, 2", "2, 1", "_, 1", "[1, _], 2"].map((args) => `${prefix}0(${args}).`);
  const rules = [1, 1, 1, 2, 2, 2].map(
    // Heads are linear, so that no unification makes a cyclic term out of nothing.
    (level) =>
      `${prefix}${level}(${pick(["X", "X", "1"])}, ${pick(["Y", "Y", "[Y, Z]"])}) :- ${goal(level, 2)}, ${goal(level, 1)}.`,
  );
  return [...facts, ...rules];
}

describe.skipIf(lacks("swipl"))("Predicate beside SWI-Prolog", () => {
  for (const [topic, goals] of Object.entries(GOALS)) {
    it(`agrees on ${topic}`, () => expectAgreement(CLAUSES, goals));
    it(`agrees on ${topic} through call/1`, () => expectAgreement(CLAUSES, goals, true));
  }

  it("agrees on generated programs with cuts in every position", () => {
    const random = new Random(7);
    const prefixes = Array.from({ length: 300 }, (_, at) => `p${at}_`);
    const clauses = prefixes.flatMap((prefix) => randomProgram(random, prefix));
    const shape = "top(T, S) :- (compound(T) -> S = list ; S = T).";
    const goals = prefixes.map((prefix) => `limit(40, ${prefix}2(_a, _b)), top(_a, A), top(_b, B)`);
    expectAgreement([shape, ...clauses], goals);
  });
});
