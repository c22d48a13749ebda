import type { Expression, Rule, Ruleset, Statement } from "../../language/checked";
import { actionsOf, walkStatements } from "../../language/walk";
import { type Box, isAttainable } from "./boxes";
import { meet, pointsOf, type Ranges } from "./ranges";
import { allOf, constantOf, type CaseSet, type CaseSets } from "./caseSets";
import type { Subject } from "./subjects";

/** One way in which a variable gets a value. */
interface Source {
  value: Expression | undefined;
  /** What was true, or false, when it did. */
  given?: { condition: Expression; wanted: boolean };
}

const MOST_SOURCES = 32;

/** What follows from the ways in which rules assign the variables that are not inputs. */
export class Derived {
  private readonly sources = new Map<number, Source[]>();

  constructor(
    ruleset: Ruleset,
    private readonly caseSets: CaseSets,
  ) {
    const tested = new Set(ruleset.rules.flatMap((rule) => rule.conditionReads));
    const written = new Set(ruleset.rules.flatMap((rule) => rule.writes));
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
