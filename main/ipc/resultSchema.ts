// What is kept of how a result came about, so that it can be judged and repeated later.
import * as z from "zod/mini";
import { runSetupSchema } from "./runSetupSchema";

/**
 * The roles are `rules`, `rows`, `model` for one that scored, `facts CLASS`, and `model NAME` or
 * `table NAME` for what rules asked for by that name. In a sent copy, `before ROLE` has the present
 * version of a source that has changed.
 */
export const sourcesSchema = z.array(
  z.object({ role: z.string(), version: z.int().check(z.positive()) }),
);

const inputs = { setup: runSetupSchema, startedAt: z.int().check(z.nonnegative()) };

/** All that decided what a run did. */
export const pastRunSchema = z.object({ ...inputs, sources: sourcesSchema });
export type PastRun = z.output<typeof pastRunSchema>;

const ranSchema = z.object({
  /** `isRowByRow` says that each row is still the one that the rules ran for. */
  ran: z.object({ ...inputs, isRowByRow: z.boolean() }),
});
export type Ran = z.output<typeof ranSchema>["ran"];

/** Of a stored table or its body, if rules made it. Its sources are the version's. */
export const ranOf = (table: unknown): Ran | undefined => ranSchema.safeParse(table).data?.ran;
