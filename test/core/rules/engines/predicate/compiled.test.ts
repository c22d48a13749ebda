import { describe, expect, it } from "vitest";
import { Random } from "../../../../../core/base/random";
import { spyProbe } from "../spyProbe";
import { prolog } from "./prolog";

/** Predicates of few and of many clauses, with keys in any argument, tests, errors and changes. */
function randomProgram(random: Random) {
  const pick = <Item>(items: Item[]) => items[random.below(items.length)];
  const variable = () => pick(["X", "Y", "Z"]);
  const constant = () => pick(["0", "1", "2", "-3", "1.0", "-0.0", "a", "f", '"a"', "[]"]);
  const data = () => pick([constant, constant, () => `f(${constant()})`, () => "[1, 2]"])();
  const part = (own: string) =>
    pick([own, own, own, data(), data(), `f(${own})`, `[${own}|_]`, `g(${own}, _, a)`]);
  const operand = () => pick([variable(), variable(), "1", "-2", "0", "9007199254740991"]);
  const sum = () => `${operand()} ${pick(["+", "-", "*", "mod", "//", "/"])} ${operand()}`;
  const goal = (level: number, depth: number): string => {
    const inner = () => goal(level, depth - 1);
    const call = () => `p${random.below(level)}(${pick([variable(), data()])}, ${variable()})`;
    const simple = [
      ...[call, call, call, () => "!"],
      () => `${operand()} ${pick(["<", "=<", "=:=", "=\\=", ">", ">="])} ${operand()}`,
      () => `${variable()} is ${sum()}`,
      () => `${pick(["var", "nonvar", "integer", "atom"])}(${variable()})`,
      () => `${variable()} ${pick(["=", "==", "\\=", "\\=="])} ${data()}`,
      () => `between(0, 1, ${variable()})`,
      () => `(retract(p0(${data()}, _)) -> asserta(p0(${data()}, 1)))`,
    ];
    const nested = [
      () => `(${inner()} ; ${inner()})`,
      () => `(${inner()}, ${inner()} ${pick(["->", "*->"])} ${inner()} ; ${inner()})`,
      () => `\\+ ${inner()}`,
      () => `call(${inner()})`,
      () => `catch(${inner()}, _, true)`,
      () => `findall(X, (${inner()}, ${inner()}), ${pick(["[]", "[_]", "[_, _|_]"])})`,
      () => `forall((${inner()} ; ${inner()}), \\+ ${inner()})`,
    ];
    return pick(depth === 0 || random.next() < 0.6 ? simple : nested)();
  };
  const several = (make: () => string) => Array.from({ length: pick([2, 3, 4, 12]) }, make);
  const rules = [1, 2].flatMap((level) =>
    several(() => {
      const body = Array.from({ length: 1 + random.below(3) }, () => goal(level, 2));
      return `p${level}(${part("X")}, ${part("Y")}) :- ${body.join(", ")}.`;
    }),
  );
  const label = (at: number) => pick(["", "", "", `R${at}: `, `R${at}: `, `disabled R${at}: `]);
  const clauses = [...several(() => `p0(${data()}, ${data()}).`), ...rules];
  return clauses.map((clause, at) => (at % 3 === 0 ? label(at) : "") + clause);
}

describe("generated code", () => {
  it("gives what the debugger's interpreter gives, with its errors and counts", () => {
    const random = new Random(22);
    const values = "[_, 0, 1, 2, 1.0, a, f(1), [1, 2]]";
    const goal = `(member(A, ${values}), member(B, ${values}),
      catch(limit(5, (p2(A, B) ; p1(A, B))), error(E, _), true))`;
    let found = 0;
    for (let round = 0; round < 80; round++) {
      const clauses = randomProgram(random);
      const plain = prolog(clauses, goal);
      expect(plain, clauses.join("\n")).toEqual(prolog(clauses, goal, { probe: spyProbe().probe }));
      found += plain.solutions.filter(({ E }) => E === null).length;
    }
    expect(found).toBeGreaterThan(1000);
  }, 60_000);

  it("builds lists as the interpreter does, even those that it is reading", () => {
    const clauses = [
      "join([], L, L).",
      "join([H|T], L, [H|R]) :- join(T, L, R).",
      "echo(0, _, []).",
      "echo(N, [H|T], [H|R]) :- N > 0, M is N - 1, echo(M, T, R).",
      "some([], []).",
      "some([H|T], [H|R]) :- H > 1, some(T, R).",
      "some([_|T], R) :- some(T, R).",
      "two([], [], []).",
      "two([H|T], R, [H|S]) :- H > 2, two(T, R, S).",
      "two([H|T], [H|R], S) :- H =< 2, two(T, R, S).",
      "blank(0, []) :- !.",
      "blank(N, [_|R]) :- M is N - 1, blank(M, R).",
    ];
    for (const goal of [
      "(join([1, 2, 3, 4], T, L), member(T, [[], [5]]))",
      "join(A, B, [1, 2, 3])",
      "limit(4, join(A, [x], B))",
      "(echo(6, [a|L], L) ; echo(6, [a, b|L], L))",
      "some([2, 3, 1, 4], L)",
      "(two([3, 4, 1, 5, 6, 2, 2, 7], A, B) ; two([3, 3, 1, 3], A, [3|B]))",
      "(blank(4, L), msort(L, S), L == S)",
    ]) {
      const { solutions } = prolog(clauses, goal);
      expect(solutions).not.toEqual([]);
      expect(solutions, goal).toEqual(prolog(clauses, goal, { probe: spyProbe().probe }).solutions);
    }
  });

  it("searches a list for a term as the interpreter does, while the clauses change", () => {
    const random = new Random(5);
    const pick = (...items: string[]) => items[random.below(items.length)];
    const leaf = () => pick("_", "_", "X", "Y", "a", "b", "1", "1.0");
    const several = (length: number, make: () => string) => Array.from({ length }, make).join();
    const searches = [
      "Here: in(X, [X|_]).",
      "Next: in(X, [_|T]) :- in(X, T).",
      "pair(A, B, [A, B|_]).",
      "pair(A, B, [_|T]) :- pair(A, B, T), true.",
      "same(A, A, _).",
      "twice(A, L, M) :- in(A, L), in(A, M).",
      "first(A, L) :- in(A, L), !.",
    ];
    let found = 0;
    for (let round = 0; round < 60; round++) {
      const term = () => `f(${several(1 + (((round + random.below(5) / 4) % 5) | 0), leaf)})`;
      const list = () => `[${several(3, () => pick(term(), term(), term(), "_"))}]`;
      const goal = () =>
        pick(
          `${pick("in", "first", "member", "memberchk")}(${term()}, L)`,
          `${pick("pair", "same")}(${term()}, ${term()}, L)`,
          `twice(${term()}, L, ${list()})`,
          `in(${term()}, L), (X == a -> asserta(in(_, [_])) ; true)`,
        );
      const clauses = [...searches, `p(X, Y, L) :- L = ${list()}, ${several(2, goal)}.`];
      const plain = prolog(clauses, "limit(20, p(X, Y, L))");
      const { probe } = spyProbe();
      expect(plain, clauses.at(-1)).toEqual(prolog(clauses, "limit(20, p(X, Y, L))", { probe }));
      found += plain.solutions.length;
    }
    expect(found).toBeGreaterThan(50);
  });

  it("is left when its predicate changes under it", () => {
    const clauses = [
      "up(3, end).",
      "up(N, R) :- N < 3, M is N + 1, grow(M), up(M, R).",
      "grow(N) :- asserta(up(N, N)).",
    ];
    expect(prolog(clauses, "up(0, R)").solutions.map(({ R }) => R)).toEqual([1, 2, 3, "end"]);
  });

  it.each([
    // A library predicate that is hidden during the run, twice over.
    ["G =.. [last, _, own], assertz(G), findall(X, (last([1], X), true), L)", ["own"]],
    [
      `G =.. [last, _, a], H =.. [max_list, _, b],
        findall(Y, (member(F, [G, H]), assertz(F), once((last([1], _), max_list([2], Y)))), L)`,
      [2, "b"],
    ],
    // Control constructs that come in variables.
    ["G = (member(X, [1, 2]), X > 1), findall(X, (G ; X = 3), L)", [2, 3]],
    ["G = (member(X, [1, 2]), !), findall(X, (G ; X = 3), L)", [1]],
    ["G = (member(X, [1, 2]) -> true), findall(X, (G ; X = 3), L)", [1]],
  ])("and the debugger call the goals as they stand in %s", (body, L) => {
    for (const options of [{}, { probe: spyProbe().probe }])
      expect(prolog([`p(L) :- ${body}.`], "p(L)", options).solutions).toEqual([{ L }]);
  });

  it("keeps no choice point that a comparison has ruled out", () => {
    const clauses = ["down(N, L) :- N > 0, M is N - 1, down(M, L).", "down(N, N) :- N =< 0."];
    expect(prolog(clauses, "down(4000000, L)").solutions).toEqual([{ L: 0 }]);
  });
});
