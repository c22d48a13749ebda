// Choosing among rules by rank, where priorities may be worked out during the run.
import type { Formula } from "../../../formula";
import type { Block, Expression, Rule } from "../../language/checked";
import { compareRanks, type Rank } from "../../language/rank";
import { conditionsOf, containsPart, hasEffect, hasTrait } from "../../language/walk";
import type { Cycle } from "./cycle";
import { formulaOf, valueOf } from "./expressions";
import { constantOf, FALSE, isNull, TRUE } from "./graph";
import { isFormula, type Value } from "./values";

/** Of the firings that one call of a block is unrolled to, beyond one for each rule. */
export const MOST_FIRINGS = 10_000;

export const isFixed = (rules: readonly Rule[]): boolean =>
  rules.every(({ priority }) => typeof priority === "number");

/** Best first. If any priority has to be worked out, this is the order among equal ones. */
export function byRank(rules: readonly Rule[]): Rule[] {
  const fixed = isFixed(rules);
  const rankOf = (rule: Rule): Rank => (fixed ? (rule as Rank) : { ...rule, priority: 0 });
  return rules.toSorted((a, b) => compareRanks(rankOf(a), rankOf(b)));
}

/** Whether working it out may change what another part of the run gives. */
export function acts(cycle: Cycle, expression: Expression): boolean {
  return containsPart(
    expression,
    (part) => hasEffect(part, cycle.ruleset) && !hasTrait(part, "onlyLooks"),
  );
}

/** As they are now, unless all are fixed. With `asked`, each is worked out only where that is true. */
export function prioritiesOf(
  cycle: Cycle,
  rules: readonly Rule[],
  asked?: readonly Formula[],
): Formula[] | undefined {
  if (isFixed(rules)) return undefined;
  return rules.map(({ priority, body, line }, at) => {
    const parts = [...conditionsOf(body), ...(typeof priority === "number" ? [] : [priority])];
    if (parts.some((part) => acts(cycle, part)))
      cycle.refuse("This test or priority has an effect, in a block whose ranks change.", line);
    if (typeof priority === "number") return priority;
    const worked = cycle.where(asked?.[at] ?? TRUE, () => formulaOf(cycle, priority));
    return cycle.graph.call("coalesce", worked ?? 1, 1);
  });
}

/** Whether each is the best of those that are due. */
export function bestOf(cycle: Cycle, due: readonly Formula[], priorities?: Formula[]): Formula[] {
  const { graph } = cycle;
  const top = priorities && topOf(cycle, due, priorities);
  let isOpen: Formula = TRUE;
  return due.map((each, at) => {
    const isTop = priorities ? graph.and(each, graph.call("eq", priorities[at], top!)) : each;
    const isBest = graph.and(isOpen, isTop);
    isOpen = graph.and(isOpen, graph.not(isTop));
    return isBest;
  });
}

/** The highest priority among those that are due. It means nothing if none is. */
function topOf({ graph }: Cycle, due: readonly Formula[], priorities: Formula[]): Formula {
  let [top, anyDue]: Formula[] = [0, FALSE];
  due.forEach((each, at) => {
    const isHigher = graph.or(graph.not(anyDue), graph.call("gt", priorities[at], top));
    top = graph.call("if", graph.and(each, isHigher), priorities[at], top);
    anyDue = graph.or(anyDue, each);
  });
  return top;
}

/** Judges the rules that are `open`, best first, up to the first that can fire. */
export function firstToFire(
  cycle: Cycle,
  rules: readonly Rule[],
  open: readonly Formula[],
  priorities?: Formula[],
): { chosen: Formula[]; truths: Formula[] } {
  const { graph } = cycle;
  const inReach = priorities && reachOf(cycle, rules, open, priorities);
  const truths: Formula[] = [];
  let isUndecided: Formula = TRUE;
  const chosen = rules.map((rule, at) => {
    const isJudged = graph.and(inReach ? inReach[at] : isUndecided, open[at]);
    truths.push(cycle.where(isJudged, () => cycle.test(rule)) ?? FALSE);
    const fires = cycle.fires(rule, truths[at]);
    isUndecided = graph.and(isUndecided, graph.not(graph.and(open[at], fires)));
    return graph.and(isJudged, fires);
  });
  // Only a rule whose test fails can leave two chosen, and they have to exclude each other.
  return { chosen: priorities ? bestOf(cycle, chosen) : chosen, truths };
}

/** For each rule, whether no better one can fire. */
function reachOf(
  cycle: Cycle,
  rules: readonly Rule[],
  open: readonly Formula[],
  priorities: Formula[],
): Formula[] {
  const { graph } = cycle;
  const due = rules.map((rule, at) => {
    if (open[at] === FALSE) return FALSE;
    const { result, fails } = cycle.suppose(() => cycle.test(rule));
    return graph.and(open[at], graph.or(fails, cycle.fires(rule, result)));
  });
  const top = topOf(cycle, due, priorities);
  const noneDue = graph.not(graph.chain("or", due));
  let isOpen: Formula = TRUE;
  return priorities.map((priority, at) => {
    const isTop = graph.call("eq", priority, top);
    const isInReach = graph.or(noneDue, graph.call("gt", priority, top), graph.and(isTop, isOpen));
    isOpen = graph.and(isOpen, graph.not(graph.and(due[at], isTop)));
    return isInReach;
  });
}

/** Unrolls so many rounds, in each of which any rule may fire. */
export function inTurn(
  cycle: Cycle,
  rules: readonly Rule[],
  count: number,
  round: () => void,
): void {
  const { block } = cycle.frame!;
  if (count * rules.length <= MOST_FIRINGS + rules.length) {
    for (let done = 0; done < count; done++) round();
    return;
  }
  cycle.at(block.nameSpan);
  cycle.refuse(`The rules of ${block.name} can fire in too many orders.`);
}

export function settingOf(cycle: Cycle, { settings }: Block, name: string): Value | undefined {
  const setting = settings.findLast((each) => each.name === name);
  return setting && valueOf(cycle, setting.value);
}

/** A block's `ARL.ControlStrategy`, if it has one. */
export function strategyOf(
  cycle: Cycle,
  block: Block,
  known: readonly string[],
): string | undefined {
  const setting = settingOf(cycle, block, "ControlStrategy");
  if (setting === undefined || isNull(setting as Formula)) return undefined;
  const strategy = isFormula(setting) ? constantOf(setting) : undefined;
  if (strategy === undefined) cycle.refuse("ARL.ControlStrategy depends on the row.");
  else if (!known.includes(String(strategy))) cycle.fail();
  return String(strategy);
}
