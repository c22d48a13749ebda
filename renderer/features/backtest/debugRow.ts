import type { Side } from "../../../core/usecases";
import type { Backtested, BacktestRow } from "../../../main/ipc/calls/backtest";
import type { RunSetup } from "../../../main/ipc/runSetupSchema";
import type { Source } from "../../../main/store/types";
import { useItems } from "../../project/items";
import { showToast } from "../../ui/toasts";
import { debugRuleset } from "../debugger/actions";
import type { Baseline } from "./baseline";

/** A backtest that has run, with all that decided it. */
export interface Compared extends Backtested {
  ruleset: number;
  text: string;
  baseline: Baseline;
  aliases: Source[];
  setup: RunSetup;
  startedAt: number;
}

/** Opens a row as one version ran it in the backtest. */
export function debugRow(compared: Compared, side: Side, found: BacktestRow, output: string): void {
  const { setup, startedAt, baseline, aliases } = compared;
  const { sources, outOfFold, remembers, firstFailure = Infinity } = compared[side];
  const { row, [side]: counted } = found;
  const ruleset = side === "before" ? baseline.item : compared.ruleset;
  if (!useItems().byId(ruleset))
    return showToast("That ruleset has been deleted. Restore it from the Trash to debug it.");
  // A row that stands alone is recorded alone, so no earlier one can be slow or fail.
  const fresh = setup.fresh || !remembers;
  const version = `the ${side === "before" ? "old" : "new"} version`;
  const said = counted.fails
    ? `${version} fails on it`
    : `${version} gives ${output} = ${counted.text}`;
  const isBlocked = !fresh && firstFailure < row;
  const note = [
    `Row ${row} of the backtest: ${said}.`,
    isBlocked &&
      `The debugger cannot reach it: these rules carry their state from row to row, and fail at row ${firstFailure}, which is shown.`,
    outOfFold.length > 0 &&
      "A row that a model learnt from has its out-of-fold score, and the reasons of the model itself.",
  ];
  debugRuleset(ruleset, {
    row,
    topic: counted.fails || isBlocked ? undefined : { variable: output },
    past: {
      setup: { ...setup, fresh },
      startedAt,
      sources: side === "before" ? [...sources, ...aliases] : sources,
    },
    backtest: { note: note.filter(Boolean).join(" "), outOfFold },
  });
}
