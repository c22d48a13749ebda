// Loaded only when the solver is asked.
import { outlineOf, type ReadyModel } from "../../learning";
import type { Flat, Prover } from "../../rules";
import { openProver, type ProverOptions } from "../../rules/analysis/solve/openProver";

export function proverFor(
  flat: Flat,
  models: ReadonlyMap<string, ReadyModel> = new Map(),
  options: Omit<ProverOptions, "models">,
): Promise<Prover> {
  const outlined = [...models].map(
    ([name, { model, predictor }]) => [name, { ...predictor, outline: outlineOf(model) }] as const,
  );
  return openProver(flat, { ...options, models: new Map(outlined) });
}
