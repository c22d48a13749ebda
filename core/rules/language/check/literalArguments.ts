import { ReckonError } from "../../../base/errors";
import { nearestName } from "../../../base/suggest";
import { parsePeriod } from "../builtins/timePeriod";
import type { Expression } from "../checked";
import { remedyForMissing } from "../environment";
import type { Name } from "../syntax/tree";
import type { Context } from "./context";
import { literalText } from "./typing";

type Call = Expression & { kind: "builtin" };

const MOST_LISTED = 10;

/** Checks before the run what a call's literal arguments allow: periods, and names of the project. */
export function checkLiteralArguments(context: Context, call: Call): void {
  const [first, second] = call.arguments.map(literalText);
  const { models, tables } = context.environment;
  switch (call.id) {
    case "new TimePeriod":
      if (first) checkPeriod(context, call, first.text, second?.text);
      break;
    case "new Model":
      if (first && models) checkKnown(context, first, "model", models);
      break;
    case "new Table":
      if (first && tables) checkKnown(context, first, "table", tables);
      break;
    case "List.remove":
      checkRemoved(context, call);
      break;
    case "Model.predict":
    case "Model.score":
      checkModelInput(context, call);
  }
}

/** Java would take a whole number for an index. */
function checkRemoved(context: Context, { arguments: [, item] }: Call): void {
  if (item.kind !== "literal" || item.type.kind !== "integer") return;
  const message = `This removes the item that equals ${item.value}, not the one at that index.`;
  context.warn(item, "item-or-index", message, "For an index, write removeAt.");
}

function checkPeriod(context: Context, call: Call, text: string, zone: string | undefined): void {
  try {
    parsePeriod(text, zone);
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
    context.error(call, "bad-period", error.reason, ...error.remedies);
  }
}

function checkKnown(
  context: Context,
  name: Name,
  kind: "model" | "table",
  known: ReadonlyMap<string, unknown>,
): void {
  if (known.has(name.text)) return;
  context.unknown(
    name,
    `unknown-${kind}`,
    `There is no ${kind} "${name.text}".`,
    () => known.keys(),
    remedyForMissing(kind, name.text, known.keys()),
  );
}

/** The columns of the model that an expression stands for, if that is known before the run. */
export function modelColumns(context: Context, model: Expression): readonly string[] | undefined {
  const name = model.kind === "variable" ? context.modelNames.get(model.variable) : undefined;
  return name === undefined ? undefined : context.environment.models?.get(name)?.columns;
}

function checkModelInput(context: Context, { arguments: [model, input] }: Call): void {
  const { type } = input;
  const { classes, variables } = context.ruleset;
  const offered =
    input.kind === "this"
      ? variables
      : type.kind === "class"
        ? classes[type.index].fields
        : undefined;
  const names = offered?.map(({ name }) => name);
  const missing =
    names && modelColumns(context, model)?.filter((column) => !names.includes(column));
  if (!missing?.length) return;
  const owner = type.kind === "class" ? `${type.name} has no field` : "there is no variable";
  const others = missing.slice(1, MOST_LISTED).map((column) => `"${column}"`);
  if (missing.length > MOST_LISTED) others.push(`and ${missing.length - MOST_LISTED} more`);
  const more = others.length > 0 ? ` Also missing: ${others.join(", ")}.` : "";
  const nearest = nearestName(missing[0], names ?? []);
  const hint = nearest ? `Is "${nearest}" meant to be it?` : undefined;
  context.warn(
    input,
    "model-column",
    `The model reads "${missing[0]}", but ${owner} of that name.${more}`,
    hint,
  );
}
