import { useTabs } from "../../shell/tabs";

/** Opens the view that compares a ruleset with an earlier version, or with another. */
export function openBacktest(ruleset: number): void {
  useTabs().open({ page: "backtest", item: ruleset, title: "Compare" });
}
