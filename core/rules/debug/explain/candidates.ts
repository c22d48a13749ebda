import { nameOf } from "../../analysis/wording";
import type { Scene } from "../recording/recordedRun";
import type { Why } from "../views/explanations";
import { whyNot } from "./whyNot";

const MOST_RULES = 12;
/** Each of these may search all the facts. */
const MOST_PATTERN_RULES = 3;

/** What became of the rules that could have set a variable, for when none did. */
export function candidatesFor(
  scene: Scene,
  variable: number,
  step: number,
): Pick<Why, "candidates" | "moreCandidates"> {
  const writers = scene.ruleset.rules.filter(({ writes }) => writes.includes(variable));
  if (writers.length === 0) return {};
  let searches = 0;
  const candidates = writers
    .filter(({ body }) => body.kind !== "when" || searches++ < MOST_PATTERN_RULES)
    .slice(0, MOST_RULES)
    .map((writer) => {
      const { rule, reason, sentence } = whyNot(scene, writer, step);
      // The sentence for a nearest miss starts with its facts.
      const name = nameOf(writer, true);
      const isNamed =
        reason !== "no-match" || /^ (did not|cannot) fire/.test(sentence.slice(name.length));
      return { rule, reason, sentence: isNamed ? sentence : `${name} has no match. ${sentence}` };
    });
  return { candidates, moreCandidates: writers.length - candidates.length };
}
