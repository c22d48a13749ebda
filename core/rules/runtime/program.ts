import type { Rule, RuleBody } from "../language/checked";
import { TABLE_ENGINE } from "../language/engines";
import type { Span } from "../language/syntax/tree";
import type { Probe } from "./probe";
import type { Runtime } from "./runtime";
import type { ClassInfo, SlotInfo, Struct, Value } from "./values";

/** What a run needs to know of a ruleset besides its code. Plain JSON. */
export interface Outline {
  name: string;
  classes: ClassInfo[];
  variables: VariableInfo[];
  inputs: number[];
  outputs: number[];
  outputsFacts?: boolean;
  functions: { name: string; arity: number; line: number }[];
  blocks: BlockInfo[];
  rules: RuleInfo[];
  /** False only if no cycle can affect a later one. */
  remembers: boolean;
}

interface VariableInfo extends SlotInfo {
  line: number;
  static: boolean;
  prompt?: string;
}

interface BlockInfo {
  index: number;
  name: string;
  line: number;
  engine: string;
  parameters: SlotInfo[];
}

interface RuleInfo extends Omit<Rule, "body" | "priority" | "template" | keyof Span> {
  kind: RuleBody["kind"];
  /** Its condition depends on nothing but the variables in `conditionReads`. */
  plain: boolean;
}

interface RuleCode {
  /** A number, unless it has to be evaluated. */
  priority: number | (() => number | null);
  /** Of an `if` or `preconditions` rule. Call it through `runtime.test`. */
  condition: (() => boolean | null) | null;
  /** Call these two through `runtime.fire`. */
  actions: (() => void) | null;
  otherwise: (() => void) | null;
}

export interface LiveRule extends RuleInfo, RuleCode {
  /** Enabled, and within its time periods. `runtime.updateActive` may change it at any firing. */
  active: boolean;
  inPeriod: boolean;
}

/** Spelt out so that all rules have one shape, whichever parts their JSON left out. */
export function liveRule(info: RuleInfo, code: RuleCode): LiveRule {
  const { index, block, label, line, kind, comment, prompt, enabled, periods } = info;
  const { specificity, reads, writes, conditionReads, plain } = info;
  const { priority, condition, actions, otherwise } = code;
  // prettier-ignore
  return {
    index, block, label, line, kind, comment, prompt, enabled, periods, specificity, reads, writes,
    conditionReads, plain, priority, condition, actions, otherwise, active: enabled, inPeriod: true,
  };
}

/** False for a clause that only the debugger counts, and that nothing can switch. */
export const hasState = ({ kind, label, periods }: RuleInfo): boolean =>
  kind !== "clause" || label !== undefined || periods.length > 0;

export interface LiveBlock extends BlockInfo {
  rules: LiveRule[];
  assertions: LiveRule[];
  /** The current value of `ARL.name`. Backward's `Goal` is the variable's name. */
  setting(name: string): Value | undefined;
}

/** The engines whose rules are judged by `test` and counted by `count`, apart from `when` rules. */
const LISTED = new Set(["Script", "Forward", "MutEx", "Policy", TABLE_ENGINE]);

export const isListedBlock = ({ engine, rules }: LiveBlock): boolean =>
  LISTED.has(engine) && rules.every(({ kind }) => kind !== "when");

/** Finds the `when` rules that some facts would match, were it not for a blank. */
export interface BlankMatches {
  /** False if no rule can be unknown. To be asked once at the end of each call, before `lacksOf`. */
  mayExist(): boolean;
  /** If a rule is unknown, the blank fields of the facts that make it so: none, if a variable does. */
  lacksOf(rule: number): string[] | undefined;
}

interface BlockCode {
  /** Binds the parameters and runs the block. */
  call(...values: Value[]): Value;
  settings: Map<string, () => Value>;
  plan: unknown;
  /** Null unless a `when` rule shares an output with another rule. */
  unknownMatches: BlankMatches | null;
}

/** Gives a variable's or a field's value in a row of data. */
export type Reader = (row: number, runtime: Runtime) => Value;

/** A cycle that leaves nothing but its outputs, its counts of firings and its warnings of blanks. */
export interface PlainCycle {
  /** The most that it takes. */
  steps: number;
  /**
   * The quickest first. Each adds `by` to the count of each rule that fires, and has a reader for each input,
   * by variable. It gives false or throws to give the row up, and then the same call with `by` negated
   * takes its counts back.
   */
  ways: ((readers: readonly Reader[], row: number, by: number) => boolean)[];
}

/** What generated code returns for each instance. */
export interface Program {
  /** Each makes an object from its first fields; undefined leaves a field its initial value. */
  classes: (new (...fields: (Value | undefined)[]) => Struct)[];
  /** By class and field. They check the domain, and tell working memory and the probe. */
  setters: ((object: Struct, value: Value) => void)[][];
  /** By variable. */
  initials: ((() => Value) | null)[];
  /** By variable: its initial value is always the same. */
  isConstant: boolean[];
  /** The outputs by name. */
  outputs<Shown>(show: (value: Value) => Shown): Record<string, Shown>;
  plainCycle: PlainCycle | null;
  rules: RuleCode[];
  blocks: BlockCode[];
  setProbe(probe: Probe): void;
}

/** A ruleset that is ready to run, here or in an exported module. */
export interface Compiled {
  outline: Outline;
  create(runtime: Runtime): Program;
}
