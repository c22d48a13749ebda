import { countUpTo } from "../../../base";
import type { Struct } from "../../runtime/values";
import type { Journal } from "../journal/journal";
import { ASSERT, RETRACT } from "../journal/kinds";

/** The stays of one class's facts in working memory, in order of assertion. */
interface Stays {
  facts: Struct[];
  from: number[];
  to: number[];
}

/** Which facts were in working memory at any step. A fact's id is its place in first assertion. */
export class FactLedger {
  private readonly stays: Stays[];
  /** The class of each assertion. */
  private readonly order: number[] = [];
  private readonly byId: Struct[] = [];
  /** By serial number: the fact's id, and the place of its latest stay. */
  private notes = new Int32Array(1024);

  constructor(journal: Journal, classCount: number) {
    this.stays = Array.from({ length: classCount }, () => ({ facts: [], from: [], to: [] }));
    for (let step = 0; classCount > 0 && step < journal.length; step++) {
      const kind = journal.kind(step);
      if (kind !== ASSERT && kind !== RETRACT) continue;
      const fact = journal.object<Struct>(step);
      const { facts, from, to } = this.stays[fact.$class];
      const at = 2 * fact.$serial;
      if (kind === RETRACT) {
        to[this.notes[at + 1]] = step;
        continue;
      }
      if (at >= this.notes.length) this.makeRoom(at);
      this.notes[at] ||= this.byId.push(fact);
      this.notes[at + 1] = facts.push(fact) - 1;
      this.order.push(fact.$class);
      from.push(step);
      to.push(journal.length);
    }
  }

  /** 0 for an object that was never asserted. */
  idOf(object: Struct): number {
    return this.notes[2 * object.$serial] ?? 0;
  }

  withId(id: number): Struct | undefined {
    return this.byId[id - 1];
  }

  /** A class's facts at a step, oldest first. */
  at(step: number, classIndex: number): Struct[] {
    const { facts, from, to } = this.stays[classIndex];
    return facts.slice(0, countUpTo(from, step)).filter((_, place) => to[place] > step);
  }

  /** Every fact at a step, oldest first. */
  allAt(step: number): Struct[] {
    const facts: Struct[] = [];
    const places = this.stays.map(() => 0);
    for (const type of this.order) {
      const stays = this.stays[type];
      const place = places[type]++;
      if (stays.from[place] > step) break;
      if (stays.to[place] > step) facts.push(stays.facts[place]);
    }
    return facts;
  }

  countAt(step: number, classIndex: number): number {
    const { from, to } = this.stays[classIndex];
    let count = 0;
    for (let place = countUpTo(from, step) - 1; place >= 0; place--) if (to[place] > step) count++;
    return count;
  }

  private makeRoom(at: number): void {
    const larger = new Int32Array(2 * at + 2);
    larger.set(this.notes);
    this.notes = larger;
  }
}
