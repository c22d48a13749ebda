import { joined } from "../../base";
import type { Trait } from "../language/builtins/catalogue";
import type { Block, Expression, Rule, Ruleset, Statement } from "../language/checked";
import { compareRanks } from "../language/rank";
import { actionsOf, containsStatement, hasTrait, walkRule, walkStatements } from "../language/walk";
import { type Box, type Budget, isAttainable } from "./cases/boxes";
import { allOf, type CaseSet, CaseSets, constantOf } from "./cases/caseSets";
import { meet, pointsOf, type Ranges } from "./cases/ranges";
import type { Subject } from "./cases/subjects";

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
    const rules = ruleset.rules.filter(({ body }) => body.kind !== "clause");
    this.derived = new Derived({ ...ruleset, rules }, this.caseSets);
    const maySwitch = ["enable", "disable"].some((word) => ruleset.source.includes(word));
    const mayLimit = ruleset.source.includes("setControlParameter");
    for (const rule of rules) {
      if (mayLimit) walkRule(rule, (part) => this.noteLimit(rule, part));
      if (maySwitch) walkRule(rule, (part) => this.noteSwitch(part));
      const only =
        rule.body.kind === "when" && rule.body.selectors.length === 1 && rule.body.selectors[0];
      if (only && only.kind === "fact") {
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
    if (block.engine !== "Forward" && block.engine !== "Policy") return false;
    const [strategy, count] = ["ControlStrategy", "FireN"].map((name) => {
      const setting = settingOf(block, name);
      return setting && constantOf(setting);
    });
    const firesOne =
      block.engine === "Policy"
        ? strategy !== "FIRE_ALL"
        : strategy === "FIRE_ONE" || (strategy === "FIRE_N" && count === 1);
    return !firesOne && !this.limited.has(block.name);
  }

  /** Whether nothing in the ruleset can let a Policy block fire more than its best policy. */
  firesOnePolicy(block: Block): boolean {
    const setting = settingOf(block, "ControlStrategy");
    const isFixed = !this.ruleset.source.includes("setControlParameter");
    return isFixed && (!setting || constantOf(setting) === "FIRE_ONE");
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

function settingOf(block: Block, name: string): Expression | undefined {
  return block.settings.find((setting) => setting.name === name)?.value;
}

export function callsBuiltin(statement: Statement, trait: Trait): boolean {
  return statement.kind === "evaluate" && hasTrait(statement.expression, trait);
}

/** Whether these actions can stop the engine, or take a rule out of play. */
export function endsBlock(actions: readonly Statement[]): boolean {
  return containsStatement(
    actions,
    (each) => each.kind === "return" || callsBuiltin(each, "stopsRules"),
  );
}

/** One way in which a variable gets a value. */
interface Source {
  value: Expression | undefined;
  /** What was true, or false, when it did. */
  given?: { condition: Expression; wanted: boolean };
}

const MOST_SOURCES = 32;

/** What follows from the ways in which rules assign the variables that are not inputs. */
class Derived {
  private readonly sources = new Map<number, Source[]>();

  constructor(
    ruleset: Ruleset,
    private readonly caseSets: CaseSets,
  ) {
    const tested = new Set(joined(ruleset.rules, (rule) => rule.conditionReads));
    const written = new Set(joined(ruleset.rules, (rule) => rule.writes));
    for (const rule of ruleset.rules) {
      if (!rule.writes.some((variable) => tested.has(variable))) continue;
      this.collect(
        rule,
        rule.conditionReads.every((variable) => !written.has(variable)),
      );
    }
    for (const input of ruleset.inputs) this.sources.delete(input);
    for (const [variable, sources] of this.sources) {
      const { initial, static: lasts } = ruleset.variables[variable];
      if (lasts) for (const source of sources) delete source.given;
      if (initial) sources.push({ value: initial });
    }
  }

  /** The known values that a subject can have, given the constants that rules assign to it. */
  valuesOf(subject: Subject): Ranges {
    const constants = this.sourcesOf(subject)?.map((source) => this.constantFrom(source));
    return !constants || constants.includes(undefined)
      ? subject.values
      : pointsOf(constants as number[]);
  }

  /** Whether a case in the box can occur. Two flags set by opposite conditions cannot both be on. */
  canOccur(box: Box): boolean {
    if (!isAttainable(box)) return false;
    const causes = [...box].map(([subject, ranges]) => this.causesOf(subject, ranges));
    return allOf([[box], ...causes.filter((cause) => cause !== undefined)])?.length !== 0;
  }

  private causesOf(subject: Subject, ranges: Ranges): CaseSet {
    const sources = this.sourcesOf(subject);
    if (!sources || sources.length > MOST_SOURCES || ranges[0] === -Infinity) return undefined;
    const causes = sources
      .filter((source) => {
        const constant = this.constantFrom(source);
        return constant === undefined || meet(ranges, [constant, constant]);
      })
      .map(({ given }) => given && this.caseSets.of(given.condition, given.wanted));
    return causes.includes(undefined) ? undefined : (causes as Box[][]).flat();
  }

  private sourcesOf({ variable }: Subject): Source[] | undefined {
    return variable === undefined ? undefined : this.sources.get(variable);
  }

  private constantFrom({ value }: Source): number | undefined {
    const constant = value && constantOf(value);
    return constant === undefined ? undefined : this.caseSets.subjects.numberOf(constant);
  }

  private collect({ body }: Rule, isSteady: boolean): void {
    const add = (statements: Statement[], given?: Source["given"]): void =>
      walkStatements(statements, (statement) => {
        const target = statement.kind === "assign" ? statement.target : statement;
        if (target.kind !== "variable" && target.kind !== "conclude") return;
        const source = { value: statement.kind === "assign" ? statement.value : undefined, given };
        if (!this.sources.get(target.variable)?.push(source)) {
          this.sources.set(target.variable, [source]);
        }
      });
    if (!isSteady || (body.kind !== "if" && body.kind !== "policy")) return add(actionsOf(body));
    add(body.actions, { condition: body.condition, wanted: true });
    if (body.kind === "if") add(body.otherwise ?? [], { condition: body.condition, wanted: false });
  }
}
