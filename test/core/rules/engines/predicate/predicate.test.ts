import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Random } from "../../../../../core/base/random";
import { OPERATIONS } from "../../../../../core/rules/engines/predicate/machine/numbers";
import {
  ARITHMETIC_FUNCTIONS,
  LIBRARY_PREDICATES,
  SYSTEM_PREDICATES,
} from "../../../../../core/rules/language/predicates/library";
import { checkRuleset } from "../../../../../core/rules/formats/read";
import { adviceOf } from "../../../../../core/rules/language/problem";
import { Instance } from "../../../../../core/rules/run/instance";
import { prepareRules } from "../../../../../core/usecases/runRules";
import { lacks, shared } from "../../../../support/peers";
import { run } from "../../../../support/rules";
import { predicateRuleset, prolog } from "./prolog";

const solutions = (...given: Parameters<typeof prolog>) => prolog(...given).solutions;

describe("solutions", () => {
  it.skipIf(lacks("shared"))("of the family ruleset come in order", () => {
    const result = run(readFileSync(shared("rulesets/family.arl"), "utf8"));
    expect(result.solutions).toEqual([{ Who: "bob" }, { Who: "liz" }, { Who: "ann" }]);
  });

  it("of the manual's example are as it says", () => {
    const source = /```arl\n(.*?)```/s.exec(readFileSync("docs/predicates.md", "utf8"))![1];
    expect(run(source, { set: { start: "leeds" } }).solutions).toEqual([
      { To: "york", Minutes: 25 },
      { To: "durham", Minutes: 70 },
    ]);
  });

  it("are plain values, without the variables that start with an underscore", () => {
    const fact = `t(a, "s", 1, 2.5, [x, [], [1]], _, f('A', X, X)-[1|_], hidden).`;
    expect(solutions([fact], "(t(A, B, C, D, E, F, G, _H), I is 2 ** 64)")).toEqual([
      {
        A: "a",
        B: "s",
        C: 1,
        D: 2.5,
        E: ["x", [], [1]],
        F: null,
        G: "f('A',_1,_1)-[1|_2]",
        I: "18446744073709551616",
      },
    ]);
  });

  it("are one empty object for a goal that holds, and none for one that does not", () => {
    expect(solutions(["a."], "a")).toEqual([{}]);
    expect(solutions(["a :- fail."], "a")).toEqual([]);
  });

  it("stop at MaxSolutions", () => {
    expect(solutions([], "between(1, inf, N), ARL.MaxSolutions = 2")).toEqual([{ N: 1 }, { N: 2 }]);
  });

  it("can be read by a later block", () => {
    const members = `void postProcess() { : println(solutions[1]["X"]); }`;
    expect(run(predicateRuleset([], "member(X, [a, b])", members)).printed).toEqual(["b"]);
  });

  it("use the functions that only some versions of SWI-Prolog have", () => {
    const goal = "(A is succ(3), B is log(2, 8) * log2(2), C is max_integer + min_integer)";
    expect(solutions([], goal)).toEqual([{ A: 4, B: 3, C: -1 }]);
  });

  it("treat any text as text, in loops too", () => {
    const odd = "'`${x}\"</script>'";
    const clauses = [
      `'__proto__'([], constructor).`,
      `'__proto__'([${odd}|T], R) :- '__proto__'(T, R).`,
    ];
    expect(solutions(clauses, "'__proto__'([X], Y)")).toEqual([
      { X: odd.slice(1, -1), Y: "constructor" },
    ]);
  });
});

describe("$name", () => {
  const members = `class Debt { String lender; Double amount; }
    variables { Integer n; Double x = 2; String s = "Ann"; Boolean b = true; Integer[] l = [1, 2];
      Debt d = new Debt("bank", 10); }
    inputs { n };`;

  it("gives each type its term", () => {
    const source = predicateRuleset(["show :- writeq([$n, $x, $s, $b, $l, $d])."], "show", members);
    expect(run(source).printed).toEqual(["[null,2.0,'Ann',true,[1,2],'Debt'(bank,10.0)]"]);
  });

  it("follows the rows, in heads too", () => {
    const clauses = [
      "limit($n).",
      "show :- limit(N), clause(limit(M), true), Z is N + M + $n, writeln(Z).",
    ];
    const rows = [{ n: 1 }, { n: 5 }];
    expect(run(predicateRuleset(clauses, "show", members), { rows }).printed).toEqual(["3", "15"]);
  });

  it("matches nothing when it is unknown, and is refused in arithmetic", () => {
    expect(run(predicateRuleset(["ok(1)."], "ok($n)", members)).solutions).toEqual([]);
    expect(() => run(predicateRuleset(["ok :- $n > 1."], "ok", members))).toThrow(/unknown value/);
  });
});

describe("clauses as rules", () => {
  it("fire when they are proved, not when they are tried", () => {
    const clauses = ["Age: age(ann, 9).", "Adult: adult(X) :- age(X, A), A >= 18."];
    expect(prolog(clauses, "adult(ann)").fired).toEqual({ Age: 1, Adult: 0 });
  });

  it("count every turn of a loop, once for each solution", () => {
    const clauses = [
      "End: walk([], X) :- member(X, [a, b]).",
      "Step: walk([_|T], X) :- walk(T, X).",
    ];
    expect(prolog(clauses, "walk([1, 2, 3], X)").fired).toEqual({ End: 2, Step: 6 });
  });

  it("are not tried while they are disabled", () => {
    const clauses = ["walk([]).", "disabled Step: walk([_|T]) :- walk(T)."];
    expect(solutions(clauses, "walk([1])")).toEqual([]);
    const enabling = `void preProcess() { : enable("Step"); }`;
    expect(run(predicateRuleset(clauses, "walk([1])", enabling)).solutions).toEqual([{}]);
  });

  it("leave their loop when the predicate changes", () => {
    const clauses = ["walk([], end).", "walk([_|T], X) :- walk(T, X)."];
    expect(solutions(clauses, "(asserta(walk([b], early)), walk([a, b], X))")).toEqual([
      { X: "early" },
      { X: "end" },
    ]);
    expect(solutions(clauses, "(retract((walk([_|_], _) :- _)), walk([a], X))")).toEqual([]);
  });

  it("may redefine a library predicate without changing the library", () => {
    const goal = "(member(X, [a]), memberchk(Y, [b]))";
    expect(solutions(["member(mine, _)."], goal)).toEqual([{ X: "mine", Y: "b" }]);
  });
});

describe("what a block asserts", () => {
  const clauses = ["n(0).", "n(kept)."];
  const counter = predicateRuleset(
    ["n(0).", "bump :- retract(n(N)), M is N + 1, assertz(n(M)), writeln(M)."],
    "bump",
  );

  it("lasts across cycles, unless each starts afresh", () => {
    const rows = [{}, {}, {}];
    expect(run(counter, { rows }).printed).toEqual(["1", "2", "3"]);
    expect(run(counter, { rows, fresh: true }).printed).toEqual(["1", "1", "1"]);
  });

  it("gives each fresh row what it would get alone, whatever the rows before it changed", () => {
    const random = new Random(5);
    const key = () => ["_", "a", "b", "$n", "$n", String(random.below(12))][random.below(6)];
    const steps = [
      () => `assertz(f(${key()}, $n))`,
      () => `asserta(f($n, ${key()}))`,
      () => `ignore(retract(f(${key()}, ${key()})))`,
      () => `retractall(f($n, ${key()}))`,
      () => `($n =:= 9 -> retractall(f(_, _)) ; true)`,
      () => `($n =:= 7 -> G =.. [late, 1], assertz(G) ; true)`,
      () => `forall(f(${key()}, ${key()}), write(x))`,
    ];
    const shown = `forall(member(K, [a, 0, 1, 2, 3, $n]), (findall(V, (f(K, V) ; f(V, K)), L), print(L))),
      Late =.. [late, _], catch(Late, _, write(none))`;
    for (const size of [3, 3, 3, 20, 20, 20, 20, 100, 100, 100, 1100, 1100]) {
      const facts = Array.from({ length: size }, (_, at) => `f(${at}, ${random.below(size)}).`);
      const changes = Array.from({ length: 8 }, () => steps[random.below(steps.length)]());
      const goal = `(${changes.join(", ")}, ${shown})`;
      const source = predicateRuleset(facts, goal, "variables { Integer n; } inputs { n }");
      const rows = Array.from({ length: 12 }, () => ({ n: random.below(10) }));
      const alone = rows.flatMap((set) => run(source, { set }).printed);
      expect(run(source, { rows, fresh: true }).printed, goal).toEqual(alone);
    }
  });

  it("survives being saved as JSON", () => {
    const goal = `(findall(X, n(X), L), writeq(L), once(retract(n(_))),
      assertz(n(f(1.0, "s", Y, Y))), asserta((n(Z) :- Z is 2 ** 70)), asserta(n(-0.0)))`;
    const { compiled } = prepareRules({ source: predicateRuleset(clauses, goal) });
    const first = new Instance(compiled);
    first.initialise(first.runtime.clock);
    first.cycle([]);
    const second = new Instance(compiled);
    second.restore(JSON.parse(JSON.stringify(first.save())));
    second.cycle([]);
    expect(second.runtime.printed).toEqual([`[-0.0,1180591620717411303424,kept,f(1.0,"s",_1,_1)]`]);
  });
});

describe("the checker", () => {
  const problems = (clauses: string[], goal = "true") =>
    checkRuleset(predicateRuleset(clauses, goal)).problems.filter(({ code }) => code !== "unused");

  it.each([
    ["a :- parnt(_, _).", "unknown-predicate", "Did you mean parent/2?"],
    ["a :- parent(_).", "unknown-predicate", "Did you mean parent/2?"],
    [
      "a :- findall(X, (true ; \\+ parnt(X, _)), _).",
      "unknown-predicate",
      "Did you mean parent/2?",
    ],
    ["a :- maplist(parnt(x), []).", "unknown-predicate", "Did you mean parent/2?"],
    ["a :- maplist([X]>>parnt(X, X), []).", "unknown-predicate", "Did you mean parent/2?"],
    ["a :- _ is sqr(2).", "unknown-function", "Did you mean sqrt/1?"],
    ["a :- 1 < limit.", "unknown-function", "$limit"],
    ["length(a, b).", "bad-clause", "another name"],
    ["X :- parent(X, X).", "bad-clause", "lower case"],
    ["a :- 3.", "bad-goal", ""],
  ])("refuses %s", (clause, code, hint) => {
    const [problem, ...others] = problems(["parent(a, b).", clause]);
    expect([problem, others]).toMatchObject([{ severity: "error", code, place: { line: 4 } }, []]);
    expect(adviceOf(problem)).toContain(hint);
  });

  it("knows predicates that are asserted or declared dynamic", () => {
    const clauses = [
      ":- dynamic b/1, c/0.",
      "a :- \\+ seen(_), \\+ b(_), \\+ c, assertz(seen(1)).",
    ];
    expect(problems(clauses, "a")).toEqual([]);
    expect(solutions(clauses, "a")).toEqual([{}]);
  });

  it("only warns where anything might be asserted, and the run then reports it", () => {
    const clauses = ["learn(C) :- assertz(C).", "Ask: a :- learn(b), c."];
    expect(problems(clauses, "a")).toMatchObject([
      { severity: "warning", code: "unknown-predicate" },
    ]);
    expect(() => prolog(clauses, "a")).toThrow(
      "line 4: In rule Ask: The predicate c/0 is unknown.",
    );
  });

  it("lists only predicates that exist, and every arithmetic function", () => {
    const probes = [...SYSTEM_PREDICATES, ...LIBRARY_PREDICATES].map((key) => {
      const slash = key.lastIndexOf("/");
      return `'${key.slice(0, slash).replaceAll("\\", "\\\\")}'-${key.slice(slash + 1)}`;
    });
    const clause = `missing(N, A) :- member(N-A, [${probes.join(", ")}, nothing-1]), functor(G, N, A),
      catch((G -> fail ; fail), error(E, _), true), E = existence_error(procedure, _).`;
    expect(solutions([clause], "missing(N, A)")).toEqual([{ N: "nothing", A: 1 }]);
    const implemented = OPERATIONS.flatMap((table, arity) =>
      [...table.keys()].map((name) => `${name}/${arity}`),
    );
    expect(new Set(implemented)).toEqual(ARITHMETIC_FUNCTIONS);
  });
});

it("an index tells atoms from numbers, whatever they are called", () => {
  const keys = ["'__proto__'", "constructor", "'1'", "1", "1.0", '"1"', "a", "b", "c", "d"];
  const clauses = keys.map((key, at) => `k(${key}, ${at}).`);
  const goal = `(retract(k(constructor, _)), member(_K, [${keys.join()}, toString]), k(_K, N))`;
  expect(prolog(clauses, goal).solutions).toEqual([0, 2, 3, 4, 5, 6, 7, 8, 9].map((N) => ({ N })));
});

it("reads xor and the colon with SWI-Prolog's priorities", () => {
  expect(solutions([], "X is 1 + 2 xor 3 * 2, a:b+c = M:_")).toEqual([{ X: 3, M: "a" }]);
});
