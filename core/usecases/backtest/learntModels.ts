// Gives rules out-of-fold scores in place of those of a model that learnt from the row.
import type { Model, OutOfFoldOptions, ReadyModel, Upbringing } from "../../learning";
import { type LearntScores, learntScores, seenTest, withLearntScores } from "../../learning";
import type { RulesSetup } from "../runRules";

/** How a model of this name was trained, if that can be repeated. */
export type UpbringingOf = (
  name: string,
  model: Model,
) => Upbringing | undefined | Promise<Upbringing | undefined>;

/** Trains a model's folds once, however many versions use it. */
export class LearntModels {
  private readonly known = new Map<string, LearntScores | undefined>();
  /** The models that have been asked about a row that they learnt from, and have no folds yet. */
  private readonly wanted = new Map<string, [name: string, model: Model]>();

  constructor(
    private readonly upbringingOf: UpbringingOf,
    private readonly options: OutOfFoldOptions = {},
  ) {}

  /** True once a run with models from `serve` has used a score that it should not have. */
  get isBehind(): boolean {
    return this.wanted.size > 0;
  }

  async catchUp(): Promise<void> {
    for (const [name, model] of this.wanted.values()) await this.learn(name, model);
    this.wanted.clear();
  }

  async learn(name: string, model: Model): Promise<void> {
    const key = keyOf(name, model);
    if (this.known.has(key)) return;
    const upbringing = await this.upbringingOf(name, model);
    this.known.set(key, upbringing && (await learntScores(upbringing, this.options)));
  }

  /** The names of those that answer out of fold. */
  replaced({ models = new Map() }: Pick<RulesSetup, "models">): string[] {
    return [...models].flatMap(([name, { model }]) =>
      this.known.get(keyOf(name, model)) ? name : [],
    );
  }

  serve<Setup extends RulesSetup>(setup: Setup): Setup {
    const models = [...(setup.models ?? [])].map(([name, ready]) => {
      const key = keyOf(name, ready.model);
      const scores = this.known.get(key);
      if (scores) return [name, withLearntScores(ready, scores)] as const;
      if (this.known.has(key)) return [name, ready] as const;
      return [name, watched(ready, () => this.wanted.set(key, [name, ready.model]))] as const;
    });
    return { ...setup, models: new Map(models) };
  }
}

/** Two versions may have a model each under one name, or a copy each of one model. */
function keyOf(name: string, { seen, output, inputs }: Model): string {
  return JSON.stringify([
    name,
    seen?.map(({ salt, recipe }) => [salt, recipe]),
    output,
    inputs.length,
  ]);
}

function watched({ model, predictor }: ReadyModel, onLearnt: () => void): ReadyModel {
  const isLearnt = seenTest(model);
  const watch: typeof predictor.watch = () => {
    const own = predictor.watch();
    return { ...own, add: (values) => (isLearnt(values) && onLearnt(), own.add(values)) };
  };
  return { model, predictor: { ...predictor, watch } };
}
