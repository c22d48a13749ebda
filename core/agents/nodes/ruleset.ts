import { type Notice, ReckonError, toNotice } from "../../base";
import type { Clock, Compiled, Host, Json, RunOptions, SavedState, Value } from "../../rules";
import { EVENT_BLOCK, inDomain, machineClock, readAs, RuleRun, toJson } from "../../rules";
import { type Batch, type Field, fieldOf, findField, select, valuesAt, withFields } from "../batch";
import { type RingSize, TapeRing } from "../debugging/tapeRing";
import type { Tape } from "../debugging/tapeSchema";
import type { EventKind } from "../events/event";
import type { Memory } from "../running/checkpoint";
import type { Report, Stage } from "./stage";

export interface LiveRules extends Pick<RunOptions, "set" | "facts" | "file"> {
  compiled: Compiled;
  host: Host;
}

/** What a block did when it was called between cycles. */
export interface CallResult {
  result: Json;
  outputs: Record<string, Json>;
  /** The outputs that it turned true. */
  raised: string[];
  step: number;
}

/** A ruleset that runs a cycle for each row. A row on which it fails is reported and left out. */
export class RulesetStage implements Stage {
  readonly needs: string[];
  readonly adds: string[];
  readonly ring: TapeRing | undefined;
  private readonly run: RuleRun;
  /** The variables that a cycle is given: those that are `set`, then those of `needs`. */
  private readonly inputs: string[];
  private hasStarted = false;

  constructor(
    private readonly name: string,
    private readonly rules: LiveRules,
    private readonly report: Report,
    ringSize?: RingSize,
  ) {
    const { compiled, host, set = {}, facts, file } = rules;
    const { variables, inputs, outputs } = compiled.outline;
    this.run = new RuleRun(compiled, host, { set, facts, file });
    this.needs = inputs
      .map((at) => variables[at].name)
      .filter((input) => !Object.hasOwn(set, input));
    this.inputs = [...Object.keys(set), ...this.needs];
    this.adds = outputs.map((at) => variables[at].name);
    this.ring = ringSize && new TapeRing(ringSize, () => this.run.instance.save());
  }

  readonly memory: Memory<SavedState | null> = {
    save: () => (this.hasStarted ? this.run.instance.save() : null),
    restore: (saved) => {
      if (saved) this.run.instance.restore(saved);
      this.hasStarted = saved !== null;
    },
  };

  /** The names of each block's parameters. */
  get blocks(): Map<string, string[]> {
    const { blocks } = this.run.instance.runtime;
    return new Map(blocks.map(({ name, parameters }) => [name, parameters.map((p) => p.name)]));
  }

  process(batch: Batch): Batch {
    const { instance } = this.run;
    const { runtime } = instance;
    const { rows, times } = batch;
    const fixed = Object.values(this.rules.set ?? {}).map((value) => ({ at: () => value }));
    const fields = [...fixed, ...this.needs.map((input) => findField(batch, input))];
    const inputs = this.inputs.map((input): [number, Value] => [
      runtime.self.indices.get(input)!,
      null,
    ]);
    const { variables, outputs } = runtime.outline;
    const results = outputs.map(() => new Array<Json>(rows.length));
    const steps = new Float64Array(rows.length);
    const now = machineClock();
    const hearsEvents = instance.hasBlock(EVENT_BLOCK);
    const done: number[] = [];
    this.start(times ? { wall: times[0] } : now);
    for (let index = 0; index < rows.length; index++) {
      const clock = times ? { wall: times[index] } : now;
      try {
        for (let at = 0; at < inputs.length; at++) {
          const slot = variables[inputs[at][0]];
          inputs[at][1] = inDomain(readAs(fields[at].at(index), slot, runtime), slot);
        }
        if (hearsEvents) this.hear("DATACHANGED", batch.source, clock, valuesAt(batch, index));
        if (this.ring)
          steps[index] = this.ring.note({ values: fields.map((field) => field.at(index)), clock });
        instance.cycle(inputs, clock);
        for (let at = 0; at < outputs.length; at++)
          results[at][index] = toJson(runtime.variables[outputs[at]]);
        done.push(index);
      } catch (error) {
        if (!(error instanceof ReckonError)) throw error;
        const isInRules = error.place.line !== undefined;
        const place = isInRules
          ? { file: this.rules.file, row: rows[index] }
          : batch.placeOf(index);
        this.report(toNotice(error.at(place)));
      }
    }
    const added = this.adds.map((output, at): [string, Field] => [
      output,
      fieldOf(output, results[at]),
    ]);
    const marks = this.ring ? new Map(batch.steps).set(this.name, fieldOf("", steps)) : batch.steps;
    return select({ ...withFields(batch, added), steps: marks }, done);
  }

  /** Runs a block between cycles. */
  call(block: string, values: unknown[], clock = this.run.instance.runtime.clock): CallResult {
    const { instance } = this.run;
    this.start(clock);
    const before = instance.outputs();
    const step = this.ring?.note({ block, values, clock }) ?? 0;
    const result = this.run.placed(() => instance.call(block, values, clock));
    const outputs = instance.outputs();
    const raised = this.adds.filter(
      (output) => outputs[output] === true && before[output] !== true,
    );
    return { result, outputs, raised, step };
  }

  /** Runs `processAbleEvent`. A String parameter gets the event's kind, and an Object all of it. */
  hear(
    kind: EventKind,
    source: string,
    clock?: Clock,
    argument: Json = null,
  ): CallResult | undefined {
    const block = this.run.instance.runtime.blocks.find(({ name }) => name === EVENT_BLOCK);
    const event = { kind, source, argument };
    const values = block?.parameters.map(({ type }) => (type.kind === "string" ? kind : event));
    return values && this.call(EVENT_BLOCK, [...values, event], clock);
  }

  quit(): void {
    if (this.hasStarted) this.run.placed(() => this.run.instance.quit());
  }

  takeNotices(): Notice[] {
    return this.run.takeNotices();
  }

  alarms(): Notice[] {
    return this.run.takeAlarms();
  }

  summary(): Notice[] {
    return this.run.instance.runtime.watches.list("notices");
  }

  tape(step: number): Tape | undefined {
    const kept = this.ring?.upTo(step);
    return kept && { ...kept, inputs: this.inputs, maxSteps: this.rules.host.maxSteps };
  }

  /** `init` waits for the first row or tick, so that it sees the data's clock. */
  private start(now: Clock): void {
    if (this.hasStarted) return;
    this.run.start(now);
    this.hasStarted = true;
  }
}
