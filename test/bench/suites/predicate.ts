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
];

/** The best times of whole processes, Reckon's and SWI-Prolog's, whose answers have to be equal. */
function race(clauses: string[], goal: string) {
  const [rules, program] = [benchPath("predicate.arl"), benchPath("predicate.pl")];
  const body = clauses.map((clause) => `: ${clause}\n`).join("");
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
  return { name, value: ours / theirs, unit: "× SWI-Prolog's time", atMost: 2, detail };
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
