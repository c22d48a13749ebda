import * as z from "zod";
import { checkChoice, ReckonError } from "../../base";
import type { ModelKind, NamedField, Setting } from "../kinds/kind";
import { allAlgorithms, kindOf, KINDS, type KindSettings } from "../kinds/kinds";
import type { Cost } from "../model/cutoff";

/** What a user may choose. Everything has a default, given a target. */
export type TrainingSettings = CommonSettings & KindSettings;

interface CommonSettings {
  /** The columns to predict. The default is those whose role is output. */
  targets?: string[];
  /** Yes-or-no columns to predict, of which any number may hold in a row. */
  labels?: string[];
  /** Columns that are no inputs. */
  ignore?: string[];
  /** Columns to keep although they would be ignored, as dates and identifiers are. */
  use?: string[];
  /** False keeps apart categories that differ only by case or spaces. */
  mergeCase?: boolean;
  /** By default it follows from the target's values. */
  task?: "classification" | "regression";
  /** Weights classes inversely to their size. */
  balance?: boolean;
  /** The class that is predicted once its score reaches `cutoff`. */
  positive?: string;
  /** From 0 to 1. For labels, one threshold for all scores. */
  cutoff?: number;
  /** The model then predicts the class of least expected cost. Any other mistake costs 1. */
  costs?: Cost[];

  /** `ordered` holds out the last rows, which is the default if neighbours in time give the answer away. */
  split?: "random" | "ordered";
  /** Rows with the same value in this column stay on one side. By default one is looked for. */
  group?: string | false;
  /** Columns to break the report's figures down by. */
  by?: string[];
  /** The share of rows held out for the report: 0.2, unless there are folds or a test table. */
  holdout?: number;
  /** Reports by cross-validation. The model itself is then trained on all rows. */
  folds?: number;
  /** The same seed gives the same model. The default is 1. */
  seed?: number;

  /** The default is `bpmll` for labels, and otherwise `auto`, or the kind whose own setting is given. */
  algorithm?: string;
}

const TWO_OR_MORE = "Give a whole number, 2 or more";
const names = z.array(z.string());
const className = z.union([z.string(), z.number()]);
const costsSchema = z.array(
  z.union([
    z.string(),
    z.strictObject({ actual: className, predicted: className, cost: z.number() }),
  ]),
);

const commonSchemas = {
  targets: names,
  labels: names,
  ignore: names,
  use: names,
  mergeCase: z.boolean(),
  task: z.enum(["classification", "regression"]),
  balance: z.boolean(),
  positive: z.string(),
  cutoff: z.number().min(0).max(1),
  costs: costsSchema,

  split: z.enum(["random", "ordered"]),
  group: z.union([z.string(), z.literal(false)]),
  by: names,
  holdout: z.number().min(0, "It cannot be negative").lt(1, "Some rows must be left to train on"),
  folds: z.int(TWO_OR_MORE).min(2, TWO_OR_MORE),
  seed: z.int("Give a whole number"),

  algorithm: z.enum(allAlgorithms()),
} satisfies { [Name in keyof CommonSettings]-?: z.ZodType<CommonSettings[Name]> };

export const trainingSettingsSchema = z
  .strictObject({
    ...commonSchemas,
    ...Object.fromEntries(kindSettings().map(([name, { schema }]) => [name, schema])),
  })
  .partial() as z.ZodType<TrainingSettings, TrainingSettings>;

export const SETTING_NAMES = [
  ...Object.keys(commonSchemas),
  ...kindSettings().map(([name]) => name),
];

/** The settings that kinds add, by name. */
export function kindSettings(): [string, Setting][] {
  return KINDS.flatMap(({ settings }) => Object.entries<Setting>(settings));
}

export function checkSettings(settings: TrainingSettings): void {
  const [issue] = trainingSettingsSchema.safeParse(settings).error?.issues ?? [];
  if (issue?.code === "unrecognized_keys") checkChoice(issue.keys[0], SETTING_NAMES, "setting");
  if (issue) {
    throw new ReckonError(`The setting "${issue.path.join(".")}" is wrong (${issue.message}).`);
  }
  if (settings.targets?.length && settings.labels?.length) {
    throw new ReckonError("Both targets and labels are given.", { hint: "Choose one of the two." });
  }
}

/** The names of the kind's own settings that have been given a value. */
export function askedOf(kind: ModelKind, settings: TrainingSettings): string[] {
  return Object.keys(kind.settings).filter((name) => Reflect.get(settings, name) !== undefined);
}

/** The settings that an algorithm takes as plain data, for forms and reports. */
export function settingFieldsOf(algorithm: string): NamedField[] {
  return (kindOf(algorithm).candidates ?? [kindOf(algorithm)]).flatMap(fieldsOf);
}

function fieldsOf({ settings }: ModelKind): NamedField[] {
  return Object.entries<Setting>(settings).map(([name, { label, hint, takes, only, isFixed }]) => ({
    name,
    label,
    hint,
    takes,
    only,
    isFixed,
  }));
}

/** What a form needs to know of each kind of model. The first is the default. */
export interface KindForm extends Pick<
  ModelKind,
  "title" | "structureHint" | "step" | "algorithms"
> {
  fields: NamedField[];
  canSearch: boolean;
}

export function kindForms(): KindForm[] {
  return KINDS.map((kind) => ({
    title: kind.title,
    structureHint: kind.structureHint,
    step: kind.step,
    algorithms: kind.algorithms,
    fields: fieldsOf(kind),
    canSearch: "vary" in kind,
  }));
}
