import { Series, SeriesTable } from "../../data";
import type { Runner } from "../runtime/engine";
import type { Runtime } from "../runtime/runtime";
import { Struct, type Value } from "../runtime/values";
import type { MemoryWatcher } from "../runtime/workingMemory";
import { applyContents, type Contents, contentsOf, fill, takeApart } from "./state";

/** A state that an instance can go back to, in time that depends only on what has changed since. */
export class Checkpoint implements MemoryWatcher {
  private readonly contents: Contents;
  /** Every object that the state can reach, with what it held: for a series or a table, a copy. */
  private readonly parts = new Map<unknown, unknown[]>();
  private readonly ids: Map<Struct, number>;
  private readonly rewinders: (() => boolean)[];
  /** Those of `parts` that have changed, and the objects whose id may have. */
  private readonly changed = new Set<object>();
  private readonly moved = new Set<Struct>();

  constructor(private readonly runtime: Runtime) {
    const { parts } = this;
    const { memory } = (this.contents = contentsOf(runtime));
    for (const value of parts.set(this.contents, []).keys()) {
      const own = isColumnar(value) ? [] : takeApart(value)[2].slice();
      parts.set(value, isColumnar(value) ? [value.copy()] : own);
      for (const part of own)
        if (typeof part === "object" && part !== null && !parts.has(part)) parts.set(part, own);
    }
    this.ids = new Map(memory.facts.map((fact) => [fact, fact.$id]));
    this.rewinders = runtime.runners.map((runner) => runner.mark?.() ?? markOf(runner));
    runtime.memory.watch(this);
  }

  /** False if an engine cannot be put back. The instance is then of no more use. */
  rewind(): boolean {
    const { runtime, changed, moved, ids } = this;
    if (!this.rewinders.every((rewind) => rewind())) return false;
    for (const object of changed) this.refill(object);
    const { memory } = runtime;
    const gone = [...moved].filter((fact) => fact.$id !== ids.get(fact));
    for (const fact of gone) memory.retract(fact);
    const returning = gone.filter((fact) => ids.has(fact));
    const returningIds = returning.map((fact) => ids.get(fact)!);
    memory.rewind({ ...this.contents.memory, facts: returning, ids: returningIds });
    applyContents(runtime, this.contents);
    if (changed.size > 0) changed.clear();
    if (moved.size > 0) moved.clear();
    return true;
  }

  asserted(fact: Struct): void {
    this.moved.add(fact);
  }

  retracted(fact: Struct): void {
    if (this.ids.has(fact)) this.moved.add(fact);
    else this.moved.delete(fact);
  }

  changing(object: Struct): void {
    this.touched(object);
  }

  touched(object: object): void {
    if (this.parts.has(object)) this.changed.add(object);
  }

  private refill(object: object): void {
    const parts = this.parts.get(object)!;
    if (object instanceof Struct) {
      parts.forEach((value, field) => this.runtime.setField(object, field, value as Value));
      return;
    }
    if (isColumnar(object)) {
      Object.assign(object, (parts[0] as typeof object).copy(), { version: object.version + 1 });
    } else {
      if (object instanceof Map) object.clear();
      else (object as Value[]).length = 0;
      fill(object, null, parts);
    }
    this.runtime.changed(object);
  }
}

const isColumnar = (value: unknown): value is Series | SeriesTable =>
  value instanceof Series || value instanceof SeriesTable;

/** Of an engine that cannot go back, it is known only whether it has had nothing to save. */
function markOf(runner: Runner): () => boolean {
  const isBlank = (): boolean => [runner.save?.() ?? []].flat(2).length === 0;
  const wasBlank = isBlank();
  return () => wasBlank && isBlank();
}
