// What a good set of cases does: it fires each rule, and shows each slip at a site in its outputs.
import { isDecimal } from "../../../base";
import { DAY } from "../../../data";
import { arithmeticOf } from "../../compiler/expressions";
import {
  type Arithmetic,
  type Expression,
  type Rule,
  ruleName,
  type Ruleset,
} from "../../language/checked";
import { ENGINES } from "../../language/engines";
import { quote, textOf } from "../../language/quote";
import { compareRanks } from "../../language/rank";
import { isNumeric } from "../../language/types";
import { OPERATIONS } from "../../runtime/operations/operations";
import type { Value } from "../../runtime/values";
import type { Mutation } from "./mutantRunner";
import { ownCondition, type Prerequisite, type MutationSite, type Sites } from "./sites";

/** How a test should come out. A comparison's `gapOf` is best at `gap`, and may lie further to `side`. */
export type Bearing = { truth: boolean } | { gap: number; side: number };

/** What one row is to do: fire `rule`, or tell the ruleset from a mutant. */
export interface CaseTarget {
  rule?: Rule;
  site?: MutationSite;
  mutation?: Mutation;
  /** It is enough that the mutation alters the value of its site. */
  isUnseen?: boolean;
  needs: readonly Prerequisite[];
  bearing?: Bearing;
  /** The rules that a changed priority passes. */
  rivals?: readonly Rule[];
}

export interface Aim {
  kind: "firing" | "boundary" | "priority" | "other";
  /** From coarse to subtle. A row that meets one mostly meets those before it. */
  levels: CaseTarget[];
  /** Names a case that was made for it. */
  title: string;
}

type Comparison = Extract<Expression, { kind: "compare" }>;

/** In steps from a boundary. Where the nearest values are hidden by other rules, the next will do. */
const WIDTHS = [Infinity, 1e5, 1e4, 1e3, 100, 10, 4, 2, 1];
const MOST_WORDS = 4;

/** A number as it is, a date in milliseconds, and NaN for anything else. */
export function placeOfValue(value: Value): number {
  if (typeof value === "number") return value;
  return value instanceof Date || isDecimal(value) ? Number(value) : NaN;
}

export const gapOf = (left: Value, right: Value): number =>
  placeOfValue(left) - placeOfValue(right);

/** The least change to a number that someone might make: a cent, or a digit more than it has. */
function leastChangeOf(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  const places = (digits.split(".")[1]?.length ?? 0) - Number(exponent);
  return Number(
    `1e-${Math.abs(value) < 10 && value !== 0 ? Math.max(3, places + 1) : Math.max(2, places)}`,
  );
}

/** How far the other side of a comparison's boundary lies. NaN if its values are not measured. */
export function boundaryStep({ left, right }: Comparison): number {
  const sides = [left, right];
  if (sides.some(({ type }) => type.kind === "date")) return DAY;
  if (!sides.some(({ type }) => isNumeric(type))) return NaN;
  const varying = sides.filter(({ kind }) => kind !== "literal");
  if (varying.every(({ type }) => type.kind === "integer")) return 1;
  const constant = sides.find((side) => side.kind === "literal")?.value;
  return typeof constant === "number" ? leastChangeOf(constant) : 0.01;
}

export function aimsOf(sites: Sites): Aim[] {
  const { rules, blocks } = sites.ruleset;
  const ranked = blocks.filter(({ engine }) => ENGINES.get(engine)?.ranks);
  return [
    ...rules.filter(isCounted).map(firingAim),
    ...sites.all.flatMap((site) => aimsAt(site, sites)),
    ...ranked.flatMap((block) => priorityAims(block.rules)),
  ];
}

/** A plain run counts the uses of a Predicate block's clause only if it has a label. */
const isCounted = ({ body, label }: Rule): boolean => body.kind !== "clause" || label !== undefined;

function firingAim(rule: Rule): Aim {
  const condition = ownCondition(rule);
  const hasElse = rule.body.kind === "if" && rule.body.otherwise;
  const needs: Prerequisite[] = condition && !hasElse ? [[condition, true]] : [];
  return { kind: "firing", levels: [{ rule, needs }], title: `${ruleName(rule)} fires` };
}

function aimsAt(site: MutationSite, { ruleset, all }: Sites): Aim[] {
  const { expression, rule, needs, holder } = site;
  const owner = rule ? ruleName(rule) : ruleset.variables[holder!].name;
  const subject = `${owner}: ${wordsFor(expression, ruleset)}`;
  const level = (alter: Alter, bearing?: Bearing): CaseTarget => {
    return { rule, site, needs, bearing, mutation: { site, alter } };
  };
  const other = (title: string, ...levels: CaseTarget[]): Aim => ({ kind: "other", levels, title });
  const replaced = (values: Value[]): Aim =>
    other(`${subject} affects the result`, ...values.map((value) => level(() => value)));

  if (expression.kind === "literal") {
    const { value, type } = expression;
    if (typeof value === "boolean") return [replaced([!value])];
    if (typeof value === "string") {
      const { domain } = holder === undefined ? { domain: undefined } : ruleset.variables[holder];
      const tested = holder === undefined ? [] : wordsTested(holder, all);
      const spare = domain?.kind === "categorical" ? domain.values : [`${value}?`];
      const words = [...new Set([...tested, spare.find((word) => word !== value) ?? value])];
      return words
        .filter((word) => word !== value)
        .slice(-MOST_WORDS)
        .map((word) => replaced([word]));
    }
    const size = Math.abs(value!);
    const least = type.kind === "integer" ? 1 : leastChangeOf(size);
    const changes = [...new Set([100 * (size || 1), size || 10, 10, 1, least])].sort(
      (a, b) => b - a,
    );
    return [1, -1].map((sign) => replaced(changes.map((change) => value! + sign * change)));
  }
  if (expression.kind === "arithmetic") {
    return otherOperations(expression).map((apply) =>
      other(
        `${subject} affects the result`,
        level((_, left, right) => apply(left, right, 0)),
      ),
    );
  }
  const step = expression.kind === "compare" ? boundaryStep(expression) : NaN;
  if (expression.kind === "compare" && step > 0) return boundaryAims(expression, subject, level);
  return [true, false].map((truth) => {
    const title = site.kind === "test" ? subject : `${owner}: the condition`;
    return other(
      `${title} is ${truth}`,
      level((value) => (value === truth ? !truth : value), { truth }),
    );
  });
}

/** A table's cell does not name its column. */
function wordsFor(part: Expression, ruleset: Ruleset): string {
  const text = quote(ruleset, part).slice(1, -1);
  if (part.kind !== "compare" || part.left.from >= part.from) return text;
  return [textOf(ruleset, part.left), part.operator, textOf(ruleset, part.right)].join(" ");
}

type Alter = Extract<Mutation, { site: MutationSite }>["alter"];

/** A row on the boundary and one on each side tell a comparison from any other, with any constant. */
function boundaryAims(
  test: Comparison,
  subject: string,
  level: (alter: Alter, bearing: Bearing) => CaseTarget,
): Aim[] {
  const step = boundaryStep(test);
  const turned = (side: number, width: number, hasLimit: boolean): CaseTarget =>
    level(
      (value, left, right) => {
        const gap = gapOf(left, right);
        const isNear = side * gap > 0 && side * gap <= width * step * 1.001;
        return isNear || (hasLimit && gap === 0) ? !value : value;
      },
      { gap: hasLimit ? 0 : side * step, side },
    );
  const isReversed = test.left.kind === "literal";
  const wordFor = (side: number): string => (side > 0 === isReversed ? "below" : "above");
  const beside = (side: number): Aim => ({
    kind: "boundary",
    levels: WIDTHS.map((width) => turned(side, width, false)),
    title: `${subject}, ${wordFor(side)} the limit`,
  });
  const title = `${subject}, at the limit`;
  const limit = turned(0, 0, true);
  if (test.operator === "==" || test.operator === "!=")
    return [{ kind: "boundary", levels: [limit], title }, beside(-1), beside(1)];
  // The side that comes out as the limit does.
  const side = test.operator === "<" || test.operator === ">=" ? 1 : -1;
  const beyond = beside(side);
  return [
    {
      kind: "boundary",
      levels: [...WIDTHS.map((width) => turned(side, width, true)), limit],
      title,
    },
    beside(-side),
    { ...beyond, kind: "other", levels: beyond.levels.slice(0, 1) },
  ];
}

function wordsTested(variable: number, sites: readonly MutationSite[]): string[] {
  return sites.flatMap(({ expression: test }) => {
    if (test.kind !== "compare" || test.left.kind !== "variable") return [];
    const word = test.right.kind === "literal" && test.right.value;
    return test.left.variable === variable && typeof word === "string" ? word : [];
  });
}

type Operation = (left: Value, right: Value, line: number) => Value;

function otherOperations(part: Extract<Expression, { kind: "arithmetic" }>): Operation[] {
  const { type, left, operator } = part;
  const isNumber = isNumeric(type) && left.type.kind !== "date";
  const operators: Arithmetic[] = isNumber
    ? ["+", "-", "*", "/", "%"]
    : type.kind === "date"
      ? ["+", "-"]
      : [];
  const byName = OPERATIONS as unknown as Record<string, Operation>;
  return operators
    .filter((other) => other !== operator)
    .map((other) => byName[arithmeticOf({ ...part, operator: other })]);
}

/** Each rule is moved up and down its block's ranking: past its nearest rival, or past more. */
function priorityAims(rules: readonly Rule[]): Aim[] {
  const ranked = rules
    .filter((rule): rule is Rule & { priority: number } => typeof rule.priority === "number")
    .filter(({ body }) => body.kind !== "assertion")
    .sort(compareRanks);
  return ranked.flatMap((rule, place) =>
    [-1, 1].flatMap((way): Aim[] => {
      const { needs } = firingAim(rule).levels[0];
      const passed = way < 0 ? ranked.slice(0, place).reverse() : ranked.slice(place + 1);
      const priorities = new Set<number>();
      for (let count = 1; count < passed.length * 1.5; count = Math.ceil(count * 1.4)) {
        const rival = passed[Math.min(count, passed.length) - 1];
        const doesTie = way * compareRanks({ ...rule, priority: rival.priority }, rival) > 0;
        priorities.add(doesTie ? rival.priority : rival.priority - way * 1e-6);
      }
      const levels = [...priorities].reverse().map((priority): CaseTarget => {
        const moved = { ...rule, priority };
        const rivals = passed.filter((rival) => way * compareRanks(moved, rival) > 0);
        return { rule, needs, rivals, mutation: { rule, priority } };
      });
      const title = `${ruleName(rule)} ${way < 0 ? "gives way to" : "outranks"} a rival`;
      return levels.length > 0 ? [{ kind: "priority", levels, title }] : [];
    }),
  );
}
