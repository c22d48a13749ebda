import { textOf } from "../../language/quote";
import {
  type Block,
  type Rule,
  ruleName,
  type Ruleset,
  type Statement,
} from "../../language/checked";
import { lineAt } from "../../language/lines";
import type { Span, Term } from "../../language/syntax/tree";
import { statementsOf } from "../../language/walk";
import { labelled, named } from "../../runtime/errors";
import type { RuleRef, SourcePlace } from "../views";

/** Finds the parts of a ruleset by name or by site, and says where they are. */
export class Places {
  private goals: Map<number, Term> | undefined;

  constructor(private readonly ruleset: Ruleset) {}

  of({ from, to }: Span): SourcePlace {
    return { from, to, line: lineAt(this.ruleset, from) };
  }

  text(span: Span): string {
    return textOf(this.ruleset, span);
  }

  ref(rule: Rule): RuleRef {
    return { index: rule.index, name: ruleName(rule), place: this.of(rule) };
  }

  rule(name: string | number): Rule {
    const { rules } = this.ruleset;
    const rule =
      typeof name === "number" ? rules[name] : rules.find((each) => ruleName(each) === name);
    return rule ?? labelled(rules, String(name));
  }

  /** The parameter of a template to which a rule gives the value that is written here. */
  parameterAt({ from, to }: Span): string | undefined {
    const template = this.ruleset.rules.find(
      (rule) => rule.from <= from && to <= rule.to,
    )?.template;
    return template?.parameters[template.values.findIndex((value) => value.from === from)];
  }

  block(name: string): Block {
    return named(this.ruleset.blocks, name, "block");
  }

  /** The statement of a rule that starts at a site, after those around it. */
  statements(rule: Rule, site: number): Statement[] {
    return statementsOf(rule).filter(({ from, to }) => from <= site && site < to);
  }

  /** The locals that a rule declares or works out: all but its facts. */
  localsOf(rule: Rule): number[] {
    const selectors = rule.body.kind === "when" ? rule.body.selectors : [];
    const aggregates = selectors.filter(({ kind }) => kind === "aggregate");
    return [...aggregates, ...statementsOf(rule)].flatMap((part) =>
      "local" in part ? [part.local] : [],
    );
  }

  /** The Predicate goal that starts at a site. */
  goal(site: number): Term | undefined {
    if (!this.goals) {
      const { rules, blocks } = this.ruleset;
      const bodies = rules.map(({ body }) => (body.kind === "clause" ? body.body : undefined));
      const goals = [...bodies, ...blocks.map(({ goal }) => goal)].flatMap((body) =>
        body ? callsIn(body) : [],
      );
      this.goals = new Map(goals.map((goal) => [goal.from, goal]));
    }
    return this.goals.get(site);
  }
}

/** The goals of a clause's body, without the commas and semicolons that join them. */
export function goalsIn(body: Term): Term[] {
  const joins = body.kind === "compound" && [",", ";", "->", "*->"].includes(body.name);
  return joins ? body.arguments.flatMap(goalsIn) : [body];
}

function callsIn(body: Term): Term[] {
  return goalsIn(body).flatMap((goal) => {
    const inner = goal.kind === "compound" ? goal.arguments.flatMap(callsIn) : [];
    return [...inner, goal]; // `X is 1` starts where its first argument does, and must win
  });
}
