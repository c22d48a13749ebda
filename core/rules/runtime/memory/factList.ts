import type { Struct } from "../values";

/** The facts of one class, oldest first. A retracted fact lingers until half the list is stale. */
export class FactList {
  private facts: Struct[] = [];
  /** The id under which each was added: a fact that is asserted again has a later place too. */
  private ids: number[] = [];
  private stale = 0;

  add(fact: Struct): void {
    this.facts.push(fact);
    this.ids.push(fact.$id);
  }

  /** Notes that one of the facts has lost its id. */
  dropOne(): void {
    if (++this.stale < 16 + this.facts.length / 2) return;
    this.facts = this.toArray();
    this.ids = this.facts.map((fact) => fact.$id);
    this.stale = 0;
  }

  toArray(): Struct[] {
    if (this.stale === 0) return this.facts.slice();
    return this.facts.filter((fact, place) => fact.$id === this.ids[place]);
  }
}
