import * as z from "zod";
import type { Notice } from "../../../core/base";
import type { Json } from "../../../core/rules";
import type { Sheet, Sides } from "../../../core/usecases";
import type { Item, Source } from "../../store/types";
import { call, id, itemName } from "../define";
import { writablePath } from "../grants";
import { runInput } from "./runs";

/** What the debugger needs to repeat one version's run. */
export interface VersionRun {
  sources: Source[];
  /** The names of the models that answered out of fold. */
  outOfFold: string[];
  /** A row may depend on those before it. */
  remembers: boolean;
  firstFailure?: number;
}

export interface Backtested extends Sides<VersionRun> {
  outputs: string[];
}

export interface BacktestView {
  sheet: Sheet;
  output: string;
  /** Of the outcome. */
  classes?: string[];
  positive?: string;
  /** Those that can be given a cost. */
  decisions: string[];
  notices: Notice[];
}

export interface BacktestRow extends Sides<{ text: string; rule: string | null; fails: boolean }> {
  row: number;
  causes: string;
  cells: string[];
}

const text = z.string().max(100_000);
const whole = z.int().min(0);
const value = z.custom<Json>();
const version = z.strictObject({ text: z.string(), version: id });

const question = z.strictObject({
  output: text.optional(),
  outcome: text.optional(),
  positive: text.optional(),
  by: text.optional(),
  costs: z.array(z.object({ outcome: text, decision: text, cost: z.number() })).max(10_000),
});
export type WindowQuestion = z.output<typeof question>;

const choice = z
  .strictObject({
    changed: z.boolean(),
    before: value,
    after: value,
    move: z.enum(["up", "down", "other", "same"]),
    group: whole,
    rule: whole,
    failure: whole,
  })
  .partial();

/** All but the first are about the runs that the session's process holds. */
export const backtestCalls = {
  "backtest.run": call({
    plugins: runInput.plugins,
    setup: runInput.setup,
    startedAt: runInput.startedAt,
    before: version,
    after: version,
  }).returns<Backtested, { stage: "rows" | "folds"; fraction: number }>(),
  "backtest.view": call({ question }).returns<BacktestView>(),
  "backtest.rows": call({ question, choice, offset: whole, limit: whole.max(500) }).returns<{
    total: number;
    columns: string[];
    rows: BacktestRow[];
  }>(),
  "backtest.saveTable": call({ question, choice, name: itemName }).returns<Item>(),
  "backtest.saveReport": call({
    question,
    names: z.strictObject({ before: text, after: text, data: text }),
    path: writablePath,
  }).returns(),
};
