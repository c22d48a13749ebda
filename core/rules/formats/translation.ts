/** What the readers of other formats share. Each writes a ruleset's text, and says where it came from. */
import type { Place } from "../../base";
import { BUILTINS } from "../language/builtins/catalogue";
import { CYCLE_BLOCKS } from "../language/engines";
import { type Advice, errorAt, type Problem } from "../language/problem";

/** A place in the file that was given. */
export type Origin = Problem["place"] & Pick<Place, "cell">;

export interface Translation {
  text: string;
  /** The stretches of the text, from 0 up, and the origin of each. */
  starts: number[];
  origins: Origin[];
}

/** Ends a translation: nothing is guessed. */
export class Untranslatable extends Error {
  readonly problem: Problem;

  constructor(place: Origin, code: string, message: string, hint?: Advice) {
    super(message);
    this.problem = { ...errorAt({ from: 0, to: 0 }, code, message, hint), place };
  }
}

/** The names that a block must not take, since a call of one means something already. */
export function reservedBlockNames(): Set<string> {
  const functions = BUILTINS.filter(({ form }) => form === "function").map(({ name }) => name);
  return new Set([
    ...functions,
    ...CYCLE_BLOCKS,
    ..."init catch quitAll processAbleEvent processTimerEvent".split(" "),
  ]);
}

export const oneLine = (text: string): string => text.trim().replace(/\s+/g, " ");

/** Each item after those that it needs, and otherwise in the given order. */
export function inOrderOfNeed<Item>(
  items: readonly Item[],
  needsOf: (item: Item) => Item[],
  refuseCircle: (item: Item) => void,
): Item[] {
  const done = new Set<Item>();
  const open = new Set<Item>();
  const stack = items.toReversed();
  while (stack.length > 0) {
    const item = stack.at(-1)!;
    if (open.delete(item) || done.has(item)) {
      done.add(stack.pop()!);
      continue;
    }
    open.add(item);
    for (const need of needsOf(item).toReversed()) {
      if (open.has(need)) refuseCircle(need);
      else stack.push(need);
    }
  }
  return [...done];
}

/** Whether a source is surely a ruleset's own text, which needs no translation. */
export const startsAsText = (source: string): boolean => /^\s*(?:\/[/*]|ruleset\s)/.test(source);
