import * as z from "zod";
import type { AgentView, SettingsOf, Tape, TextKind } from "../../../core/agents";
import { storedAgentSchema, tapeSchema } from "../../../core/agents";
import { type Cell, type ReadOptions, readOptionsSchema } from "../../../core/data";
import type { Source } from "../../store/types";
import { call, id, itemName } from "../define";
import { readablePath, writablePath } from "../grants";
import type { Recorded } from "./debug";
import { runInput } from "./runs";

/** Rows a second. Null is as fast as can be. */
const speed = z.number().positive().nullable();

const control = z.strictObject({
  speed: speed.optional(),
  isPaused: z.boolean().optional(),
  isStopped: z.literal(true).optional(),
});

/** A field that a node adds to the rows. */
export interface FieldInfo {
  name: string;
  /** A prediction may be of `any` kind. */
  kind: "number" | "date" | "boolean" | "other" | "any";
}

/** The start of a file as an agent would follow it, and what a first agent might do with it. */
export interface FilePreview {
  kind: TextKind | undefined;
  /** What was detected, for the settings to show. */
  detected: Pick<ReadOptions, "format" | "delimiter" | "encoding" | "header">;
  fields: FieldInfo[];
  rows: Cell[][];
  time: string | undefined;
  condition: SettingsOf<"condition">;
}

/** What led to an alert, with the ruleset and its models and tables as they ran. */
export interface Cycle {
  item: number;
  text: string;
  sources: Source[];
  tape: Tape;
}

export const agentCalls = {
  /** The agent may read and write only the files that are listed beside it. */
  "agents.run": call(
    {
      item: id,
      agent: storedAgentSchema,
      readable: z.array(readablePath),
      writable: z.array(writablePath),
      plugins: runInput.plugins,
      speed,
    },
    control,
  ).returns<AgentView, AgentView>(),
  "agents.tape": call({ alert: id }).returns<Cycle>(),
  /** Makes the tape the recording that the session's `debug` calls answer for. */
  "agents.debug": call({
    text: runInput.text,
    plugins: runInput.plugins,
    pinned: runInput.pinned,
    tape: tapeSchema,
  }).returns<Recorded>(),
  /** The outputs of a version of a ruleset. */
  "agents.outputsOf": call({ version: id, plugins: runInput.plugins }).returns<FieldInfo[]>(),
  "agents.preview": call({
    path: readablePath,
    read: readOptionsSchema,
    log: z.boolean().optional(),
  }).returns<FilePreview>(),
  /** Makes a new folder inside `parent`, and gives the command that runs the agent in it. */
  "agents.export": call({
    item: id,
    agent: storedAgentSchema,
    name: itemName,
    parent: writablePath,
    plugins: runInput.plugins,
  }).returns<string>(),
};
