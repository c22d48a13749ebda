import type { Block, Expression, Rule, Ruleset } from "../checked";
import { walkRule } from "./parts";
import type { Box, Budget } from "./regions/boxes";
import { Derived } from "./regions/derived";
import { Regions } from "./regions/regions";

/** What the checks of conditions share. */
export class Analysis {
  readonly regions: Regions;
  readonly derived: Derived;
  /** Rules that are on at some times and off at others. */
  private readonly switched = new Set<string | undefined>();
  private switchesAny = false;

  constructor(readonly ruleset: Ruleset) {
    this.regions = new Regions(ruleset);
    this.derived = new Derived(ruleset, this.regions);
    const maySwitch = /(en|dis)able/.test(ruleset.source);
    for (const rule of ruleset.rules) {
      if (maySwitch) walkRule(rule, (part) => this.noteSwitch(part));
      const [only, ...others] = rule.body.kind === "when" ? rule.body.selectors : [];
      if (only?.kind === "fact" && others.length === 0) {
        this.regions.subjects.aliases.set(only.local, `c${only.class}`);
      }
    }
  }

  /** A fresh allowance for one search over a block. */
  budgetFor(block: Block): Budget {
    return { left: 200_000 + 40 * block.rules.length };
  }

  isAlwaysOn(rule: Rule): boolean {
    const isSwitched = this.switchesAny || this.switched.has(rule.label);
    return rule.enabled && rule.periods.length === 0 && !isSwitched;
  }

  /** `income is 500 and region is "north"`. */
  example(box: Box): string {
    const parts = [...box].map(([subject, ranges]) =>
      this.regions.subjects.describe(subject, ranges),
    );
    return parts.length > 6 ? `${parts.slice(0, 6).join(", ")}, …` : parts.join(" and ");
  }

  private noteSwitch(part: Expression): void {
    if (part.kind !== "builtin" || !/^(enable|disable)/.test(part.id)) return;
    const [label] = part.arguments;
    if (label?.kind === "literal") this.switched.add(String(label.value));
    else this.switchesAny = true;
  }
}

export type RankedRule = Rule & { priority: number };

/** A block's conditional rules, best first. A rule whose priority varies has no fixed place. */
export function rankedRules(block: Block): RankedRule[] {
  return block.rules
    .filter((rule): rule is RankedRule => typeof rule.priority === "number")
    .filter((rule) => rule.body.kind !== "assertion")
    .sort((a, b) => b.priority - a.priority || b.specificity - a.specificity || a.index - b.index);
}
