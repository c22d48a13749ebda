import { COMPARATORS, passes } from "../../analytics";
import { exactJson, ReckonError } from "../../base";
import type { Json } from "../../rules";
import { fieldOf, findField, withFields } from "../batch";
import type { SettingsOf } from "../definition/agentSchema";
import type { Stage } from "./stage";

type Condition = SettingsOf<"condition">;

const { GT, GE, LT, LE } = COMPARATORS;
const ORDERINGS = new Map(Object.entries({ GT, GE, LT, LE }));

export const comparesNumbers = ({ compare }: Condition): boolean => ORDERINGS.has(compare);

/** Adds whether a field of the row passes a test. A missing value passes none. */
export function conditionStage(name: string, settings: Condition): Stage {
  if (!settings.value) throw new ReckonError("Choose the value to test.");
  const holds = testOf(settings);
  return {
    needs: [settings.value],
    adds: [name],
    process(batch) {
      const { at } = findField(batch, settings.value);
      const flags = Array.from(batch.rows, (_, index) => {
        const value = at(index);
        return value !== null && holds(value);
      });
      return withFields(batch, [[name, fieldOf(name, flags)]]);
    },
  };
}

function testOf({ compare, to }: Condition): (value: Json) => boolean {
  const words = String(to).split("|").map(fold).filter(Boolean);
  if (words.length === 0) throw new ReckonError("Say what to compare the value with.");
  const ordering = ORDERINGS.get(compare);
  if (ordering !== undefined) {
    const limit = Number(to);
    if (Number.isNaN(limit))
      throw new ReckonError(`"${to}" is not a number.`, { hint: "Give one such as 80 or 0.5." });
    return (value) => passes(Number(value), ordering, limit);
  }
  if (compare === "CONTAINS") {
    return (value) => {
      const text = fold(value);
      return words.some((word) => text.includes(word));
    };
  }
  const numbers = words.map(Number);
  const isAmong = (value: Json): boolean =>
    typeof value === "number" ? numbers.includes(value) : words.includes(fold(value));
  return (value) => isAmong(value) === (compare === "EQ");
}

function fold(value: Json): string {
  return (typeof value === "string" ? value : exactJson(value)).trim().toLowerCase();
}
