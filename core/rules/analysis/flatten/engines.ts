// What each engine of a row ruleset fires, and in which order.
import type { Formula } from "../../../formula";
import type { Block, Rule } from "../../language/checked";
import { TABLE_ENGINE } from "../../language/engines";
import { HIT_POLICIES } from "../../language/tables/policies";
import { actionsOf, expressionsOf } from "../../language/walk";
import { sameValues } from "./conversions";
import type { Cycle } from "./cycle";
import { valueOf } from "./expressions";
import { runForward } from "./forward";
import { FALSE, NULL, TRUE } from "./graph";
import { bestOf, byRank, firstToFire, inTurn, isFixed, prioritiesOf, strategyOf } from "./ranking";
import { either, isFormula, type Value } from "./values";

const CHOOSERS = new Map<string, (cycle: Cycle, rules: Rule[], block: Block) => void>([
  ["Forward", runForward],
  ["MutEx", runMutEx],
  ["Policy", runPolicy],
  [TABLE_ENGINE, runTable],
]);

/** One call of a block, whose frame is ready. */
export function runEngine(cycle: Cycle, block: Block): void {
  if (block.engine === "Script") return runInOrder(cycle, block.rules);
  const choose = CHOOSERS.get(block.engine);
  if (!choose) {
    cycle.at(block.nameSpan);
    cycle.refuse(`${block.name} uses the engine ${block.engine}.`);
    return;
  }
  const isAssertion = ({ body }: Rule): boolean => body.kind === "assertion";
  runInOrder(cycle, block.rules.filter(isAssertion));
  const choices = block.rules.filter((rule) => !isAssertion(rule));
  cycle.where(cycle.goesOn(), () => choose(cycle, choices, block));
}

function runInOrder(cycle: Cycle, rules: readonly Rule[]): void {
  for (const rule of rules) {
    cycle.where(cycle.graph.and(cycle.goesOn(), cycle.isActive(rule)), () => {
      const truth = cycle.test(rule);
      cycle.where(cycle.fires(rule, truth), () => cycle.fire(rule, truth));
    });
  }
}

function fireOne(cycle: Cycle, rules: readonly Rule[], chosen: readonly Formula[]): void {
  cycle.branches(rules.map((rule, at) => ({ when: chosen[at], value: () => cycle.fire(rule) })));
}

function runMutEx(cycle: Cycle, choices: Rule[]): void {
  const rules = byRank(choices);
  const open = rules.map((rule) => cycle.isActive(rule));
  const tried = firstToFire(cycle, rules, open, prioritiesOf(cycle, rules));
  fireOne(cycle, rules, tried.chosen);
}

/** Whether each rule holds. All are judged. */
function judged(cycle: Cycle, rules: readonly Rule[]): Formula[] {
  return rules.map((rule) => {
    const isActive = cycle.isActive(rule);
    const truth = cycle.where(isActive, () => cycle.test(rule)) ?? FALSE;
    return cycle.graph.and(isActive, cycle.graph.holds(truth));
  });
}

/** Fires all that are due, best first, for as long as the block goes on. */
function fireAll(
  cycle: Cycle,
  rules: readonly Rule[],
  due: readonly Formula[],
  priorities: () => Formula[] | undefined,
): void {
  const { graph } = cycle;
  if (isFixed(rules)) {
    rules.forEach((rule, at) =>
      cycle.where(graph.and(due[at], cycle.goesOn()), () => cycle.fire(rule)),
    );
    return;
  }
  let left = due;
  inTurn(cycle, rules, rules.length, () => {
    const goesOn = graph.and(cycle.goesOn(), graph.chain("or", left));
    cycle.where(goesOn, () => {
      const chosen = bestOf(cycle, left, priorities());
      fireOne(cycle, rules, chosen);
      left = left.map((each, at) => graph.and(each, graph.not(chosen[at])));
    });
  });
}

function runPolicy(cycle: Cycle, choices: Rule[], block: Block): void {
  const rules = byRank(choices);
  const priorities = prioritiesOf(cycle, rules);
  const due = judged(cycle, rules);
  if (strategyOf(cycle, block, ["FIRE_ONE", "FIRE_ALL"]) === "FIRE_ALL")
    fireAll(cycle, rules, due, () => prioritiesOf(cycle, rules));
  else cycle.where(cycle.goesOn(), () => fireOne(cycle, rules, bestOf(cycle, due, priorities)));
}

function runTable(cycle: Cycle, choices: Rule[], { table }: Block): void {
  const { graph } = cycle;
  const { policy, otherwise } = table!;
  const { gives, ranks } = HIT_POLICIES[policy];
  const written = choices.filter(({ index }) => index !== otherwise);
  const rows = ranks ? byRank(written) : written;
  const open = rows.map((row) => cycle.isActive(row));
  const hits = policy === "first" ? firstToFire(cycle, rows, open).chosen : judged(cycle, rows);
  let [anyHit, several]: Formula[] = [FALSE, FALSE];
  for (const hit of hits) {
    several = graph.or(several, graph.and(anyHit, hit));
    anyHit = graph.or(anyHit, hit);
  }
  if (policy === "unique") cycle.fail(several);
  if (policy === "any") cycle.where(several, () => refuseRivals(cycle, rows, hits));
  const asked = isFixed(rows) ? [] : hits.map((hit) => graph.and(hit, several));
  const priorities = prioritiesOf(cycle, rows, asked);
  if (gives !== "one") fireAll(cycle, rows, hits, () => priorities);
  else fireOne(cycle, rows, policy === "first" ? hits : bestOf(cycle, hits, priorities));
  const fallback = choices.find(({ index }) => index === otherwise);
  if (fallback)
    cycle.where(graph.and(graph.not(anyHit), cycle.isActive(fallback)), () => cycle.fire(fallback));
}

/** Under `any`, the rows that match have to give the same outputs. */
function refuseRivals(cycle: Cycle, rows: readonly Rule[], hits: readonly Formula[]): void {
  const { graph } = cycle;
  const latest: Value[] = [];
  let anyHit: Formula = FALSE;
  rows.forEach((row, at) => {
    const outputs = cycle.where(hits[at], () =>
      actionsOf(row.body).map((action) => valueOf(cycle, expressionsOf(action).at(-1)!)),
    );
    outputs?.forEach((value, column) => {
      if (!isFormula(value) && value.kind !== "pick") cycle.refuseValue(value);
      const isSame = anyHit === FALSE ? TRUE : sameValues(cycle, value, [latest[column]]);
      cycle.fail(graph.and(anyHit, hits[at], graph.not(isSame)));
      latest[column] = either(graph, hits[at], value, latest[column] ?? NULL);
    });
    anyHit = graph.or(anyHit, hits[at]);
  });
}
