/**
 * The kinds of journal record. Each has a `subject`, a `link` and two values, `before` and `after`;
 * the comments name those that a kind uses.
 */
export const START = 0;
export const END = 1;
/** The cycle; the clock before and after. */
export const CYCLE = 2;
/** These three: the variable, and its values. */
export const RESET = 3;
export const INPUT = 4;
export const ASSIGN = 5;
/** The field; the object; its values. */
export const FIELD = 6;
/** The local; its value after. */
export const LOCAL = 7;
/** The index; the list; the item's values. */
export const ITEM = 8;
/** The list as the object; the item after. */
export const APPEND = 9;
/** The container as the object; a `Patch` after. */
export const TOUCH = 10;
/** These two: the class; the fact as the object. */
export const ASSERT = 11;
export const RETRACT = 12;
/** The line after. */
export const PRINT = 13;
/** These two: the rule, and its states. */
export const ENABLE = 14;
export const PERIOD = 15;
export const HALT = 16;
/** These two: the block. */
export const ENTER = 17;
export const LEAVE = 18;
export const CAUGHT = 19;
/** The rule; its facts as the objects; before, their number; after, whether `else` runs. */
export const FIRE = 20;
/** The rule; its result after. */
export const SKIP = 21;
/** A test that cannot be evaluated again: where it starts; its result after. */
export const TEST = 22;
/** The variable. */
export const SEEK = 23;
/** Like a firing. */
export const REARM = 24;
/** The rule; its truth after. */
export const DEGREE = 25;
/** The clause that holds it; the path so far as the link; its `GoalDetail` after, if it has one. */
export const GOAL = 26;
/** The rule; the goal as the link. */
export const CLAUSE = 27;
/** The rule; the clause as the link; after, in detail, the `GoalText` as proved. */
export const PROVED = 28;
/** The clause. */
export const CUT = 29;
/** The path that is resumed. */
export const BACKTRACK = 30;
/** The path as the link; the bindings after. */
export const SOLUTION = 31;

/** The site of a field's change that was made from the debugger. */
export const BY_USER = -2;

/** A set of kinds as the bits of a number. */
export function kinds(...members: number[]): number {
  return members.reduce((set, kind) => set | (1 << kind), 0);
}

export function isIn(set: number, kind: number): boolean {
  return ((set >>> kind) & 1) === 1;
}

/** The records that the cursor stops on. The others are bookkeeping. */
export const VISIBLE = ~kinds(RESET, PERIOD, TEST, REARM);
export const FIRINGS = kinds(FIRE, PROVED);
export const VARIABLE_WRITES = kinds(RESET, INPUT, ASSIGN);
export const CONTAINER_CHANGES = kinds(ITEM, APPEND, TOUCH);
export const OPENERS = kinds(ENTER, FIRE, SEEK, GOAL, CLAUSE);
export const IN_PROOF = kinds(GOAL, CLAUSE, PROVED, CUT, BACKTRACK);
