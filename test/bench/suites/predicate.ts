import { writeFileSync } from "node:fs";
import { benchPath, type Figure, timeProcess } from "../harness";
import { NODE, RECKON } from "../../support/cli";

interface Problem {
  name: string;
  clauses: string[];
  /** Binds `Answer`. */
  goal: string;
  /** A goal that does next to nothing, for a figure that leaves out reading the clauses. */
  idle?: string;
}

const KEYS = 100_000;

const PROBLEMS: Problem[] = [
  {
    name: "naive reverse of 30 items, 100,000 times",
    clauses: [
      "join([], L, L).",
      "join([H|T], L, [H|R]) :- join(T, L, R).",
      "nrev([], []).",
      "nrev([H|T], R) :- nrev(T, S), join(S, [H], R).",
      "work(Answer) :- numlist(1, 30, L), (between(1, 100000, _), nrev(L, _), fail ; nrev(L, [Answer|_])).",
    ],
    goal: "work(Answer)",
  },
  {
    name: "all solutions of 8 queens, 200 times",
    clauses: [
      "pick(X, [X|T], T).",
      "pick(X, [H|T], [H|R]) :- pick(X, T, R).",
      "safe([], _, _).",
      "safe([Y|T], X, D) :- X =\\= Y + D, X =\\= Y - D, E is D + 1, safe(T, X, E).",
      "queens([], Q, Q).",
      "queens(L, A, Q) :- pick(X, L, R), safe(A, X, 1), queens(R, [X|A], Q).",
    ],
    goal: "aggregate_all(count, (between(1, 200, _), queens([1, 2, 3, 4, 5, 6, 7, 8], [], _)), Answer)",
  },
  {
    name: "3 million lookups among 100,000 clauses",
    clauses: [
      ...Array.from(
        { length: KEYS },
        (_, at) => `next(k${at}, k${(at * 7621 + 1) % KEYS}, ${at % 10}).`,
      ),
      "walk(0, _, Sum, Sum) :- !.",
      "walk(N, K, S, Sum) :- next(K, L, V), T is S + V, M is N - 1, walk(M, L, T, Sum).",
    ],
    goal: "walk(3000000, k0, 0, Answer)",
    idle: "walk(1, k0, 0, Answer)",
  },
  {
    name: "tak(24, 16, 8)",
    clauses: [
      "tak(X, Y, Z, A) :- X =< Y, Z = A.",
      `tak(X, Y, Z, A) :- X > Y, X1 is X - 1, tak(X1, Y, Z, A1), Y1 is Y - 1, tak(Y1, Z, X, A2),
        Z1 is Z - 1, tak(Z1, X, Y, A3), tak(A1, A2, A3, A).`,
    ],
    goal: "once(tak(24, 16, 8, Answer))",
  },
  {
    name: "the zebra puzzle, 300 times",
    clauses: [
      "in(X, [X|_]).",
      "in(X, [_|T]) :- in(X, T).",
      "right(A, B, [B, A|_]).",
      "right(A, B, [_|T]) :- right(A, B, T).",
      "beside(A, B, [A, B|_]).",
      "beside(A, B, [B, A|_]).",
      "beside(A, B, [_|T]) :- beside(A, B, T).",
      `zebra(Owner) :- length(S, 5),
        in(h(red, english, _, _, _), S), in(h(_, spanish, dog, _, _), S),
        in(h(green, _, _, coffee, _), S), in(h(_, ukrainian, _, tea, _), S),
        right(h(green, _, _, _, _), h(ivory, _, _, _, _), S),
        in(h(_, _, snails, _, winstons), S), in(h(yellow, _, _, _, kools), S),
        S = [_, _, h(_, _, _, milk, _), _, _], S = [h(_, norwegian, _, _, _)|_],
        beside(h(_, _, _, _, chesterfields), h(_, _, fox, _, _), S),
        beside(h(_, _, _, _, kools), h(_, _, horse, _, _), S),
        in(h(_, _, _, juice, lucky), S), in(h(_, japanese, _, _, parliaments), S),
        beside(h(_, norwegian, _, _, _), h(blue, _, _, _, _), S), in(h(_, Owner, zebra, _, _), S).`,
    ],
    goal: "aggregate_all(count, (between(1, 300, _), zebra(japanese)), Answer)",
  },
  {
    name: "symbolic derivatives, 200,000 times",
    clauses: [
      "d(U + V, X, A + B) :- !, d(U, X, A), d(V, X, B).",
      "d(U - V, X, A - B) :- !, d(U, X, A), d(V, X, B).",
      "d(U * V, X, A * V + U * B) :- !, d(U, X, A), d(V, X, B).",
      "d(U / V, X, (A * V - U * B) / V ^ 2) :- !, d(U, X, A), d(V, X, B).",
      "d(U ^ N, X, A * N * U ^ M) :- !, integer(N), M is N - 1, d(U, X, A).",
      "d(-U, X, -A) :- !, d(U, X, A).",
      "d(exp(U), X, exp(U) * A) :- !, d(U, X, A).",
      "d(log(U), X, A / U) :- !, d(U, X, A).",
      "d(X, X, 1) :- !.",
      "d(_, _, 0).",
      `all :- d((x + 1) * (x ^ 2 + 2) * (x ^ 3 + 3), x, _), d(x / x / x / x / x / x / x / x, x, _),
        d(log(log(log(log(log(log(log(log(x)))))))), x, _).`,
    ],
    goal: "aggregate_all(count, (between(1, 200000, _), all), Answer)",
  },
  {
    name: "maplist, foldl, findall and msort on 1,000 items, 500 times",
    clauses: [
      "mix(X, Y) :- Y is X * 7919 mod 1009.",
      "odd(X) :- X mod 2 =:= 1.",
      "add(X, A, B) :- B is A + X.",
      `round(Sum) :- numlist(1, 1000, L), maplist(mix, L, M), msort(M, S), include(odd, S, O),
        findall(X - X, member(X, O), P), pairs_keys(P, K), foldl(add, K, 0, Sum).`,
    ],
    goal: "aggregate_all(sum(_S), (between(1, 500, _), round(_S)), Answer)",
  },
  {
    name: "quicksort of 1,000 numbers, 300 times",
    clauses: [
      "quick([], R, R).",
      "quick([X|L], R, Rest) :- split(L, X, A, B), quick(B, S, Rest), quick(A, R, [X|S]).",
      "split([], _, [], []).",
      "split([X|L], Y, [X|A], B) :- X =< Y, !, split(L, Y, A, B).",
      "split([X|L], Y, A, [X|B]) :- split(L, Y, A, B).",
      "mixed(0, _, []) :- !.",
      "mixed(N, S, [S|T]) :- U is (S * 1103515245 + 12345) mod 2147483648, M is N - 1, mixed(M, U, T).",
      "sorts :- mixed(1000, 42, L), quick(L, S, []), msort(L, S).",
    ],
    goal: "aggregate_all(count, (between(1, 300, _), sorts), Answer)",
  },
  {
    name: "SEND + MORE = MONEY, by trying all digits",
    clauses: [
      `money(X) :- select(S, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], A), S > 0, select(E, A, B),
        select(N, B, C), select(D, C, F), select(M, F, G), M > 0, select(O, G, H), select(R, H, I),
        select(Y, I, _), X is 10000 * M + 1000 * O + 100 * N + 10 * E + Y,
        X =:= 1000 * S + 100 * E + 10 * N + D + 1000 * M + 100 * O + 10 * R + E.`,
    ],
    goal: "aggregate_all(sum(_M), money(_M), Answer)",
  },
  {
    name: "a counter by retract and assert, 500,000 times",
    clauses: [
      "bump :- retract(counter(N)), M is N + 1, assertz(counter(M)).",
      "total(N) :- assertz(counter(0)), (between(1, 500000, _), bump, fail ; counter(N)).",
    ],
    goal: "total(Answer)",
  },
  {
    name: "tabled longest common subsequence of 400 by 400",
    clauses: [
      ":- table common/3.",
      "common(0, _, 0).",
      "common(I, 0, 0) :- I > 0.",
      `common(I, J, L) :- I > 0, J > 0, A is I - 1, B is J - 1,
        ( I * 7 mod 5 =:= J * 3 mod 4 -> common(A, B, K), L is K + 1
        ; common(A, J, X), common(I, B, Y), L is max(X, Y) ).`,
    ],
    goal: "common(400, 400, Answer)",
  },
  ...["path(X, Y), edge(Y, Z)", "edge(X, Y), path(Y, Z)"].map((body, side) => ({
    name: `tabled closure of a cyclic graph of 700 nodes, ${side ? "right" : "left"}-recursive`,
    clauses: [
      ":- table path/2.",
      "path(X, Y) :- edge(X, Y).",
      `path(X, Z) :- ${body}.`,
      ...Array.from({ length: 700 }, (_, at) => `edge(n${at}, n${(at + 1) % 700}).`),
      ...Array.from({ length: 700 }, (_, at) => `edge(n${at}, n${(at * 31 + 7) % 700}).`),
    ],
    goal: "aggregate_all(count, path(_, _), Answer)",
  })),
];

/** The best times of whole processes, Reckon's and SWI-Prolog's, whose answers have to be equal. */
function race(clauses: string[], goal: string) {
  const [rules, program] = [benchPath("predicate.arl"), benchPath("predicate.pl")];
  const body = clauses
    .map((clause) => `${clause.startsWith(":-") ? "" : ": "}${clause}\n`)
    .join("");
  writeFileSync(
    rules,
    `ruleset Bench { void process() using Predicate(ARL.Goal = ${goal}) {\n${body}} }`,
  );
  writeFileSync(program, `${clauses.join("\n")}\nmain :- ${goal}, print(Answer).\n`);
  let [ours, theirs] = [Infinity, Infinity];
  for (let round = 0; round < 3; round++) {
    const reckon = timeProcess(NODE, [RECKON, "run", rules, "--max-steps", "1000000000", "--json"]);
    const swi = timeProcess("swipl", ["-g", "main", "-t", "halt", program]);
    const [{ Answer }] = JSON.parse(reckon.stdout).solutions;
    if (String(Answer) !== swi.stdout) throw new Error(`${goal}: ${Answer} is not ${swi.stdout}`);
    [ours, theirs] = [Math.min(ours, reckon.seconds), Math.min(theirs, swi.seconds)];
  }
  return { ours, theirs };
}

function figure(name: string, ours: number, theirs: number): Figure {
  const detail = `Reckon ${ours.toFixed(2)} s, SWI-Prolog ${theirs.toFixed(2)} s`;
  return { name, value: ours / theirs, unit: "× SWI-Prolog's time", atMost: 1, detail };
}

export async function* measure(): AsyncIterable<Figure> {
  for (const { name, clauses, goal, idle } of PROBLEMS) {
    const { ours, theirs } = race(clauses, goal);
    yield figure(name, ours, theirs);
    if (idle === undefined) continue;
    const reading = race(clauses, idle);
    yield figure("the lookups alone", ours - reading.ours, theirs - reading.theirs);
    yield figure("reading those clauses alone", reading.ours, reading.theirs);
  }
}
