import { parseDate } from "../../../data";
import type { Comparison, Expression, Ruleset } from "../../language/checked";
import { COMPARISONS, LOGIC, needOf } from "../../language/logic";
import { type Box, intersectBoxes } from "./boxes";
import { after, before, intersect, KNOWN, type Ranges, unionOf, UNKNOWN, without } from "./ranges";
import { type Subject, Subjects } from "./subjects";

/** The cases in any of the boxes; undefined where a condition has too many to list. */
export type CaseSet = Box[] | undefined;

const MOST_BOXES = 128;
const EVERYTHING: Box = new Map();

/** Works out the cases in which conditions are true, or false. Unknown is neither. */
export class CaseSets {
  readonly subjects: Subjects;
  private readonly whereTrue = new Map<Expression, CaseSet>();

  constructor(ruleset: Ruleset) {
    this.subjects = new Subjects(ruleset);
  }

  of(condition: Expression, wanted = true): CaseSet {
    if (!wanted) return this.build(condition, false);
    let caseSet = this.whereTrue.get(condition);
    if (!caseSet && !this.whereTrue.has(condition))
      this.whereTrue.set(condition, (caseSet = this.build(condition, true)));
    return caseSet;
  }

  private build(condition: Expression, truth: boolean): CaseSet {
    if (truth && isComparisons(condition)) {
      const box = new Map<Subject, Ranges>();
      return this.narrow(box, condition) ? [box] : [];
    }
    const need = needOf(condition, truth);
    if ("test" in need) return this.ofTest(need.test, need.wanted);
    const parts = need.parts.map((part) => this.build(part, need.wanted));
    return need.needsAll ? allOf(parts) : anyOf(parts);
  }

  /** Narrows one box in place to where some comparisons are all true. Says whether any case is left. */
  private narrow(box: Map<Subject, Ranges>, condition: Expression): boolean {
    if (condition.kind !== "and") return this.ofTest(condition, true, box).length > 0;
    let isLeft = true;
    for (const operand of condition.operands) if (!this.narrow(box, operand)) isLeft = false;
    return isLeft;
  }

  /** A comparison narrows `box`, if that is given. */
  private ofTest(condition: Expression, wanted: boolean, box?: Map<Subject, Ranges>): Box[] {
    switch (condition.kind) {
      case "literal":
        return condition.value === wanted ? [EVERYTHING] : [];
      case "isNull": {
        const subject = this.subjects.of(condition.operand);
        return [new Map([[subject, condition.negated === wanted ? subject.values : UNKNOWN]])];
      }
      case "compare": {
        const caseSet = this.compare(
          condition.operator,
          condition.left,
          condition.right,
          wanted,
          box,
        );
        if (caseSet) return caseSet;
      }
    }
    return within(this.subjects.of(condition), "==", Number(wanted), true, box);
  }

  private compare(
    operator: Comparison,
    a: Expression,
    b: Expression,
    wanted: boolean,
    box?: Map<Subject, Ranges>,
  ): CaseSet {
    const { operation, mirrored } = COMPARISONS[operator];
    const first = constantOf(a);
    const second = constantOf(b);
    if (first !== undefined && second !== undefined) {
      if (typeof first !== typeof second) return undefined;
      return LOGIC[operation](first, second) === wanted ? [EVERYTHING] : [];
    }
    if (first !== undefined) return this.compare(mirrored, b, a, wanted, box);
    const left = this.subjects.of(a);
    const isOrdering = operator !== "==" && operator !== "!=";
    if (left.kind === "other" || (isOrdering && left.kind !== "number")) return undefined;
    if (second !== undefined) {
      if (typeof second !== left.kind) return undefined;
      return within(left, operator, this.subjects.numberOf(second), wanted, box);
    }
    const right = this.subjects.of(b);
    if (right.kind !== left.kind) return undefined;
    return left.id <= right.id
      ? within(this.subjects.difference(left, right), operator, 0, wanted, box)
      : within(this.subjects.difference(right, left), mirrored, 0, wanted, box);
  }
}

export function constantOf(expression: Expression): boolean | number | string | undefined {
  if (expression.kind === "literal") return expression.value ?? undefined;
  if (expression.kind === "cast" && expression.type.kind === "date") {
    const time = parseDate(String(constantOf(expression.operand)));
    return Number.isNaN(time) ? undefined : time;
  }
  const operand = expression.kind === "negate" ? constantOf(expression.operand) : undefined;
  return typeof operand === "number" ? -operand : undefined;
}

function isComparisons(condition: Expression): boolean {
  return condition.kind === "and"
    ? condition.operands.every(isComparisons)
    : condition.kind === "compare";
}

function within(
  subject: Subject,
  operator: Comparison,
  value: number,
  wanted: boolean,
  box = new Map<Subject, Ranges>(),
): Box[] {
  const ranges = intersect(
    box.get(subject) ?? subject.values,
    accepted(wanted ? operator : COMPARISONS[operator].negated, value, subject.whole),
  );
  return ranges.length === 0 ? [] : [box.set(subject, ranges)];
}

function accepted(operator: Comparison, value: number, whole: boolean): Ranges {
  if (operator === "<") return [KNOWN[0], before(value, whole)];
  if (operator === ">") return [after(value, whole), KNOWN[1]];
  if (operator === "!=") return [KNOWN[0], before(value, whole), after(value, whole), KNOWN[1]];
  const low = operator === "<=" ? KNOWN[0] : whole ? Math.ceil(value) : value;
  const high = operator === ">=" ? KNOWN[1] : whole ? Math.floor(value) : value;
  return low <= high ? [low, high] : [];
}

export function allOf(caseSets: CaseSet[]): CaseSet {
  // Most parts are one box each, and those narrow a single box in place.
  const narrowed = new Map<Subject, Ranges>();
  const others: CaseSet[] = [];
  let isEmpty = false;
  for (const caseSet of caseSets) {
    if (caseSet?.length === 0) return [];
    if (caseSet?.length !== 1) others.push(caseSet);
    else {
      caseSet[0].forEach((ranges, subject) => {
        const earlier = narrowed.get(subject);
        const both = earlier ? intersect(earlier, ranges) : ranges;
        isEmpty ||= both.length === 0;
        narrowed.set(subject, both);
      });
    }
  }
  if (isEmpty) return [];
  let shared: Box[] = [narrowed];
  for (const caseSet of others) {
    if (!caseSet) return undefined;
    shared = shared.flatMap((a) => caseSet.flatMap((b) => intersectBoxes(a, b) ?? []));
    if (shared.length > MOST_BOXES) return undefined;
  }
  return shared;
}

function anyOf(caseSets: CaseSet[]): CaseSet {
  if (caseSets.includes(undefined)) return undefined;
  const boxes = (caseSets as Box[][]).flat();
  const [subject] = boxes[0]?.keys() ?? [];
  if (boxes.length > 1 && boxes.every((box) => box.size === 1 && box.has(subject))) {
    const all = [...UNKNOWN, ...subject.values];
    const minus = (a: Ranges, b: Ranges): Ranges => without(a, b, subject.whole);
    const neither = minus(all, unionOf(boxes.map((box) => box.get(subject)!)));
    return [new Map([[subject, minus(all, neither)]])];
  }
  return boxes.length > MOST_BOXES ? undefined : boxes;
}
