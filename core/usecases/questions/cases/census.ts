// Where there are few possible rows, each is tried, so that no target that can be met is missed.
import type { CaseTarget, Example, Json, MutantRunner } from "../../../rules";
import { type Finder, meets, type Row } from "./hunter";

export class Census implements Finder {
  private readonly rows: { inputs: Example; outcome: Json[]; path: Set<number> }[];
  private readonly hopeless = new Set<CaseTarget>();

  /** The earlier of two rows is preferred. */
  constructor(
    private readonly runner: MutantRunner,
    rows: readonly Example[],
  ) {
    this.rows = rows.flatMap((inputs) => {
      const { outcome, path } = runner.run(inputs);
      return outcome ? { inputs, outcome, path: new Set(path) } : [];
    });
  }

  hunt(target: CaseTarget): Row | undefined {
    if (this.hopeless.has(target)) return undefined;
    const { site } = target;
    const found = this.rows.find(
      ({ inputs, outcome, path }) =>
        (!site || path.has(site.index)) && meets(this.runner, target, inputs, outcome),
    );
    if (!found) this.hopeless.add(target);
    return found && { inputs: found.inputs, home: found.inputs };
  }
}
