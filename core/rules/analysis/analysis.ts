import type { Trait } from "../language/builtins/catalogue";
import type { Block, Expression, Rule, Ruleset, Statement } from "../language/checked";
import { compareRanks } from "../language/rank";
import { hasTrait, walkRule, walkStatements } from "../language/walk";
import type { Box, Budget } from "./cases/boxes";
import { Derived } from "./cases/derived";
import { CaseSets, constantOf } from "./cases/caseSets";

/** What the checks of conditions share. */
export class Analysis {
  readonly caseSets: CaseSets;
  readonly derived: Derived;
  /** Rules that are on at some times and off at others. */
  private readonly switched = new Set<string | undefined>();
  private switchesAny = false;
  /** Blocks that a rule tells to fire only one rule. */
  private readonly limited = new Set<unknown>();

  constructor(readonly ruleset: Ruleset) {
    this.caseSets = new CaseSets(ruleset);
    this.derived = new Derived(ruleset, this.caseSets);
    const maySwitch = /(en|dis)able/.test(ruleset.source);
    const mayLimit = ruleset.source.includes("setControlParameter");
    for (const rule of ruleset.rules) {
      if (mayLimit) walkRule(rule, (part) => this.noteLimit(rule, part));
      if (maySwitch) walkRule(rule, (part) => this.noteSwitch(part));
      const [only, ...others] = rule.body.kind === "when" ? rule.body.selectors : [];
      if (only?.kind === "fact" && others.length === 0) {
        this.caseSets.subjects.aliases.set(only.local, `c${only.class}`);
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

  /** Whether every rule of a Forward or Policy block that holds gets to fire. */
  firesAll(block: Block): boolean {
    if (block.engine !== "Forward") return block.engine === "Policy";
    const [strategy, count] = ["ControlStrategy", "FireN"].map((name) => {
      const setting = settingOf(block, name);
      return setting && constantOf(setting);
    });
    const firesOne = strategy === "FIRE_ONE" || (strategy === "FIRE_N" && count === 1);
    return !firesOne && !this.limited.has(block.name);
  }

  /** `income is 500 and region is "north"`. */
  example(box: Box): string {
    const parts = [...box].map(([subject, ranges]) =>
      this.caseSets.subjects.describe(subject, ranges),
    );
    return parts.length > 6 ? `${parts.slice(0, 6).join(", ")}, …` : parts.join(" and ");
  }

  private noteLimit(rule: Rule, part: Expression): void {
    if (part.kind !== "builtin" || !hasTrait(part, "setsParameter")) return;
    const values = part.arguments.map(constantOf);
    if (values.at(-1) !== "FIRE_ONE") return;
    this.limited.add(values.length === 3 ? values[0] : this.ruleset.blocks[rule.block].name);
  }

  private noteSwitch(part: Expression): void {
    if (part.kind !== "builtin" || !hasTrait(part, "switchesRule")) return;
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
    .sort(compareRanks);
}

export type Assignment = Extract<Statement, { kind: "assign" }>;

export function settingOf(block: Block, name: string): Expression | undefined {
  return block.settings.find((setting) => setting.name === name)?.value;
}

export function callsBuiltin(statement: Statement, trait: Trait): boolean {
  return statement.kind === "evaluate" && hasTrait(statement.expression, trait);
}

/** Whether these actions can stop the engine, or take a rule out of play. */
export function endsBlock(actions: readonly Statement[]): boolean {
  let ends = false;
  walkStatements(actions, (statement) => {
    ends ||= statement.kind === "return" || callsBuiltin(statement, "stopsRules");
  });
  return ends;
}
