import * as z from "zod/mini";
import { storedForEach } from "../rules/storedForEach";

const schema = z.catch(
  z.nullable(z.object({ from: z.number(), item: z.number(), version: z.number() })),
  null,
);

/** The table that a ruleset's last run over the table `from` made. */
export const useResultTable = storedForEach("runResult", (stored) => schema.parse(stored));
