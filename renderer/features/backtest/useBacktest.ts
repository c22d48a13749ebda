import { type ComputedRef, ref, type Ref, shallowRef, watch } from "vue";
import type { Item } from "../../../main/store/types";
import { plainCopy } from "../../ipc/gateway";
import { useChanges, useRulesChanged } from "../../project/changes";
import { keepVersion } from "../../project/history";
import { useItems } from "../../project/items";
import { runInputOf } from "../debugger/session/runInput";
import { Work } from "../debugger/session/work";
import { readRulesetText, useRulesetDocument } from "../rules/document";
import { isSameSetup, useRunSetup } from "../runs/setup/runSetup";
import { type Baseline, readBaseline } from "./baseline";
import type { Compared } from "./debugRow";

const STAGES = { rows: "Running both versions", folds: "Training models for out-of-fold scores" };

interface BacktestRun {
  /** Its session holds the runs. */
  work: Work;
  stage: Ref<string>;
  compared: Ref<Compared | undefined>;
  /** What has changed since, as the start of a sentence. */
  changes: ComputedRef<string | undefined>;
  compare(baseline: Baseline, table: number): Promise<void>;
}

/** Runs a ruleset's present text beside a baseline, and knows when that is out of date. */
export function useBacktest(item: () => Item): BacktestRun {
  const { id } = item();
  const items = useItems();
  const { text } = useRulesetDocument(id);
  const { state: setup } = useRunSetup(id);
  const work = new Work();
  const stage = ref(STAGES.rows);
  const compared = shallowRef<Compared>();
  watch(work.isBusy, () => (stage.value = STAGES.rows));

  async function compare(chosen: Baseline, table: number): Promise<void> {
    if (work.isBusy.value) return;
    compared.value = undefined;
    compared.value = await work.run(async (session) => {
      // The debugger opens these versions later, so further typing must not replace them.
      for (const ruleset of new Set([id, chosen.item])) await keepVersion(ruleset, "run");
      await items.refresh();
      const versionOf = (ruleset: number): number => items.byId(ruleset)!.version;
      const baseline = chosen.item === id ? chosen : { ...chosen, version: versionOf(chosen.item) };
      const version = versionOf(id);
      const [then, now] = [await readBaseline(baseline), await readRulesetText(version)];
      const { text, ...given } = await runInputOf(id, now, table);
      const input = { ...given, setup: plainCopy(given.setup) };
      const ran = await session.call(
        "backtest.run",
        {
          ...input,
          before: { text: then.text, version: baseline.version },
          after: { text, version },
        },
        {
          title: `Comparing ${item().name}`,
          onProgress: (progress) => (stage.value = STAGES[progress.stage]),
          fraction: ({ fraction }) => (work.fraction.value = fraction),
        },
      );
      return { ...ran, ...input, ruleset: id, text, baseline, aliases: then.aliases };
    });
  }

  const areRulesChanged = useRulesChanged(
    () => compared.value?.after.sources,
    () => compared.value?.text,
    () => text.value ?? "",
  );
  const changes = useChanges(
    () => {
      if (!compared.value) return undefined;
      const { before, after, baseline } = compared.value;
      const other = baseline.item === id ? [] : [{ role: "baseline", version: baseline.version }];
      return [...after.sources, ...before.sources, ...other];
    },
    () => {
      const then = compared.value?.setup;
      const now = then && { ...setup.value, mode: then.mode, table: then.table };
      return [areRulesChanged.value && "the rules", now && !isSameSetup(then, now) && "the inputs"];
    },
  );
  return { work, stage, compared, changes, compare };
}
