import { Random } from "../../base";
import type { BuiltinId } from "../language/builtins/catalogue";
import type { Engine, Runner } from "./engine";
import { DEAF_PROBE, type Probe } from "./probe";
import { warnOfBlanks } from "./blankCells";
import type { Clock } from "./clock";
import { fail } from "./errors";
import { locate, memoryLimit, stepLimit, tooManyFacts } from "./failures";
import type { Host } from "./host";
import { callHost, findBuiltin, type Implementation } from "./library/library";
import { WorkingMemory } from "./workingMemory";
import { inDomain } from "./operations/checks";
import { OPERATIONS } from "./operations/operations";
import {
  type Compiled,
  type LiveBlock,
  type LiveRule,
  hasState,
  isListedBlock,
  liveRule,
  type Outline,
  type Program,
} from "./program";
import { NOBODY, OUTSIDE, Self, Struct, type Value } from "./values";
import { GROWTH_STEPS, LONG_TEXT, MemoryGuard } from "./memoryGuard";
import { keepPrinted } from "./printedLines";
import { ModelWatches } from "./modelWatches";
import { RuleList } from "./ruleList";
import { Warnings } from "./warnings";

const RETURNED = 1;
const HALTED = 2;
const DEEPEST_CALLS = 1000;
const DEFAULT_MAX_STEPS = 10_000_000;

/** The state of one instance of a ruleset, as engines, built-ins and generated code share it. */
export class Runtime {
  readonly operations = OPERATIONS;
  readonly outline: Outline;
  probe: Probe | undefined;
  readonly program: Program;
  readonly rules: LiveRule[];
  readonly blocks: LiveBlock[];
  readonly runners: Runner[];
  readonly memory: WorkingMemory;
  readonly random: Random;
  warnings = new Warnings();
  watches = new ModelWatches();
  readonly maxSteps: number;

  readonly variables: Value[];
  /** For each variable, the index of the rule that last assigned it. */
  readonly writers: Int32Array;
  readonly self: Self;
  /** Firings of each rule over all cycles, and up to the start of this one. */
  readonly fired: Float64Array;
  readonly firedBefore: Float64Array;
  /** Firings of each block's own rules since its latest call began. */
  readonly firedInCall: Float64Array;
  /** Each rule's condition as last tested in this cycle. Read it through `truthOf`. */
  readonly truths: (boolean | null | undefined)[];
  /** The rules that have been found unknown in this cycle. */
  readonly doubted = new RuleList();
  /** Rises whenever the truths are forgotten. */
  cycles = 0;
  /** For each rule, the count of unknown conditions when its own was last found so. */
  readonly lastDoubt: Float64Array;
  /** For each block, what `setControlParameter` has set. */
  settings: Map<string, Value>[];
  clock: Clock = { wall: 0 };
  printed: string[] = [];
  /** What the latest Predicate block found: Maps from variable name to value. */
  solutions: Value[] = [];
  errorMessage: string | null = null;
  /** What `event` gives, while one is being handled. */
  event: Value = null;

  /** Steps left in this cycle. A hot loop may lower it and call `outOfSteps` below zero. */
  budget = 0;
  /** Steps left before the next `checkMemory`, which a hot loop must call below zero. */
  untilCheck = 0;
  /** Not 0 once an action has returned from the running block or halted it. */
  ending = 0;
  /** Rises with each change to a field, a list, a series or a table. */
  changes = 0;
  /** Rises with each assignment to a variable. */
  assignments = 0;
  /** Rises with each change that no rule's `writes` foretells. */
  surprises = 0;
  /** What is running, for error messages. `line` is that of the latest call of a built-in. */
  block: LiveBlock | null = null;
  rule: LiveRule | null = null;
  facts: readonly Value[] | undefined = undefined;
  line = 0;
  private result: Value = null;
  private depth = 0;
  private readonly guard = new MemoryGuard();
  /** What `print` has written since the last line ended. */
  private openLine = "";
  isQuiet = false;
  /** Conditions found unknown, in all and before this cycle. */
  doubts = 0;
  private doubtsBefore = 0;
  // A cycle undoes only what the one before has done, however many rules there are.
  private readonly tested = new RuleList();
  readonly firedLately = new RuleList();
  /** All but the clauses that are never counted or switched, of which there may be very many. */
  readonly rulesWithState: LiveRule[];
  /** The rules of engines that write to `truths` or `fired` themselves. */
  readonly unlisted: number[];

  constructor(
    compiled: Compiled,
    readonly host: Host,
    builtInEngines: ReadonlyMap<string, () => Engine>,
    /** Helpers of the built-in engines, for the code that their planners generate. */
    readonly kit: object,
  ) {
    const { variables, rules, blocks, classes } = (this.outline = compiled.outline);
    this.probe = host.probe;
    this.random = new Random(host.seed ?? 1);
    this.maxSteps = host.maxSteps ?? DEFAULT_MAX_STEPS;
    this.memory = new WorkingMemory(classes.length, () => tooManyFacts(this), host.probe);
    this.variables = variables.map(() => null);
    this.writers = new Int32Array(variables.length).fill(NOBODY);
    const indices = new Map(variables.map(({ name }, index) => [name, index]));
    this.self = new Self(indices, (variable) => this.variables[variable]);
    this.fired = new Float64Array(rules.length);
    this.firedBefore = new Float64Array(rules.length);
    this.firedInCall = new Float64Array(blocks.length);
    this.lastDoubt = new Float64Array(rules.length);
    this.truths = rules.map(() => undefined);
    this.settings = blocks.map(() => new Map<string, Value>());
    const program = (this.program = compiled.create(this));
    this.rules = rules.map((rule) => liveRule(rule, program.rules[rule.index]));
    this.blocks = blocks.map((block) => ({
      ...block,
      rules: [],
      assertions: [],
      setting: (name) => {
        const [set, written] = [this.settings[block.index], program.blocks[block.index].settings];
        return set.size + written.size === 0 ? undefined : (set.get(name) ?? written.get(name)?.());
      },
    }));
    for (const rule of this.rules) {
      this.blocks[rule.block].rules.push(rule);
      if (rule.kind === "assertion") this.blocks[rule.block].assertions.push(rule);
    }
    this.rulesWithState = host.probe ? this.rules : this.rules.filter(hasState);
    const isListed = this.blocks.map(isListedBlock);
    this.unlisted = this.rulesWithState.flatMap((rule) => (isListed[rule.block] ? [] : rule.index));
    this.runners = this.blocks.map((block) => {
      const engine = builtInEngines.get(block.engine)?.() ?? host.engines?.get(block.engine);
      if (!engine) return fail(`There is no engine "${block.engine}".`, block.line);
      return engine.start(block, this, program.blocks[block.index].plan);
    });
  }

  /** A rule's priority at this moment. An unknown one counts as the default. */
  priorityOf(rule: LiveRule): number {
    if (typeof rule.priority === "number") return rule.priority;
    const priority = rule.priority() ?? 1;
    this.probe?.ranked(rule.index, priority);
    return priority;
  }

  /** Tells the debugger why the engine is about to fire a rule, or passes it over. */
  explain(rule: LiveRule, reason: string): void {
    this.probe?.explained(rule.index, reason);
  }

  /** In this cycle. */
  hasFired({ index }: LiveRule): boolean {
    return this.fired[index] > this.firedBefore[index];
  }

  /** Judges a rule's condition and records its truth. A rule without one is true. */
  test(rule: LiveRule): boolean | null {
    this.rule = rule;
    const truth = rule.condition === null ? true : rule.condition();
    if (this.isQuiet) return truth;
    this.probe?.tested(rule.index, truth);
    if (truth === null) this.doubt(rule.index);
    this.noteTruth(rule.index, truth);
    return truth;
  }

  noteTruth(rule: number, truth: boolean | null): void {
    if (this.truths[rule] === undefined) this.tested.add(rule);
    this.truths[rule] = truth;
  }

  /** Notes that a rule's condition was unknown, for the warnings about blanks. */
  doubt(rule: number): void {
    if (this.lastDoubt[rule] <= this.doubtsBefore) this.doubted.add(rule);
    this.lastDoubt[rule] = ++this.doubts;
  }

  /** A rule's condition as last judged in this cycle; undefined if it has not been. */
  truthOf(rule: LiveRule): boolean | null | undefined {
    const own = this.runners[rule.block].truthOf?.(rule);
    return own === undefined ? this.truths[rule.index] : own;
  }

  forgetTruths(): void {
    const { truths, tested, unlisted } = this;
    while (tested.count > 0) truths[tested.items[--tested.count]] = undefined;
    for (let at = 0; at < unlisted.length; at++) truths[unlisted[at]] = undefined;
    this.doubted.count = 0;
    this.doubtsBefore = this.doubts;
    this.cycles++;
  }

  /** From now on, no rule has fired in this cycle. */
  forgetFirings(): void {
    const { fired, firedBefore, firedLately, unlisted } = this;
    while (firedLately.count > 0) {
      const rule = firedLately.items[--firedLately.count];
      firedBefore[rule] = fired[rule];
    }
    for (let at = 0; at < unlisted.length; at++) firedBefore[unlisted[at]] = fired[unlisted[at]];
  }

  /** Sets the firings of all rules in earlier cycles. */
  setFired(counts: ArrayLike<number>): void {
    const { fired, firedBefore } = this;
    for (const { index } of this.rulesWithState) fired[index] = firedBefore[index] = counts[index];
  }

  count(rule: number): void {
    if (this.fired[rule]++ === this.firedBefore[rule]) this.firedLately.add(rule);
  }

  /** Counts a firing and runs the rule's actions, or those after `else`. */
  fire(rule: LiveRule, isElse = false): void {
    this.startFiring(rule, isElse);
    (isElse ? rule.otherwise : rule.actions)?.();
    this.endFiring();
  }

  /** For an engine that runs actions itself: counts a firing and a step, and tells the probe. */
  startFiring(rule: LiveRule, isElse = false, facts?: readonly Value[]): void {
    this.rule = rule;
    this.facts = facts;
    if (--this.budget < 0) this.outOfSteps();
    if (--this.untilCheck < 0) this.checkMemory();
    if (!this.isQuiet) {
      this.count(rule.index);
      this.firedInCall[rule.block]++;
    }
    this.probe?.fire(rule.index, isElse, facts);
  }

  endFiring(): void {
    this.facts = undefined;
    this.probe?.done();
  }

  /** Fires a block's assertions in written order. False if one of them ended the block. */
  runAssertions({ assertions }: LiveBlock): boolean {
    for (let index = 0; index < assertions.length && this.ending === 0; index++) {
      if (assertions[index].active && this.test(assertions[index])) this.fire(assertions[index]);
    }
    return this.ending === 0;
  }

  /** Runs a block whose parameters are bound. A halt carries on out of a Script block. */
  callBlock(index: number, reportParameters?: () => void): Value {
    const { block: caller, rule, facts, line, ending, doubts } = this;
    const block = this.blocks[index];
    if (this.depth >= DEEPEST_CALLS) {
      const reason = `Calls of blocks are nested more than ${DEEPEST_CALLS} deep.`;
      fail(reason, rule?.line, `Check that the recursion of ${block.name} comes to an end.`);
    }
    this.depth++;
    this.block = block;
    this.rule = null;
    this.ending = 0;
    if (!this.isQuiet) this.firedInCall[index] = 0;
    try {
      this.probe?.enter(index);
      reportParameters?.();
      this.runners[index].infer();
      const { unknownMatches } = this.program.blocks[index];
      const matches = unknownMatches?.mayExist() ? unknownMatches : null;
      if (this.doubts !== doubts || matches) warnOfBlanks(block, this, doubts, matches);
      this.probe?.leave(index);
      return this.ending & RETURNED ? this.result : null;
    } catch (error) {
      throw locate(error, this);
    } finally {
      this.ending = ending | (caller && block.engine === "Script" ? this.ending & HALTED : 0);
      this.depth--;
      this.block = caller;
      this.rule = rule;
      this.facts = facts;
      this.line = line;
    }
  }

  /** Calls pure blocks so that they leave no trace: no probe hears, and no firing or step counts. */
  quietly<Result>(work: () => Result): Result {
    if (this.isQuiet) return work();
    const { budget, probe } = this;
    this.isQuiet = true;
    this.budget = this.maxSteps;
    this.probe = undefined;
    if (probe) this.program.setProbe(DEAF_PROBE);
    try {
      return work();
    } finally {
      this.isQuiet = false;
      this.budget = budget;
      this.probe = probe;
      if (probe) this.program.setProbe(probe);
    }
  }

  /** A ruleset's `return`. */
  leave(result: Value): void {
    this.result = result;
    this.ending |= RETURNED;
  }

  halt(): void {
    this.ending |= HALTED;
    this.probe?.halt();
  }

  /** Assigns a variable as a rule does. */
  assign(variable: number, value: Value, line?: number): void {
    const slot = this.outline.variables[variable];
    if (slot.domain !== undefined) inDomain(value, slot, line);
    const before = this.variables[variable];
    this.variables[variable] = value;
    this.writers[variable] = this.rule === null ? OUTSIDE : this.rule.index;
    this.assignments++;
    this.probe?.assign(variable, before, value);
    if (typeof value === "string" && value.length > LONG_TEXT) this.grown(value);
  }

  /** Sets a variable from outside: an input, or the answer to a question. */
  input(variable: number, value: Value): void {
    const before = this.variables[variable];
    this.variables[variable] = inDomain(value, this.outline.variables[variable]);
    this.writers[variable] = OUTSIDE;
    this.assignments++;
    this.probe?.input(variable, before, value);
  }

  setField(object: Struct, field: number, value: Value): void {
    this.program.setters[object.$class][field](object, value);
  }

  /** Follows each change to a rule's `enabled` or `inPeriod`. */
  updateActive(rule: LiveRule): void {
    if (rule.active === (rule.enabled && rule.inPeriod)) return;
    this.runners[rule.block].switching?.(rule);
    rule.active = !rule.active;
  }

  setEnabled(rule: LiveRule, enabled: boolean): void {
    const before = rule.enabled;
    rule.enabled = enabled;
    this.updateActive(rule);
    this.surprises++;
    this.probe?.enable(rule.index, before, enabled);
  }

  /** Makes a change in place to a list, a series or a table, and tells those who watch. `make` may be run again. */
  change<Result>(container: object, make: () => Result): Result {
    this.probe?.touch(container, Array.isArray(container) ? undefined : make);
    try {
      return make();
    } finally {
      // One that fails may have gone part of the way.
      this.changed(container);
    }
  }

  changed(container: object, added?: Value): void {
    this.changes++;
    this.memory.touched(container);
    this.grown(added);
  }

  printPart(text: string): void {
    const lines = text.split("\n");
    for (const line of lines.slice(0, -1)) this.print(line);
    this.openLine += lines.at(-1);
  }

  endLine(): void {
    if (this.openLine !== "") this.print("");
  }

  print(end: string): void {
    const line = this.openLine + end;
    this.openLine = "";
    if (this.host.print) this.host.print(line);
    else keepPrinted(this, line);
    this.probe?.print(line);
  }

  /** Equal warnings are merged, and list their rows. */
  warn(message: string, code = "rule-warning"): void {
    this.warnings.add(code, message);
  }

  outOfSteps(): never {
    throw stepLimit(this);
  }

  /** The running rule has added to a list, a table or the facts. */
  grown(added: Value = 0): void {
    if (this.guard.isBulky(added) || (this.untilCheck -= GROWTH_STEPS) < 0) this.checkMemory(true);
  }

  /** Ends a run that has filled the memory, if possible in a rule that `isGrowing` it. */
  checkMemory(isGrowing = false): void {
    const limit = this.guard.check(isGrowing, this.host.pulse);
    this.untilCheck = this.guard.stride;
    if (limit !== undefined) throw memoryLimit(this, limit);
  }

  builtin(id: BuiltinId): Implementation {
    return findBuiltin(id, this);
  }

  callHost(index: number, values: Value[], line: number): Value {
    return callHost(index, values, line, this);
  }

  prototypeOf(index: number): object {
    const type = { value: this.outline.classes[index] };
    return Object.create(Struct.prototype, { type, $class: { value: index } }) as object;
  }
}
