import { isPatternEngine } from "../../language/engines";
import { blockNamed } from "../../language/entryBlocks";
import { Call } from "../recording/blockCall";
import { verdictOn } from "../explain/whyNot";
import { CALLS } from "../recording/bindings";
import type { Scene } from "../recording/recordedRun";
import type { Picture, RankingPicture } from "../views/pictures";
import type { BlockAtStep, Drawn } from "./blockAtStep";
import { fuzzyPicture } from "../../engines/fuzzy/explainer";
import { goalTree } from "../../engines/backward/explainer";
import { networkPicture } from "../../engines/patterns/explain/networkPicture";
import { proofTree } from "../../engines/predicate/explain/proofTree";

const MOST_RULES = 200;

export function pictureAt(scene: Scene, step: number, name?: string): Picture | null {
  const { history, journal, ruleset, places } = scene;
  const running = history.frameOf(step, CALLS);
  const usual =
    running >= 0 ? ruleset.blocks[journal.subject(running)] : blockNamed(ruleset, "process");
  const block = name === undefined ? usual : places.block(name);
  if (!block) return null;
  const start = history.calls.latest(block.index, step);
  const isRecent = start >= (block.name === "init" ? 0 : history.cycleStart(step));
  const subject = { scene, block, step, call: isRecent ? new Call(scene, start, step) : undefined };
  const draw = { Fuzzy: fuzzyPicture, Backward: goalTree, Predicate: proofTree };
  const own = Object.hasOwn(draw, block.engine)
    ? draw[block.engine as keyof typeof draw]
    : rankingPicture;
  return { block: block.name, ...(isPatternEngine(block) ? networkPicture : own)(subject) };
}

function rankingPicture({ scene, block, step, call }: BlockAtStep): Drawn<RankingPicture> {
  const ordered = call?.ordered(call.end) ?? block.rules;
  const rules = ordered.slice(0, MOST_RULES).map((rule) => ({
    rule: scene.places.ref(rule),
    priority:
      call?.rankOf(rule, call.end).priority ??
      (typeof rule.priority === "number" ? rule.priority : 1),
    specificity: rule.specificity,
    reason: verdictOn(scene, rule, call?.start ?? step + 1, step, call).reason,
  }));
  return { kind: "ranking", rules, cutShort: ordered.length > MOST_RULES };
}
