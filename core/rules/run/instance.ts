import { countOf, describeNotice, ReckonError, refuseChoice, toNotice } from "../../base";
import { BUILT_IN_ENGINES, KIT } from "../engines/engines";
import { CYCLE_BLOCKS, EVENT_BLOCK } from "../language/engines";
import { warnOfInitialValues } from "../runtime/blankCells";
import { type Clock, isInPeriod } from "../runtime/clock";
import type { Runner } from "../runtime/engine";
import { named, RuleError } from "../runtime/errors";
import { locate } from "../runtime/failures";
import type { Host } from "../runtime/host";
import { checkFunctions } from "../runtime/library/library";
import { inDomain } from "../runtime/operations/checks";
import { type Json, readAs, toJson, toValue } from "../runtime/outside";
import type { Compiled, LiveBlock, LiveRule } from "../runtime/program";
import { Runtime } from "../runtime/runtime";
import { NOBODY, type PeriodValue, type Value } from "../runtime/values";
import { restoreState, type SavedState, saveState } from "./state";

/** Values for variables, by index. */
export type Inputs = readonly (readonly [variable: number, value: Value])[];

/** An agent's event, or else a bare argument, with ABLE's name for the argument too. */
function eventOf(given: unknown): Value {
  const value = toValue(given);
  const isWhole = value instanceof Map && value.has("kind") && value.has("source");
  const parts = isWhole ? (value as Map<string, Value>) : new Map([["argument", value]]);
  const blank: [string, Value][] = [
    ["kind", null],
    ["source", null],
  ];
  return new Map([...blank, ...parts, ["argObject", parts.get("argument") ?? null]]);
}

/**
 * A live ruleset. Call `initialise` or `restore` once; then feed it cycles, events, timer ticks and
 * calls in any order. Each takes a clock, and otherwise keeps the last one. After an error it is
 * still fit to inspect and to go on.
 */
export class Instance {
  readonly runtime: Runtime;
  private readonly blocks: Map<string, LiveBlock>;
  private readonly cycleBlocks: LiveBlock[];
  private readonly timedRules: LiveRule[];
  private readonly resetVariables: number[];
  private readonly cyclicRunners: Runner[];
  /** By variable, its initial value, once that is known and if it is always the same. */
  private readonly constants: (Value | undefined)[];

  constructor(compiled: Compiled, host: Host = {}) {
    checkFunctions(compiled.outline, host);
    this.runtime = new Runtime(compiled, host, BUILT_IN_ENGINES, KIT);
    const { blocks, rules, outline } = this.runtime;
    this.blocks = new Map(blocks.map((block) => [block.name, block]));
    this.cycleBlocks = CYCLE_BLOCKS.flatMap((name) => this.blocks.get(name) ?? []);
    this.timedRules = rules.filter(({ periods }) => periods.length > 0);
    this.resetVariables = outline.variables.flatMap((slot, index) => (slot.static ? [] : [index]));
    this.cyclicRunners = this.runtime.runners.filter((runner) => runner.startCycle);
    this.constants = this.runtime.program.initials.map((initial) => (initial ? undefined : null));
  }

  /** Gives the variables their initial values and runs `init`. */
  initialise(clock: Clock): void {
    this.begin(clock);
    this.reset(this.runtime.variables.map((_, index) => index));
    this.judgePeriods();
    this.runIfPresent("init", []);
  }

  /** Resets the variables that are not static, sets the inputs, and runs the three blocks. */
  cycle(inputs: Inputs, clock?: Clock): void {
    const { runtime } = this;
    this.begin(clock);
    runtime.probe?.cycle(runtime.clock.wall);
    this.reset(this.resetVariables);
    if (runtime.solutions.length > 0) runtime.solutions = [];
    for (const runner of this.cyclicRunners) runner.startCycle!();
    for (let at = 0; at < inputs.length; at++) runtime.input(inputs[at][0], inputs[at][1]);
    this.judgePeriods();
    const { ifLeft } = runtime.warnings;
    if (ifLeft.size > 0) ifLeft.clear();
    try {
      for (const { index } of this.cycleBlocks) runtime.program.blocks[index].call();
      if (ifLeft.size > 0) warnOfInitialValues(runtime);
    } catch (error) {
      this.recover(error);
    } finally {
      runtime.endLine();
    }
  }

  /** Runs `processAbleEvent`, if there is one, which may take the event's argument. */
  event(argument: unknown, clock?: Clock): void {
    if (this.hasBlock(EVENT_BLOCK)) this.call(EVENT_BLOCK, [argument], clock);
  }

  tick(clock?: Clock): void {
    this.runIfPresent("processTimerEvent", [], clock);
  }

  quit(): void {
    this.runIfPresent("quitAll", []);
  }

  /** Runs a block outside any cycle, with the variables as they stand. An event may follow its arguments. */
  call(name: string, given: readonly unknown[] = [], clock?: Clock): Json {
    const { runtime } = this;
    const block = this.blocks.get(name) ?? named(runtime.blocks, name, "block");
    const isEvent = name === EVENT_BLOCK;
    if (given.length > block.parameters.length + Number(isEvent)) {
      const wanted = countOf(block.parameters.length, "argument");
      throw new ReckonError(`${name} takes ${wanted}, not ${given.length}.`, { line: block.line });
    }
    const values = block.parameters.map((slot, index) => readAs(given[index], slot, runtime));
    this.begin(clock);
    if (clock) this.judgePeriods();
    if (isEvent) runtime.event = eventOf(given.at(-1));
    try {
      return toJson(runtime.program.blocks[block.index].call(...values));
    } catch (error) {
      this.recover(error);
      return null;
    } finally {
      runtime.event = null;
      runtime.endLine();
    }
  }

  hasBlock(name: string): boolean {
    return this.blocks.has(name);
  }

  /** Reads values that are given by the names of their variables. */
  readInputs(given: Readonly<Record<string, unknown>>): [number, Value][] {
    const { runtime } = this;
    const { variables, inputs } = runtime.outline;
    return Object.keys(given).map((name) => {
      const index = runtime.self.indices.get(name);
      if (index !== undefined) return [index, readAs(given[name], variables[index], runtime)];
      const offered = inputs.length > 0 ? inputs.map((input) => variables[input]) : variables;
      const names = offered.map((variable) => variable.name);
      return refuseChoice(name, names, "input");
    });
  }

  outputs(): Record<string, Json> {
    return this.runtime.program.outputs(toJson);
  }

  /** The whole state between cycles, as JSON. */
  save(): SavedState {
    return saveState(this.runtime);
  }

  /** For a new instance of the ruleset that was saved. */
  restore(state: SavedState): void {
    restoreState(this.runtime, state);
  }

  private runIfPresent(name: string, offered: unknown[], clock?: Clock): void {
    const block = this.blocks.get(name);
    if (block) this.call(name, offered.slice(0, block.parameters.length), clock);
  }

  private begin(clock: Clock | undefined): void {
    const { runtime } = this;
    if (clock) runtime.clock = clock;
    runtime.budget = runtime.maxSteps;
    runtime.ending = 0;
    runtime.watches.startCycle();
    runtime.forgetFirings();
  }

  private reset(variables: readonly number[]): void {
    const { runtime } = this;
    runtime.forgetTruths();
    runtime.assignments++;
    const { variables: values, writers, probe } = runtime;
    for (let at = 0; at < variables.length; at++) {
      const variable = variables[at];
      const before = values[variable];
      const constant = this.constants[variable];
      values[variable] = constant === undefined ? this.initialValue(variable) : constant;
      writers[variable] = NOBODY;
      probe?.reset(variable, before, values[variable]);
    }
  }

  private initialValue(variable: number): Value {
    const { runtime } = this;
    const slot = runtime.outline.variables[variable];
    runtime.line = slot.line;
    try {
      const value = inDomain(runtime.program.initials[variable]!(), slot);
      if (runtime.program.isConstant[variable]) this.constants[variable] = value;
      return value;
    } catch (error) {
      throw locate(error, runtime);
    } finally {
      runtime.line = 0;
    }
  }

  private judgePeriods(): void {
    const { variables, clock, probe } = this.runtime;
    for (const rule of this.timedRules) {
      rule.inPeriod = rule.periods.some((variable) => {
        const value = variables[variable] as PeriodValue | null;
        return value !== null && isInPeriod(value.period, clock);
      });
      this.runtime.updateActive(rule);
      probe?.period(rule.index, rule.inPeriod);
    }
  }

  /** Hands an error to the `catch` block, which turns it into a warning. Limits are not caught. */
  private recover(error: unknown): void {
    const { runtime } = this;
    const handler = this.blocks.get("catch");
    runtime.memory.grounds = null;
    if (!handler || !(error instanceof RuleError)) throw error;
    runtime.probe?.caught();
    runtime.warn(
      `The catch block handled an error on ${describeNotice(toNotice(error))}`,
      "caught-error",
    );
    runtime.errorMessage = error.reason;
    try {
      runtime.program.blocks[handler.index].call(error.reason);
    } finally {
      runtime.errorMessage = null;
    }
  }
}
