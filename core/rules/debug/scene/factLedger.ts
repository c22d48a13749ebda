import type { Struct } from "../../runtime/values";
import type { Journal } from "../journal/journal";
import { ASSERT, RETRACT } from "../journal/kinds";
import { countUpTo } from "../journal/stepIndex";

/** The stays of one class's facts in working memory, in order of assertion. */
interface Stays {
  facts: Struct[];
  from: number[];
  to: number[];
}

/** Which facts were in working memory at any step. A fact's id is its place in first assertion. */
export class FactLedger {
  private readonly stays: Stays[];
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

  /** A class's facts at a step, oldest first, with the steps that asserted them. */
  at(step: number, classIndex: number): { facts: Struct[]; steps: number[] } {
    const stays = this.stays[classIndex];
    const [facts, steps]: [Struct[], number[]] = [[], []];
    const count = countUpTo(stays.from, step);
    for (let place = 0; place < count; place++) {
      if (stays.to[place] <= step) continue;
      facts.push(stays.facts[place]);
      steps.push(stays.from[place]);
    }
    return { facts, steps };
  }

  /** Every fact at a step, oldest first. */
  allAt(step: number): Struct[] {
    const classes = this.stays.map((_, index) => this.at(step, index));
    const facts = classes.flatMap((each) => each.facts);
    const steps = classes.flatMap((each) => each.steps);
    const order = steps.map((_, place) => place).sort((a, b) => steps[a] - steps[b]);
    return order.map((place) => facts[place]);
  }

  private makeRoom(at: number): void {
    const larger = new Int32Array(2 * at + 2);
    larger.set(this.notes);
    this.notes = larger;
  }
}
