import { Random } from "../../../../core/base";
import type { Probe } from "../../../../core/rules/runtime/probe";

/** Raise it for a longer search. */
export const ROUNDS = Number(process.env.ROUNDS ?? 1);
/** With a probe, engines try every rule in turn. */
export const PROBE = new Proxy({} as Probe, { get: () => (_: unknown, result: unknown) => result });
const WORDS = ["a", "b", "c", "d", "12"];
const DAYS = ["2024-01-01", "2024-02-01", "2024-03-01"];

export class Draw extends Random {
  of<Item>(...items: Item[]): Item {
    return items[this.below(items.length)];
  }

  some<Item>(most: number, make: (at: number) => Item, least = 1): Item[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, at) => make(at));
  }

  rows() {
    const blanks = this.of(0, 0.05, 0.3);
    const maybe = (value: unknown) => (this.next() < blanks ? null : value);
    const row = () => ({
      n: maybe(this.below(24) - 2),
      x: maybe(this.of(-0, 0.25, this.below(40) / 4 - 1)),
      d: maybe(this.of("0.1", "0.2", "0.3", "0.20000000000000000001", "0.2500000000000000000001")),
      word: maybe(this.of(...WORDS, "", "bb", "z")),
      on: maybe(this.of("true", "false", "Yes")),
      day: maybe(this.of(...DAYS, "2024-02-15")),
    });
    return Array.from({ length: 70 }, row);
  }

  bound(column: string): string {
    if (column === "n") return String(this.below(20));
    if (column === "x") return String(this.below(16) / 2);
    if (column === "d") return this.of("0.1", "0.2", "0.3");
    return column === "day" ? this.of(...DAYS) : `"${this.of(...WORDS)}"`;
  }

  cell(column: string, isPlain: boolean): string {
    if (this.next() < 0.35) return "-";
    if (column === "on") return this.of("true", "false");
    if (!isPlain && this.next() < 0.1)
      return column === "n" ? this.of("> x", "< 12 / n", "null", "twice(3)") : "null";
    const bound = () => this.bound(column);
    const test = () =>
      this.of(
        bound(),
        bound(),
        `${this.of("<", "<=", ">", ">=")} ${bound()}`,
        column === "word"
          ? bound()
          : `${this.of("[", "(")}${bound()}..${bound()}${this.of("]", ")")}`,
      );
    return (this.next() < 0.15 ? "not " : "") + this.some(3, test).join(", ");
  }

  test(isPlain: boolean, more: string[] = []): string {
    const column = this.of("n", "n", "x", "d", "word");
    const compare = () =>
      `${column} ${this.of("==", "==", "!=", "<", ">=", ">")} ${this.bound(column)}`;
    const odd = ["n > x", "12 / n > 1", "x == null", "twice(n) > 9", "(on or n < 4)", "abs(x) < 3"];
    if (!isPlain && this.next() < 0.06) return this.of(...odd);
    return this.of(
      compare(),
      compare(),
      `!(${compare()} or ${compare()})`,
      this.of("on", "!on", "3 < n"),
      ...more,
    );
  }
}
