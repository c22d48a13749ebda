import { factRef } from "../describe/values";
import { CALLS } from "../recording/bindings";
import { ruleName } from "../recording/places";
import type { Scene } from "../recording/recordedRun";
import type { Agenda, AgendaEntry } from "../views/state";
import { Call } from "../recording/blockCall";
import { type Ready, visitReady } from "../agenda/ready";

const CANDIDATES_TRIED = 1_000_000;

export function agendaAt(scene: Scene, step: number, offset: number, limit: number): Agenda {
  const start = scene.history.frameOf(step, CALLS);
  if (start < 0) return { block: null, items: [], total: 0, cutShort: false };
  const call = new Call(scene, start, step);
  const shown: Ready[] = [];
  let total = 0;
  const isWhole = visitReady(call, { left: CANDIDATES_TRIED }, (ready) => {
    if (total >= offset && total <= offset + limit) shown.push(ready);
    total++;
    return true;
  });
  scene.goTo(step);
  const items = shown.slice(0, limit).map((ready, at): AgendaEntry => {
    const { priority, specificity } = call.rankOf(ready.rule, step);
    const facts = ready.facts.map((fact) => factRef(scene, fact));
    const reason = shown[at + 1] ? reasonForOrder(call, ready, shown[at + 1]) : "";
    return { rule: scene.places.ref(ready.rule), facts, priority, specificity, reason };
  });
  return { block: call.block.name, items, total, cutShort: !isWhole };
}

function reasonForOrder(call: Call, first: Ready, second: Ready): string {
  const { scene, block, end } = call;
  const other = ruleName(second.rule);
  if (first.rule === second.rule) {
    const at = first.facts.findIndex((fact, place) => fact !== second.facts[place]);
    const [own, theirs] = [first, second].map(({ facts }) => factRef(scene, facts[at]).title);
    return `${own} was asserted ${block.engine === "Script" ? "before" : "more recently than"} ${theirs}.`;
  }
  if (block.engine === "Script" || block.engine === "Predicate")
    return `It is written before ${other}.`;
  if (first.rule.body.kind === "assertion") return "Assertions run first, in written order.";
  if (block.engine === "Fuzzy") return "Every rule that is true enough adds to the result.";
  const [own, theirs] = [first, second].map(({ rule }) => call.rankOf(rule, end));
  if (own.priority !== theirs.priority) {
    return `Its priority ${own.priority} is above the ${theirs.priority} of ${other}.`;
  }
  if (own.specificity !== theirs.specificity) {
    return `At equal priority it is more specific than ${other}: ${own.specificity} against ${theirs.specificity}.`;
  }
  return `It ranks equal with ${other}, and is written first.`;
}
