// What a table that steps or SQL made keeps beside its columns, so that it can be made again.
import * as z from "zod";
import { choiceSchema, recipeSchema } from "../../core/data";

const madeSchema = z.object({
  /** It names tables by their ids, and columns as they were called when it last ran. */
  recipe: recipeSchema,
  /** For each of those tables, the renames that it had had by then. */
  renames: z.array(z.tuple([z.int(), z.array(z.tuple([z.string(), z.string()]))])),
  /** The names that the recipe gave the columns, and what the user has chosen for them since. */
  heading: z.array(z.string()),
  choices: z.array(choiceSchema),
  /** Cells or rows were edited, which a refresh does not keep. */
  edited: z.boolean(),
});
export type Made = z.output<typeof madeSchema>;

/** Of a stored table or its body. The versions that it was made from are among its sources. */
export const madeOf = (table: unknown): Made | undefined =>
  madeSchema.safeParse((table as { made?: unknown } | null | undefined)?.made).data;
