import { describe, expect, it } from "vitest";
import { prolog } from "./prolog";

describe("depth", () => {
  it("is not the host's, in a recursion a million deep", () => {
    const clauses = [
      "count(0, 0) :- !.",
      "Up: count(N, C) :- M is N - 1, count(M, B), C is B + 1.",
    ];
    expect(prolog(clauses, "count(1000000, C)")).toMatchObject({
      solutions: [{ C: 1e6 }],
      fired: { Up: 1e6 },
    });
  }, 60_000);

  it("is not the host's, in whatever walks a term", () => {
    const clauses = [
      "nest(0, Leaf, Leaf) :- !.",
      "nest(N, Leaf, T + 1) :- M is N - 1, nest(M, Leaf, T).",
      `all(V, Length) :- nest(100000, X, A), copy_term(A, B), A =@= B, A = B, A == B, msort([A, B], _),
        assertz(kept(A, X)), findall(C, kept(C, 5), [D]), ground(D), V is D,
        format(atom(Text), "~w", [D]), atom_length(Text, Length).`,
    ];
    expect(prolog(clauses, "all(V, Length)").solutions).toEqual([{ V: 100_005, Length: 200_001 }]);
  }, 60_000);

  it("of a solution does not stop it from being JSON", () => {
    const clauses = ["nest(0, x) :- !.", "nest(N, [T]) :- M is N - 1, nest(M, T)."];
    const text = JSON.stringify(prolog(clauses, "nest(20000, T)").solutions);
    expect(text.match(/\[/g)).toHaveLength(20_001);
  });
});

describe("indexing", () => {
  it.each(["pair(N, _)", "pair(_, N)"])(
    "finds %s among many clauses without leaving a choice point",
    (lookup) => {
      // A retry is a step, so one for each lookup would pass the limit.
      const clauses = [
        "fill :- between(1, 20000, N), assertz(pair(N, N)), fail.",
        `fill :- between(1, 20000, N), ${lookup}, fail.`,
        "fill.",
      ];
      expect(prolog(clauses, "fill", { maxSteps: 60_010 }).solutions).toEqual([{}]);
    },
  );
});

describe("a search that would not end", () => {
  const maxSteps = 50_000;

  it.each([
    ["Spin: spin(N) :- M is N + 1, spin(M).", /limit of 50,000 steps in rule Spin/],
    ["Left: spin(X) :- spin(X), true = true.", /limit of 50,000 steps in rule Left/],
    ["Again: spin(_) :- repeat, fail.", /limit of 50,000 steps in rule Again/],
    ["Grow: spin(_) :- length(_, _), fail.", /limit of 50,000 steps in rule Grow/],
    ["Hide: spin(X) :- catch(spin(X), _, true).", /limit of 50,000 steps in rule Hide/],
    ["spin(_) :- X = f(X), write(X).", /line 3: A term contains itself/],
    ["spin(_) :- X = f(X), Y = f(Y), X = Y.", /line 3: A term contains itself/],
    ["spin(_) :- X = [a|X], findall(X, true, _).", /line 3: A term contains itself/],
    ["spin(_) :- X = [a|X], length(X, _).", /A term contains itself|type list/],
    ["spin(_) :- X = (true, X), call(X).", /A term contains itself/],
    ["spin(_) :- X = (fail ; X), call(X).", /nested too deeply/],
    ["spin(_) :- X = f(X), Y = f(Y), unify_with_occurs_check(X, Y).", /A term contains itself/],
    ["spin(_) :- X = f(X), assertz(p(X)).", /A term contains itself/],
    ["spin(_) :- numlist(1, 1000000000, _).", /more than 10,000,000 parts/],
    ["spin(_) :- length(_, 1000000000).", /more than 10,000,000 parts/],
    ["spin(_) :- _ is 7 ** (10 ** 12).", /more than 1,000,000 bits/],
    ["spin(N) :- M is N * N + 2, spin(M).", /more than 1,000,000 bits/],
    ["spin(A) :- atom_concat(A, A, B), spin(B).", /more than 10,000,000 parts/],
  ])("ends in an error: %s", (clause, message) => {
    expect(() => prolog([clause], "spin(1)", { maxSteps })).toThrow(message);
  });
});

describe("an exception that nothing catches", () => {
  it.each([
    ["X is 1 // 0, write(X)", "Division by zero."],
    ["X is _ + 1, write(X)", "A goal needs a value, but its variable is not yet bound."],
    ["sum_list([a], _)", "a/0 is neither a number nor an arithmetic function."],
    ["between(1, x, _)", "A goal needs the type integer, but was given x."],
    ['format("~w")', "The text cannot be formatted: too few arguments."],
    ["throw(oops(1))", "Nothing caught the exception oops(1)."],
  ])("names the clause: %s", (body, reason) => {
    expect(() => prolog(["ok.", `Bad: go :- ok, ${body}.`], "go")).toThrow(
      `line 4: In rule Bad: ${reason}`,
    );
  });
});
