import { expect, test } from "vitest";
import type { Formula } from "../../../../../core/formula";
import type { Example } from "../../../../../core/rules";
import { loadRuleset } from "../../../../../core/rules/formats/read";
import { drawRowRuleset, everyRow } from "../../../../support/rowRulesets";
import { flatOf, runnerOf } from "../flatten/support";
import { call, proverOf } from "./support";

const COUNT = Number(process.env.RECKON_DRAWS ?? 25);

/** For each rule that it fires and that it does not, and that the run fails. */
async function* questionsOf(seed: number, closed: boolean) {
  const drawn = drawRowRuleset(seed, { closed });
  const ruleset = loadRuleset(drawn.source);
  const flat = flatOf(ruleset, { tables: drawn.tables });
  const run = runnerOf(ruleset, { tables: drawn.tables });
  const runs = everyRow(drawn).map((row) => ({ row, result: run(row) }));
  const prover = await proverOf(flat);
  type Holds = (result: ReturnType<typeof run>) => boolean;
  const goals: [Formula, Holds][] = flat.fired.flatMap((fired, rule) =>
    [true, false].map((wanted): [Formula, Holds] => [
      call("and", call("not", flat.fails), wanted ? fired : call("not", fired)),
      (result) => result !== "fails" && result.fired[rule] === wanted,
    ]),
  );
  goals.push([flat.fails, (result) => result === "fails"]);
  for (const [at, [goal, holds]] of goals.entries()) {
    const examples = runs.filter(({ result }) => holds(result)).map(({ row }) => row);
    const isExample = (row: Example): boolean => holds(run(row));
    yield {
      prover,
      goal,
      examples,
      isExample,
      near: runs[0].row,
      place: `seed ${seed}, goal ${at}\n${drawn.source}`,
    };
  }
  await prover.close();
}

test("over closed domains, Z3 agrees with running every row", async () => {
  const seen = new Set<string>();
  for (let seed = 1; seed <= COUNT; seed++) {
    for await (const { prover, goal, examples, isExample, place } of questionsOf(seed, true)) {
      const verdict = await prover.satisfy({ goal, seconds: 20 });
      expect(verdict.kind, place).toBe(examples.length > 0 ? "candidate" : "impossible");
      if (verdict.kind === "candidate") expect(isExample(verdict.inputs), place).toBe(true);
      seen.add(verdict.kind);
    }
  }
  expect(seen.size).toBe(2);
}, 600_000);

test("over open domains, what some row does is never called impossible", async () => {
  const counts = { candidate: 0, impossible: 0, undecided: 0 };
  for (let seed = 1; seed <= COUNT; seed++) {
    for await (const { prover, goal, examples, isExample, place } of questionsOf(seed, false)) {
      const verdict = await prover.satisfy({ goal, seconds: 2 });
      if (verdict.kind === "impossible") expect(examples, place).toEqual([]);
      if (verdict.kind === "candidate")
        expect(isExample(verdict.inputs), place + JSON.stringify(verdict)).toBe(true);
      counts[verdict.kind]++;
    }
  }
  expect(counts.undecided).toBeLessThan(counts.candidate / 10);
}, 600_000);

test("the least change is that which trying every row finds", async () => {
  for (let seed = 1; seed <= COUNT / 3; seed++) {
    for await (const { prover, goal, examples, near, place } of questionsOf(seed, true)) {
      const known = examples.filter((row) => !Object.values(row).includes(null));
      if (known.length === 0) continue;
      // The count of changes outweighs their size.
      const cost = (row: Example): number =>
        Object.entries(near).reduce((sum, [name, from]) => {
          const size = typeof from === "number" ? Math.abs(Number(row[name]) - from) : 1;
          return row[name] === from ? sum : sum + 100 + size;
        }, 0);
      const verdict = await prover.satisfy({ goal, near, least: {}, seconds: 20 });
      expect(verdict, place).toMatchObject({ kind: "candidate", isLeast: true });
      expect(cost((verdict as { inputs: Example }).inputs), place).toBe(
        Math.min(...known.map(cost)),
      );
    }
  }
}, 600_000);
