import type { Engine, Runner } from "../../runtime/engine";
import { fail } from "../../runtime/errors";
import type { LiveBlock, LiveRule } from "../../runtime/program";
import { choicesOf, Ranking } from "../../runtime/ranking";
import type { Runtime } from "../../runtime/runtime";

/** Repeatedly fires the best-ranked rule that can fire and has not yet in this call. */
export const FORWARD: Engine = { start: (block, runtime) => new Forward(block, runtime) };

class Forward implements Runner {
  private readonly ranking: Ranking;
  /** By rule, counted from the block's first. Missing when ranks can change. */
  private readonly resumptions: Int32Array | undefined;
  private readonly first: number;
  /** Flags of fired rules that no call is using. A block may call itself, so each call takes one. */
  private readonly spareFlags: Uint8Array[] = [];

  constructor(
    private readonly block: LiveBlock,
    private readonly runtime: Runtime,
  ) {
    this.ranking = new Ranking(choicesOf(block.rules), runtime);
    this.first = block.rules[0]?.index ?? 0;
    // A debugger may change a variable at any step.
    if (this.ranking.isFixed && !runtime.probe) this.resumptions = this.findResumptions();
  }

  infer(): void {
    const { runtime, first, resumptions } = this;
    if (!runtime.runAssertions(this.block)) return;
    const hasFired = this.spareFlags.pop() ?? new Uint8Array(this.block.rules.length);
    let left = this.mostFirings();
    let rules = this.ranking.now;
    for (let position = 0; position < rules.length && left > 0;) {
      const rule = rules[position++];
      if (hasFired[rule.index - first] === 1 || !rule.active) continue;
      const { surprises } = runtime;
      const truth = runtime.test(rule);
      if (truth === null || (truth === false && rule.otherwise === null)) continue;
      hasFired[rule.index - first] = 1;
      if (--left === 0) runtime.probe?.lastAllowed(rule.index);
      runtime.fire(rule, !truth);
      if (runtime.ending !== 0) break;
      const isForeseen = resumptions !== undefined && runtime.surprises === surprises;
      position = isForeseen ? Math.min(position, resumptions[rule.index - first]) : 0;
      rules = this.ranking.now;
    }
    this.spareFlags.push(hasFired.fill(0));
  }

  /** For each rule, the first place in the ranking whose condition its firing may have changed. */
  private findResumptions(): Int32Array {
    const rules = this.ranking.now;
    const firstReader = new Map<number, number>();
    let firstOpaque = rules.length;
    rules.forEach(({ plain, conditionReads }, position) => {
      if (!plain) firstOpaque = Math.min(firstOpaque, position);
      for (const read of conditionReads)
        if (!firstReader.has(read)) firstReader.set(read, position);
    });
    const resumption = ({ writes }: LiveRule): number =>
      writes.reduce((best, write) => Math.min(best, firstReader.get(write) ?? best), firstOpaque);
    return Int32Array.from(this.block.rules, resumption);
  }

  private mostFirings(): number {
    const { block } = this;
    const count = block.setting("FireN");
    const strategy =
      block.setting("ControlStrategy") ?? (count === undefined ? "FIRE_ALL" : "FIRE_N");
    if (strategy === "FIRE_ALL") return Infinity;
    if (strategy === "FIRE_ONE") return 1;
    if (strategy !== "FIRE_N") {
      fail("ARL.ControlStrategy must be ARL.FIRE_ALL, ARL.FIRE_ONE or ARL.FIRE_N.", block.line);
    }
    if (typeof count === "number" && Number.isInteger(count) && count >= 0) return count;
    return fail("ARL.FIRE_N needs ARL.FireN, a whole number of firings.", block.line);
  }
}
