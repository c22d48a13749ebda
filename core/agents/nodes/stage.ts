import type { Notice } from "../../base";
import type { Clock, Json } from "../../rules";
import type { Batch } from "../batch";
import type { Memory } from "../running/checkpoint";

/** What a node does to the rows that pass through it. */
export interface Stage {
  /** The fields that it reads, and those that it adds. */
  needs: string[];
  adds: string[];
  /** A field with spaces serves for one that it needs with underscores. */
  takesSpaced?: boolean;
  /** Never gets an empty batch. It may leave rows out. */
  process(batch: Batch): Batch;
  /** What it carries from one row to the next. */
  memory?: Memory;
  /** Warnings that cannot wait for the end. It is asked whenever the agent waits for rows. */
  alarms?(): Notice[];
  /** Warnings about the whole run. */
  summary?(): Notice[];
}

/** Tells the user of a problem that does not stop the agent. */
export type Report = (problem: Notice) => void;

/** Something that happens between rows, such as a timer's tick. */
export interface Moment {
  /** The latest row of the source, or null before the first. */
  row: number | null;
  clock: Clock;
  values: Record<string, Json>;
}
