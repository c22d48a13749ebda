// What the window says to the debugger, and what it stores of it.
import * as z from "zod/mini";
import type { Example, TestCase } from "../../core/rules";

const name = z.string().check(z.maxLength(1000));
const whole = z.int().check(z.nonnegative());
const item = z.int().check(z.positive());
const disabled = z.optional(z.boolean());
const direction = z.enum(["forwards", "backwards"]);

export const expressionSchema = z.string().check(z.maxLength(10_000));

export const breakpointSchema = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("rule"),
    rule: name,
    condition: z.optional(expressionSchema),
    hitCount: z.optional(item),
    disabled,
  }),
  z.object({ kind: z.literal("variable"), variable: name, disabled }),
  z.object({ kind: z.literal("field"), class: name, field: name, disabled }),
  z.object({ kind: z.enum(["assert", "retract"]), class: name, disabled }),
  z.object({ kind: z.literal("block"), block: name, disabled }),
]);

export const changeSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("variable"), step: whole, variable: name, value: expressionSchema }),
  z.object({
    kind: z.literal("field"),
    step: whole,
    fact: item,
    field: name,
    value: expressionSchema,
  }),
  z.object({ kind: z.literal("rule"), step: whole, rule: name, enabled: z.boolean() }),
]);

/** Why a value or a fact is there, or why a rule did or did not fire. */
export const topicSchema = z.union([
  z.object({ rule: name }),
  z.object({ variable: name }),
  z.object({ fact: item, field: z.optional(name) }),
]);
export type Topic = z.output<typeof topicSchema>;

/** Where to take the cursor. */
export const travelSchema = z.discriminatedUnion("to", [
  z.object({ to: z.literal("here") }),
  z.object({ to: z.literal("next"), move: z.enum(["into", "over", "out", "continue"]), direction }),
  z.object({ to: z.literal("step"), step: whole }),
  z.object({ to: z.literal("line"), line: item, direction }),
  z.object({ to: z.literal("row"), row: whole, end: z.boolean() }),
]);
export type Travel = z.output<typeof travelSchema>;

// Unlike z.record, this keeps a key called __proto__.
const byName = z.custom<Record<string, never>>(
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
);

export const exampleSchema: z.ZodMiniType<Example, Example> = byName;

const caseRow = { set: byName, now: z.optional(z.string()), utcOffset: z.optional(z.number()) };

export const caseSchema: z.ZodMiniType<TestCase, TestCase> = z.object({
  name: z.string(),
  ...caseRow,
  facts: byName,
  expect: byName,
  seed: z.optional(z.int()),
  answers: z.optional(byName),
  state: z.optional(byName),
  earlier: z.optional(z.array(z.object(caseRow))),
});

/** A ruleset's saved cases, or a table with a case in each row. */
export const casesSchema = z.union([z.array(caseSchema), z.object({ table: item })]);
export type Cases = z.output<typeof casesSchema>;
