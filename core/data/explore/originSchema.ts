import * as z from "zod";
import { readOptionsSchema } from "../read/optionsSchema";
import { choiceSchema } from "./editSchema";

/** Where a table came from and what the user chose, so that it can be read again. It is stored. */
export const originSchema = z.object({
  format: z.literal(1),
  path: z.string(),
  options: readOptionsSchema,
  /** How the file was read in the end, whether chosen or detected. */
  detected: readOptionsSchema.optional(),
  choices: z.array(choiceSchema),
  /** Cells or rows were edited, which a reload does not keep. */
  edited: z.boolean(),
});
export type Origin = z.output<typeof originSchema>;
