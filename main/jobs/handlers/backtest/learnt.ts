import type { Model, Upbringing } from "../../../../core/learning";
import { LearntModels, type RulesSetup } from "../../../../core/usecases";
import type { Source } from "../../../store/types";
import { withThreads } from "../../../threads/trainingThreads";
import { type Context, openModel } from "../networks/openModels";
import { upbringingOf } from "../networks/score";

/** How the model that these sources have under a name was trained. */
export async function upbringingAmong(
  sources: Source[],
  name: string,
  context: Context,
): Promise<Upbringing | undefined> {
  const source = sources.find(({ role }) => role === `model ${name}`);
  return source && upbringingOf(await openModel(context, source.version), context);
}

/** The setup, with the named models answering out of fold. Their folds are kept for the next row. */
export async function asInBacktest<Setup extends RulesSetup>(
  setup: Setup,
  names: string[],
  sources: Source[],
  context: Context,
): Promise<Setup> {
  const models = names.flatMap((name): [string, Model][] => {
    const model = setup.models?.get(name)?.model;
    return model ? [[name, model]] : [];
  });
  const versions = models.map(([name]) => sources.find(({ role }) => role === `model ${name}`));
  const learnt = await context.remember("out of fold", JSON.stringify(versions), () =>
    withThreads(undefined, async (threads) => {
      const made = new LearntModels((name) => upbringingAmong(sources, name, context), { threads });
      for (const [name, model] of models) await made.learn(name, model);
      return made;
    }),
  );
  return learnt.serve(setup);
}
