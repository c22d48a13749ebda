// Loaded only when the solver is asked.
import { outlineOf, type ReadyModel } from "../../learning";
import type { Flat, Prover, Solver } from "../../rules";

export async function proverFor(
  flat: Flat,
  models: ReadonlyMap<string, ReadyModel> = new Map(),
  options: { solver: Solver; signal?: AbortSignal },
): Promise<Prover> {
  const { openProver } = await import("../../rules/analysis/solve/openProver");
  const outlined = [...models].map(
    ([name, { model, predictor }]) => [name, { ...predictor, outline: outlineOf(model) }] as const,
  );
  return openProver(flat, { ...options, models: new Map(outlined) });
}
