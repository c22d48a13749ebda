import * as z from "zod";
import type { Notice } from "../../../core/base";
import type { Json, OutputSummary, Question, RunNotice, WhyNot } from "../../../core/rules";
import type { Item, Source } from "../../store/types";
import { call, id, itemName } from "../define";
import { readablePath, writablePath } from "../grants";
import { sourcesSchema } from "../resultSchema";
import { runSetupSchema } from "../runSetupSchema";

const pluginPath = readablePath.refine((path) => /\.[cm]?js$/i.test(path), "Not a JavaScript file");

/** A ruleset's text, with the plug-ins that the user has loaded and the sources of an earlier run. */
export const rulesInput = {
  text: z.string(),
  plugins: z.array(pluginPath).max(100),
  pinned: z.optional(sourcesSchema),
};

/** Everything that decides what a run does. `startedAt` fixes the machine's clock, for reruns. */
export const runInput = { ...rulesInput, setup: runSetupSchema, startedAt: z.int().min(0) };

/** The first few of many. */
export interface Excerpt<Element> {
  count: number;
  shown: Element[];
}

export interface RunReport {
  /** Why the run ended early. A fault in the ruleset has a line and no file. */
  fault?: Notice;
  /** The run stopped here for an answer. `refusal` says what was wrong with the one it had. */
  question?: Question & { refusal?: string };
  outputs: [name: string, value: Json][];
  /** Every rule, in written order. Those with neither a label nor a condition are not listed. */
  rules: { name: string; line: number; fired: number; isListed: boolean }[];
  printed: Excerpt<string>;
  /** Only for a ruleset with a Predicate block. */
  solutions?: Excerpt<Json>;
  facts: (Excerpt<Json> & { name: string })[];
  notices: RunNotice[];
  /** How many times the rules ran: once, or for each row. */
  rowCount: number;
  /** What a run over a table made, if the ruleset has outputs. */
  table?: { item: Item; outputs: OutputSummary[] };
  seconds: number;
  sources: Source[];
}

/** A row that is explained, among the rows that were found. */
export interface RowPlace {
  row: number;
  /** How many rows ran. */
  rowCount: number;
  cells: [column: string, value: Json][];
  outputs: [name: string, value: Json][];
  /** How many rows hold the search text or, without one, did not fire the rule. */
  found: number;
  /** The nearest of those on each side. */
  previous?: number;
  next?: number;
}

/** Why a rule did or did not fire. It is empty if no row holds the search text. */
export interface RuleExplanation {
  answer?: WhyNot;
  /** In a run over a table. */
  place?: RowPlace;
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
    item: id,
    replace: z.object({ item: id, version: id }).optional(),
  }).returns<RunReport, { done: number; total: number }>(),
  /** Of the session's latest run. Without `row`, it is for the first that is found. */
  "runs.explain": call({
    rule: z.string(),
    search: z.string().max(1000),
    row: z.int().min(0).optional(),
  }).returns<RuleExplanation, number>(),
  /** Of the session's latest run. */
  "runs.saveFacts": call({ className: z.string(), name: itemName }).returns<Item>(),
  "runs.inspectPlugins": call({ plugins: rulesInput.plugins }).returns<{
    functions: string[];
    engines: string[];
  }>(),
  "runs.needs": call({ ...rulesInput, setup: runSetupSchema }).returns<RulesNeeds>(),
  "runs.saveResource": call({
    ...rulesInput,
    kind: z.enum(["model", "table"]),
    name: z.string(),
    path: writablePath,
  }).returns(),
};
