import type { ModelValue, RuleWatch } from "./values";
import type { RunNotice } from "./warnings";

/** What a run's models have to say of the rows that they were asked about. */
export class ModelWatches {
  private readonly models = new Map<string, { watch: RuleWatch; asked: Set<unknown> }>();

  startCycle(): void {
    if (this.models.size > 0) for (const { asked } of this.models.values()) asked.clear();
  }

  /** A fact, or `this`, counts once in a cycle, however often and with whatever changes it is tried. */
  add({ name, predictor }: ModelValue, input: unknown, row: unknown[]): void {
    let model = this.models.get(name);
    if (!model) this.models.set(name, (model = { watch: predictor.watch(), asked: new Set() }));
    if (model.asked.has(input)) return;
    model.asked.add(input);
    model.watch.add(predictor.encode(row));
  }

  /** See `RuleWatch`. */
  list(which: "alarms" | "notices"): RunNotice[] {
    return [...this.models].flatMap(([name, { watch }]) =>
      watch[which]().map((notice) => ({
        ...notice,
        message: `Model "${name}": ${notice.message}`,
        rows: [],
        rowCount: 0,
      })),
    );
  }
}
