import { ReckonError } from "../../base";
import type { Json } from "../../rules";
import { type Batch, findField, valuesAt } from "../batch";
import type { SettingsOf } from "../definition/agentSchema";
import type { Stage } from "./stage";

/** A row, or a moment between rows, that reached an output. */
export interface Alert {
  node: string;
  row: number | null;
  values: Record<string, Json>;
  /** The ruleset that raised it, the step of its tape, and its output that was true. */
  cause?: { node: string; step: number; variable?: string };
}

/** Reads the field `when` as true or false. A table has no Booleans, so 1 and "true" count. */
export function conditionOf(batch: Batch, when: string | undefined): (index: number) => boolean {
  if (!when) return () => true;
  const field = findField(batch, when);
  return (index) => {
    const value = field.at(index);
    if (typeof value === "boolean" || value === null) return value === true;
    if (/^(1|true|yes)$/i.test(String(value))) return true;
    if (/^(0|false|no)$/i.test(String(value))) return false;
    const reason = `"${when}" is ${JSON.stringify(value)}, where true or false is needed.`;
    throw new ReckonError(reason, {
      hint: "Choose a condition, a window or a Boolean output of a ruleset.",
    });
  };
}

/** `causeOf` picks, among the rulesets that a row passed, the one that decided `when`. */
export function outputStage(
  node: string,
  { when, on }: SettingsOf<"output">,
  raise: (alert: Alert) => void,
  causeOf: (rulesets: string[]) => { node: string; variable?: string } | undefined,
): Stage {
  let heldLast = new Map<string, boolean>();
  return {
    needs: when ? [when] : [],
    adds: [],
    memory: {
      save: () => [...heldLast],
      restore: (held: [string, boolean][]) => void (heldLast = new Map(held)),
    },
    process(batch) {
      const [holds, ruleset] = [conditionOf(batch, when), causeOf([...batch.steps.keys()])];
      let held = heldLast.get(batch.source) ?? false;
      for (let index = 0; index < batch.rows.length; index++) {
        const isRepeat = held && on === "rise" && Boolean(when);
        held = holds(index);
        if (!held || isRepeat) continue;
        const cause = ruleset && {
          ...ruleset,
          step: batch.steps.get(ruleset.node)!.at(index) as number,
        };
        raise({ node, row: batch.rows[index], values: valuesAt(batch, index), cause });
      }
      heldLast.set(batch.source, held);
      return batch;
    },
  };
}
