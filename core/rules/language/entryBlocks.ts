import type { Block, Ruleset } from "./checked";

/** What each cycle runs, in order. */
export const CYCLE_BLOCKS = ["preProcess", "process", "postProcess"];

/** The blocks that run without being called by a rule, `catch` aside. */
export const ENTRY_BLOCKS = [
  "init",
  ...CYCLE_BLOCKS,
  "quitAll",
  "processAbleEvent",
  "processTimerEvent",
];

export function blockNamed(ruleset: Ruleset, name: string): Block | undefined {
  return ruleset.blocks.find((block) => block.name === name);
}
