import * as z from "zod/mini";

const name = z.string().check(z.maxLength(1000));
const text = z.string().check(z.maxLength(1_000_000));
const item = z.nullable(z.int().check(z.positive()));

/** How a ruleset is run or debugged in the window. It is stored with the ruleset. */
export const runSetupSchema = z.object({
  version: z.literal(1),
  /** Once with the form's values, or for each row of `table`. */
  mode: z.enum(["once", "table"]),
  /** As typed. An input that is blank or absent is not set. */
  inputs: z.array(z.tuple([name, text])),
  /** Those of `inputs` that were typed for every row of a table. Without the list, all were. */
  everyRow: z.optional(z.array(name)),
  table: item,
  /** The table of facts for each class. */
  facts: z.array(z.tuple([name, item])),
  /** Blank for the machine's clock. */
  now: name,
  /** The column that the clock follows, or blank. */
  time: name,
  fresh: z.boolean(),
  seed: z.int(),
  maxSteps: z.int().check(z.positive()),
  /** Of the latest consultation, by variable. Null is "I don't know". */
  answers: z.array(z.tuple([name, z.nullable(text)])),
});

export type RunSetup = z.output<typeof runSetupSchema>;

/** A value that was typed for one run never stands in for a column that a table lacks. */
export function givenInputs({ mode, inputs, everyRow }: RunSetup): RunSetup["inputs"] {
  return mode === "table" && everyRow ? inputs.filter(([name]) => everyRow.includes(name)) : inputs;
}

export function defaultSetup(): RunSetup {
  return {
    version: 1,
    mode: "once",
    inputs: [],
    table: null,
    facts: [],
    now: "",
    time: "",
    fresh: false,
    seed: 1,
    maxSteps: 10_000_000,
    answers: [],
  };
}
