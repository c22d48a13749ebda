import * as z from "zod";
import type { SavedState } from "../../rules";

const stepSchema = z.object({
  /** A block that was called between cycles. Without it, the step is a cycle. */
  block: z.string().optional(),
  /** The block's arguments, or the cycle's inputs in the order of the tape's `inputs`. */
  values: z.array(z.unknown()),
  clock: z.object({ wall: z.number(), instant: z.number().optional() }),
});

/** A ruleset's state at some moment, and all that it was given from then up to an alert. */
export const tapeSchema = z.object({
  state: z.custom<SavedState>((state) => Array.isArray((state as SavedState | null)?.graph)),
  /** How many cycles came before the state. */
  firstRow: z.int().min(0),
  inputs: z.array(z.string()),
  steps: z.array(stepSchema),
  maxSteps: z.int().positive().optional(),
});

export type Tape = z.output<typeof tapeSchema>;
export type TapeStep = Tape["steps"][number];
