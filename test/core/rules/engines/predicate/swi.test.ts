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
    timeout: 20_000,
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

/** Tabled predicates over a random graph, in two layers: the upper may negate and count the lower. */
function randomTables(random: Random, prefix: string) {
  const pick = <Item>(items: Item[]) => items[random.below(items.length)];
  const node = () => pick(["a", "b", "c", "1", "1.0", "f(a)", '"a"', "[b]"]);
  const name = (from: number, to: number) => `${prefix}${from + random.below(to - from)}`;
  const edges = Array.from({ length: 10 }, () => `${prefix}e(${node()}, ${node()}).`);
  const rules = [0, 1, 2, 3, 4].flatMap((at) => {
    const link = () => pick([`${prefix}e`, name(0, 3), name(at < 3 ? 0 : 3, at < 3 ? 3 : 5)]);
    const bodies = [
      () => `${link()}(X, Z), ${link()}(Z, Y)`,
      () => `${link()}(Z, Y), ${link()}(X, Z), X \\== Y`,
      () => `${link()}(Y, X)`,
      () => `(${link()}(X, Y) ; ${link()}(X, Z), call(${link()}, Z, Y))`,
      () => `G = (${link()}(X, Z), ${link()}(Y, Z)), call(G)`,
      () => `${link()}(X, Z), (atom(Z) -> Y = Z ; ${link()}(Z, Y))`,
      () => `${prefix}via(${link()}, X, Y)`,
      () => `${link()}(X, Y), \\+ ${name(0, 3)}(Y, X)`,
      () => `${link()}(X, _), aggregate_all(count, ${name(0, 3)}(X, _), Y)`,
    ].slice(0, at < 3 ? 7 : 9);
    const own = [`${prefix}e(X, Y)`, pick(bodies)(), pick(bodies)()].slice(random.below(2));
    return (random.below(2) ? own : own.reverse()).map((it) => `${prefix}${at}(X, Y) :- ${it}.`);
  });
  const calls = ["_a, _b", `${node()}, _b`, `_a, ${node()}`, "_a, _a"];
  return {
    clauses: [
      `:- table ${[0, 1, 2, 3, 4].map((at) => `${prefix}${at}/2`).join(", ")}.`,
      `${prefix}via(P, X, Y) :- maplist(P, [X, Z], [Z, Y]).`,
      ...edges,
      ...rules,
    ],
    // The order of a table's answers is not defined.
    goals: calls.map((args) => `findall([${args}], ${name(0, 5)}(${args}), _l), msort(_l, L)`),
  };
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

  it("agrees on generated programs with tables", () => {
    const random = new Random(11);
    const programs = Array.from({ length: 120 }, (_, at) => randomTables(random, `t${at}_`));
    expectAgreement(
      programs.flatMap(({ clauses }) => clauses),
      programs.flatMap(({ goals }) => goals),
    );
  }, 30_000);

  it("agrees on classic programs with tables", () => {
    const clauses = [
      ":- table fib/2, sum/3, product/3, same/2, win/1, yes/0, lost/1.",
      "fib(0, 0).",
      "fib(1, 1).",
      "fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), !, F is G + H.",
      "sum(V, S0, S) :- sum(A, S0, T), T = [plus|S1], product(B, S1, S), V is A + B.",
      "sum(V, S0, S) :- product(V, S0, S).",
      "product(V, S0, S) :- product(A, S0, T), T = [times, B|S], V is A * B.",
      "product(V, [V|S], S).",
      "same(X, Y) :- same(Y, X).",
      "same(f(X, _), g(X)).",
      "win(X) :- member(X-Y, [a-b, b-c, c-d, a-e]), tnot(win(Y)).",
      "yes :- yes.",
      "yes.",
      "lost(X) :- lost(X).",
    ];
    expectAgreement(clauses, [
      ...["fib(300, F)", "sum(V, [2, plus, 3, times, 4, plus, 5], [])", "yes", "lost(X)"],
      ...["same(g(1), X)", "aggregate_all(count, same(_, _), N)", "setof(_x, win(_x), L)"],
      "same(f(1, _a), _), same(f(2, _b), _), _a \\== _b",
    ]);
  });
});
