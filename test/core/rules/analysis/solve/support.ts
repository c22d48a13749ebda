import { expect, onTestFinished } from "vitest";
import type { Call, Formula } from "../../../../../core/formula";
import type { Flat, Prover, Wish } from "../../../../../core/rules";
import {
  openProver,
  type ProverOptions,
} from "../../../../../core/rules/analysis/solve/openProver";
import type { Verdict } from "../../../../../core/rules/analysis/solve/prover";
import { loadRuleset } from "../../../../../core/rules/formats/read";
import { z3 } from "../../../../support/z3";
import { flatOf, runnerOf, type Surroundings } from "../flatten/support";

export const call = (op: Call["op"], ...args: Formula[]): Formula => ({ op, args });

/** One that always asks Z3, and is closed after the test. */
export async function proverOf(
  flat: Pick<Flat, "inputs" | "steps">,
  options: Partial<ProverOptions> = {},
): Promise<Prover> {
  const prover = await openProver(flat, { solver: z3, mostTried: 0, ...options });
  onTestFinished(() => prover.close());
  return prover;
}

/** Asks for inputs that make a condition true. A real run confirms each candidate. */
export function askerOf(declarations: string, { models }: Pick<ProverOptions, "models"> = {}) {
  const inputs = [...declarations.matchAll(/(?:^|; )\w+ (\w+)/g)].map(([, name]) => name);
  return async (condition: string, wish: Partial<Wish> = {}): Promise<Verdict> => {
    const ruleset = loadRuleset(`ruleset R {
      variables { ${declarations} Boolean holds = false; }
      inputs { ${inputs.filter((name) => name !== "Model").join()} };
      outputs { holds };
      void process() { Test: if (${condition}) then holds = true; }
    }`);
    const flat = flatOf(ruleset, { models });
    const prover = await proverOf(flat, { models });
    const goal = call("and", call("not", flat.fails), flat.fired[0]);
    const verdict = await prover.satisfy({ goal, seconds: 10, ...wish });
    await prover.close();
    if (verdict.kind === "candidate") {
      const run = runnerOf(ruleset, { models } as Surroundings);
      expect(run(verdict.inputs), JSON.stringify(verdict)).toMatchObject({
        outputs: { holds: true },
      });
    }
    return verdict;
  };
}
