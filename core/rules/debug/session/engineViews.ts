/** The agenda and the picture, which each engine's explainer fills. */
import { blockNamed } from "../../language/entryBlocks";
import { factRef } from "../describe/values";
import type { Ready, Visit } from "../explain/explainer";
import { CALLS } from "../recording/bindings";
import { BlockCall } from "../recording/blockCall";
import type { RecordedRun } from "../recording/recordedRun";
import type { Picture } from "../views/pictures";
import type { Agenda, AgendaEntry } from "../views/state";

const CANDIDATES_TRIED = 1_000_000;

export function agendaAt(run: RecordedRun, step: number, offset: number, limit: number): Agenda {
  const start = run.history.frameOf(step, CALLS);
  if (start < 0) return { block: null, items: [], total: 0, cutShort: false };
  const call = new BlockCall(run, start, step);
  const shown: Ready[] = [];
  let total = 0;
  const visit: Visit = (ready) => {
    if (total >= offset && total <= offset + limit) shown.push(ready);
    total++;
    return true;
  };
  const isWhole = !call.isRunning || call.explainer.agenda(call, visit, { left: CANDIDATES_TRIED });
  run.goTo(step);
  const items = shown.slice(0, limit).map((ready, at): AgendaEntry => {
    const { rule } = ready;
    const facts = ready.facts.map((fact) => factRef(run, fact));
    const reason = shown[at + 1] ? call.explainer.precedence(call, ready, shown[at + 1]) : "";
    return {
      rule: run.places.ref(rule),
      facts,
      priority: call.priorityOf(rule),
      specificity: rule.specificity,
      reason,
    };
  });
  return { block: call.block.name, items, total, cutShort: !isWhole };
}

export function pictureAt(run: RecordedRun, step: number, name?: string): Picture | null {
  const { history, journal, ruleset, places } = run;
  const running = history.frameOf(step, CALLS);
  const usual =
    running >= 0 ? ruleset.blocks[journal.subject(running)] : blockNamed(ruleset, "process");
  const block = name === undefined ? usual : places.block(name);
  if (!block) return null;
  const start = history.calls.latest(block.index, step);
  const isRecent = start >= (block.name === "init" ? 0 : history.cycleStart(step));
  const call = isRecent ? new BlockCall(run, start, step) : undefined;
  return { block: block.name, ...run.explainerOf(block.index).picture({ run, block, step, call }) };
}
