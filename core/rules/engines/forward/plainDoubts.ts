import type { Code, Compiler } from "../../compiler/compiler";
import type { Block, Rule, Ruleset } from "../../language/checked";
import { inRankOrder } from "../../language/rank";
import { isBlank } from "./plainValues";
import { bitOf, bitsOf, byStretch, STRETCH, stretchOf } from "./stretches";

/**
 * Code that keeps what `warnOfBlanks` asks of a block's rules, as bits in the order of their ranks if that is fixed:
 * which were unknown when last judged, and which have been so and not fired since.
 */
export class PlainDoubts {
  private readonly rules: Rule[];
  private readonly isRanked: boolean;
  private readonly unknown: Code;
  private readonly doubted: Code;

  constructor(
    private readonly ruleset: Ruleset,
    private readonly block: Block,
    mayBeUnknown: readonly Rule[],
  ) {
    const rules = mayBeUnknown.filter(({ writes }) =>
      writes.some((each) => ruleset.outputs.includes(each)),
    );
    const ranked = inRankOrder({ ...block, rules });
    this.rules = ranked ?? rules;
    this.isRanked = ranked !== undefined;
    this.unknown = `$unknown${block.index}_`;
    this.doubted = `$doubted${block.index}_`;
  }

  get isEmpty(): boolean {
    return this.rules.length === 0;
  }

  declarations(): Code {
    return this.each((at) => `let ${this.unknown}${at}=0,${this.doubted}${at}=0;`).join("");
  }

  /** What follows a rule's being found unknown, found false, and fired. `isRevisited`: it may be judged again. */
  notesFor(rule: Rule, isRevisited: boolean): [unknown: Code, untrue: Code, fired: Code] {
    const place = this.rules.indexOf(rule);
    if (place < 0) return ["", "", ""];
    const [stretch, bit] = [stretchOf(place), bitOf(place)];
    const isGuarded = this.ruleset.outputs.some((output) => this.guards(rule, output));
    const sets = isRevisited && isGuarded ? [this.unknown, this.doubted] : [this.unknown];
    const clears = sets.map((set) => (isRevisited ? `${set}${stretch}&=${~bit};` : ""));
    return [sets.map((set) => `${set}${stretch}|=${bit};`).join(""), clears[0], clears.join("")];
  }

  /** Gives a Boolean: whether the call of the block may have to be warned of. */
  any(): Code {
    return `(${this.each((at) => `${this.unknown}${at}|${this.doubted}${at}`).join("|")})!==0`;
  }

  /** Warns, given for each output the best-ranked rule that assigns it and is unknown. */
  blame(compiler: Compiler): Code {
    const { rules, ruleset } = this;
    const list = compiler.helper(`[${rules.map(({ index }) => index).join()}]`);
    const suspectOf = (output: number): Code => {
      const placesOf = (is: (rule: Rule) => boolean): number[] =>
        rules.flatMap((rule, at) => (is(rule) ? at : []));
      const writers = placesOf(({ writes }) => writes.includes(output));
      const guarded = placesOf((rule) => this.guards(rule, output));
      const sets = this.each((at) => {
        if (bitsOf(writers, at) === 0) return "0";
        const reads = new Set(guarded.flatMap((place) => rules[place].conditionReads));
        const lacking = [...reads].map((read) => {
          const readers = guarded.filter((place) => rules[place].conditionReads.includes(read));
          const bits = bitsOf(readers, at);
          const blank = isBlank(`$v${read}`, ruleset.variables[read]);
          return bits === 0 ? "" : `|(${blank}?${this.doubted}${at}&${bits}:0)`;
        });
        return `${this.unknown}${at}&${bitsOf(writers, at)}${lacking.join("")}`;
      });
      if (!this.isRanked) return `rt.kit.findsBest()(${list},[${sets.join()}],rt)`;
      const firsts = sets.map(
        (set, at) => `(t=${set})!==0?${list}[${at * STRETCH + 31}-Math.clz32(t&-t)]:`,
      );
      return `${firsts.join("")}-1`;
    };
    return `rt.kit.warnOfSuspects(${this.block.index},rt,[${ruleset.outputs.map(suspectOf).join()}]);`;
  }

  private guards({ writes, conditionReads }: Rule, output: number): boolean {
    return writes.includes(output) && conditionReads.includes(output);
  }

  private each(code: (stretch: number) => Code): Code[] {
    return byStretch(this.rules.length, code);
  }
}
