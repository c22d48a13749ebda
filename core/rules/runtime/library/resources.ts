import { nearestName, ReckonError, showNumber, spacedName, suggestName, sum } from "../../../base";
import { parsePeriod, periodArguments } from "../../language/builtins/timePeriod";
import { remedyForMissing } from "../../language/environment";
import { fail } from "../errors";
import { fieldOf, namesOf } from "../operations/access";
import { toValue } from "../outside";
import type { Runtime } from "../runtime";
import { describeValue, toText } from "../text";
import { ModelValue, PeriodValue, type RulePredictor, type Value } from "../values";
import type { Library } from "./library";

export function findResource<Item>(
  name: string,
  items: ReadonlyMap<string, Item> | undefined,
  kind: "model" | "table",
): Item {
  const item = items?.get(name);
  if (item) return item;
  const remedies = [remedyForMissing(kind, name, items?.keys() ?? [])];
  throw new ReckonError(`There is no ${kind} "${name}".`, { code: `unknown-${kind}`, remedies });
}

export function findModel(name: string, runtime: Runtime): ModelValue {
  return new ModelValue(name, findResource(name, runtime.host.models, "model"));
}

export function newPeriod(first: string | Date, second?: string | Date | null): PeriodValue {
  const [text, zone] = periodArguments(toText(first), second ? toText(second) : undefined);
  return new PeriodValue(text, parsePeriod(text, zone));
}

/** What a model is given for a fact or for `this`: a value for each of its columns. */
function modelRow({ name, predictor }: ModelValue, input: Value): unknown[] {
  return predictor.columns.map((column) => {
    let value = fieldOf(input, column);
    if (value === undefined)
      value = fieldOf(input, spacedName(column, namesOf(input) ?? []) ?? column);
    if (value !== undefined) return typeof value === "object" && value ? toText(value) : value;
    const names = namesOf(input);
    if (!names) fail(`A model takes a fact or \`this\`, not ${describeValue(input)}.`);
    const nearest = nearestName(
      column,
      names.filter((each) => !(fieldOf(input, each) instanceof ModelValue)),
    );
    const hint = nearest
      ? `Should "${nearest}" be called "${column}"?`
      : "Declare a variable or field of that name; backquotes admit any name.";
    return fail(`The model "${name}" needs a value called "${column}".`, undefined, hint);
  });
}

export function modelFunctions(runtime: Runtime): Library<"models"> {
  type Answer = ReturnType<RulePredictor["predict"]>;
  type Explanation = ReturnType<RulePredictor["explain"]>;
  // Rules often ask one model about one row many times.
  let last: { model: ModelValue; row: unknown[]; answer: Answer } | undefined;

  function ask(model: ModelValue, input: Value): Answer {
    const row = modelRow(model, input);
    if (last?.model !== model || last.row.some((value, index) => value !== row[index])) {
      last = { model, row, answer: model.predictor.predict(row) };
    }
    runtime.watches.add(model, input, row);
    return last.answer;
  }

  function explain(model: ModelValue, input: Value, count?: number, name?: string): Explanation {
    ask(model, input);
    try {
      return model.predictor.explain(last!.row, count, name);
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      return fail(error.reason, undefined, error.remedies.at(0)?.text);
    }
  }

  return {
    "new Model": (name: string) => findModel(name, runtime),
    "Model.predict": (model: ModelValue, input: Value) =>
      input === null ? null : toValue(ask(model, input).prediction),
    "Model.score"(model: ModelValue, input: Value, name: string) {
      if (input === null) return null;
      const { scores } = ask(model, input);
      if (Object.hasOwn(scores, name)) return scores[name];
      const hint = suggestName(name, Object.keys(scores));
      return fail(`The model "${model.name}" has no score "${name}".`, undefined, hint);
    },
    "Model.reasons": (model: ModelValue, input: Value, count: number, name?: string) =>
      input === null ? null : toValue(explain(model, input, count, name).reasons),
    "Model.because"(model: ModelValue, input: Value, count: number, name?: string) {
      if (input === null) return null;
      if (count < 0) fail(`The number of reasons cannot be ${count}.`);
      const { prediction, scores } = ask(model, input);
      const predicted = Object.keys(scores).find((each) => each === String(prediction));
      const { score, measure, reasons } = explain(model, input, undefined, name ?? predicted);
      // A value has no side of its own: what speaks for it is what took it where it is.
      const side = measure === score ? Math.sign(sum(reasons.map(({ effect }) => effect))) : 1;
      const parts = reasons
        .filter(({ effect }) => side * effect > 0)
        .slice(0, count)
        .map(
          ({ column, value }) =>
            `${column} (${typeof value === "number" ? showNumber(value) : (value ?? "missing")})`,
        );
      return parts.length > 1
        ? `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}`
        : parts.join();
    },
  };
}
