import * as z from "zod";
import type { Fault } from "../../../core/base/errors";
import type { Question } from "../../../core/rules/runtime/host";
import type { Json } from "../../../core/rules/runtime/outside";
import type { OutputSummary } from "../../../core/rules/runtime/run/summary";
import type { Warning } from "../../../core/rules/runtime/warnings";
import type { Item } from "../../store/types";
import { call, id, itemName } from "../define";
import { readablePath, writablePath } from "../grants";
import { runSetupSchema } from "../runSetupSchema";

const pluginPath = readablePath.refine((path) => /\.[cm]?js$/i.test(path), "Not a JavaScript file");

/** A ruleset's text, with the plug-ins that the user has loaded. */
const rulesInput = { text: z.string(), plugins: z.array(pluginPath).max(100) };

/** Everything that decides what a run does. `startedAt` fixes the machine's clock, for reruns. */
export const runInput = { ...rulesInput, setup: runSetupSchema, startedAt: z.int().min(0) };

/** The first few of many. */
export interface Excerpt<Element> {
  count: number;
  shown: Element[];
}

export interface RunReport {
  /** Why the run ended early. A fault in the ruleset has a line and no file. */
  fault?: Fault;
  /** The run stopped here for an answer. `refusal` says what was wrong with the one it had. */
  question?: Question & { refusal?: string };
  outputs: [name: string, value: Json][];
  /** Every rule, in written order. */
  rules: { label?: string; line: number; fired: number }[];
  printed: Excerpt<string>;
  /** Only for a ruleset with a Predicate block. */
  solutions?: Excerpt<Json>;
  facts: (Excerpt<Json> & { name: string })[];
  warnings: Warning[];
  /** Of a run over a table. */
  table?: { item: Item; rowCount: number; outputs: OutputSummary[] };
  seconds: number;
}

/** What a ruleset needs besides its text. */
export interface RulesNeeds {
  inputs: { name: string; example: Json }[];
  classes: { name: string; example: [field: string, value: Json][] }[];
  functions: { name: string; arity: number }[];
  models: string[];
  tables: string[];
  /** An engine of a plug-in that it uses, which rules out a module. */
  pluginEngine?: string;
}

export const runCalls = {
  /** `replace` is the table that the last run made, which gets a new version if it is unchanged. */
  "runs.run": call({
    ...runInput,
    name: itemName,
    replace: z.object({ item: id, version: id }).optional(),
  }).returns<RunReport, { done: number; total: number }>(),
  /** Of the session's latest run. */
  "runs.saveFacts": call({ className: z.string(), name: itemName }).returns<Item>(),
  "runs.inspectPlugins": call({ plugins: rulesInput.plugins }).returns<{
    functions: string[];
    engines: string[];
  }>(),
  "runs.needs": call({ ...rulesInput, setup: runSetupSchema }).returns<RulesNeeds>(),
  "runs.exportModule": call({ ...rulesInput, path: writablePath }).returns(),
  "runs.saveResource": call({
    kind: z.enum(["model", "table"]),
    name: z.string(),
    path: writablePath,
  }).returns(),
};
