import type { Engine, Runner } from "../../runtime/engine";
import { fail } from "../../runtime/errors";
import type { LiveBlock, LiveRule } from "../../runtime/program";
import { choicesOf, Ranking } from "../../runtime/ranking";
import type { Runtime } from "../../runtime/runtime";

/** Repeatedly fires the best-ranked rule that can fire and has not yet in this call. */
export const FORWARD: Engine = { start: (block, runtime) => new Forward(block, runtime) };

/** Where a rule stands in a call. One that is `FALSE` stays so until something that it reads is set. */
const OPEN = 0;
const FIRED = 1;
const FALSE = 2;
const NONE: readonly number[] = [];

function nextOpen(standings: Uint8Array, from: number, reached: number): number {
  while (from < reached && standings[from] !== OPEN) from++;
  return from;
}

class Forward implements Runner {
  private readonly ranking: Ranking;
  /** By variable, the places in the ranking whose conditions read it. Missing when ranks can change. */
  private readonly readers: Map<number, number[]> | undefined;
  /** The first place whose condition any firing may change. */
  private firstOpaque = Infinity;
  private readonly first: number;
  /** Standings of rules that no call is using. A block may call itself, so each call takes one. */
  private readonly spareStandings: Uint8Array[] = [];

  constructor(
    private readonly block: LiveBlock,
    private readonly runtime: Runtime,
  ) {
    this.ranking = new Ranking(choicesOf(block.rules), runtime);
    this.first = block.rules[0]?.index ?? 0;
    // A debugger may change a variable at any step.
    if (this.ranking.isFixed && !runtime.probe) this.readers = this.findReaders();
  }

  infer(): void {
    const { runtime, first, readers } = this;
    if (!runtime.runAssertions(this.block)) return;
    const standings = this.spareStandings.pop() ?? new Uint8Array(this.block.rules.length);
    const isTransparent = readers !== undefined && this.firstOpaque === Infinity;
    let left = this.mostFirings();
    let rules = this.ranking.now;
    for (let position = 0, reached = 0; left > 0;) {
      if (isTransparent) position = nextOpen(standings, position, reached);
      if (position >= rules.length) break;
      // A place in a fixed ranking stands for its rule, which makes passing over it quick.
      const at = readers === undefined ? rules[position].index - first : position;
      position++;
      if (standings[at] !== OPEN) continue;
      const rule = rules[position - 1];
      if (!rule.active) continue;
      if (position > reached) reached = position;
      const { surprises } = runtime;
      const truth = runtime.test(rule);
      if (truth === null) continue;
      if (truth === false && rule.otherwise === null) {
        if (isTransparent) standings[at] = FALSE;
        continue;
      }
      standings[at] = FIRED;
      if (--left === 0) runtime.probe?.lastAllowed(rule.index);
      runtime.fire(rule, !truth);
      if (runtime.ending !== 0) break;
      if (readers !== undefined && runtime.surprises === surprises) {
        position = Math.min(position, this.reopenReaders(rule, standings, reached));
      } else {
        if (isTransparent)
          standings.forEach((each, other) => each === FALSE && (standings[other] = OPEN));
        position = 0;
      }
      rules = this.ranking.now;
    }
    this.spareStandings.push(standings.fill(OPEN));
  }

  /** Gives the first place whose condition the rule's firing may have changed. */
  private reopenReaders({ writes }: LiveRule, standings: Uint8Array, reached: number): number {
    let earliest = this.firstOpaque;
    for (const written of writes) {
      for (const position of this.readers!.get(written) ?? NONE) {
        if (position >= reached) break;
        if (standings[position] === FIRED) continue;
        standings[position] = OPEN;
        earliest = Math.min(earliest, position);
      }
    }
    return earliest;
  }

  private findReaders(): Map<number, number[]> {
    const readers = new Map<number, number[]>();
    this.ranking.now.forEach(({ plain, conditionReads }, position) => {
      if (!plain) this.firstOpaque = Math.min(this.firstOpaque, position);
      for (const read of conditionReads) {
        if (!readers.has(read)) readers.set(read, []);
        readers.get(read)!.push(position);
      }
    });
    return readers;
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
