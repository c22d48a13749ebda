import { countOf, type Random } from "../../../base";
import { LEAST_VALIDATED_ROWS } from "../../training/validation";
import type { KindPlan, ModelKind, Recipe, Shape } from "../kind";

/** A candidate with its plan, or with the reason why it does not run. */
export interface Entry {
  kind: ModelKind;
  algorithm: string;
  plan?: KindPlan<object>;
  refusal?: unknown;
}

/** The settings of `kind` that have a value in `settings`. */
function ownOf(kind: ModelKind, settings: object): object {
  return Object.fromEntries(
    Object.entries(settings).filter(
      ([name, value]) => name in kind.settings && value !== undefined,
    ),
  );
}

/** Plans each candidate. Throws if none can run. */
export function entriesOf(
  kinds: ModelKind[],
  shapeFor: (kind: ModelKind) => Shape,
  asked: object,
): Entry[] {
  const entries = kinds.map((kind): Entry => {
    const [algorithm] = kind.algorithms;
    try {
      return { kind, algorithm, plan: kind.plan(algorithm, shapeFor(kind), ownOf(kind, asked)) };
    } catch (refusal) {
      return { kind, algorithm, refusal };
    }
  });
  const last = entries.findLast(({ plan }) => plan);
  if (!last) throw entries.at(-1)!.refusal;
  if (shapeFor(last.kind).rows >= LEAST_VALIDATED_ROWS) return entries;
  const refusal = `Comparing models needs at least ${LEAST_VALIDATED_ROWS} training rows.`;
  return entries.map((entry) => (entry === last ? last : { ...entry, plan: undefined, refusal }));
}

/** A blend's settings are those that were asked of its candidates, which decide the rest. */
export function planBlend(kinds: ModelKind[], shape: Shape, asked: object): KindPlan<object> {
  const running = entriesOf(kinds, () => shape, asked).filter(({ plan }) => plan);
  return {
    settings: Object.assign({}, ...kinds.map((kind) => ownOf(kind, asked))) as object,
    structure: countOf(running.length, "candidate"),
    notices: running.flatMap(({ plan }) => plan?.notices ?? []),
  };
}

/** Varies every candidate at once. */
export function varyBlend(
  kinds: ModelKind[],
  recipe: Recipe,
  shape: Shape,
  random?: Random,
): object {
  if (!random) return {};
  const varied = entriesOf(kinds, () => shape, recipe).map(
    ({ kind, algorithm, plan }) =>
      plan && kind.vary?.({ ...recipe, ...plan.settings, algorithm }, shape, random),
  );
  return Object.assign({}, ...varied) as object;
}
