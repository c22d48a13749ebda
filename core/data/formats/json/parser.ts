import { ReckonError } from "../../../base";
import { LIMITS, pastLimit } from "../../read/limits";
import { isCode } from "../../values/numbers";

/** Objects are Maps, which keep the order of names such as "2020". */
export type Json = number | string | boolean | null | Json[] | Map<string, Json>;

export interface JsonItem {
  value: Json;
  line: number;
  /** An element of a list that is the whole file, not a value on its own. */
  isElement: boolean;
}

const MOST_DEPTH = 200;
const UNWRAP = "Save the rows as a list of objects, or one on each line.";
const NEEDS_MORE = new Error("The text so far ends inside a value.");
const SPACE = /(?:\s+|\/\/[^\n\r]*|\/\*[^]*?(?:\*\/|$)|```[a-z]*){0,1000}/y;
const SCALAR = /[-+.\w]+/y;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const WORDS = new Map<string, Json>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["NaN", null],
  ["Infinity", "Infinity"],
  ["-Infinity", "-Infinity"],
]);

/**
 * Reads JSON or JSON Lines item by item as text arrives. `JSON.parse` would round long whole
 * numbers, reorder names, need the whole file at once, and give no lines. Comments, closing commas
 * and NaN are tolerated.
 */
export class JsonParser {
  private text = "";
  private at = 0;
  private line = 1;
  private counted = 0;
  private place: "start" | "list" | "afterElement" | "afterList" | "values" = "start";
  private isLast = false;
  private waitFor = 0;
  private nested = 0;

  /** The items that `more` completes. */
  push(more: string, isLast = false): JsonItem[] {
    this.lineAt(this.at);
    this.text = this.text.slice(this.at) + more;
    this.at = 0;
    this.counted = 0;
    this.isLast = isLast;
    const items: JsonItem[] = [];
    if (this.text.length < this.waitFor && !isLast) return items;
    for (;;) {
      const start = this.at;
      try {
        if (!this.step(items)) return items;
      } catch (error) {
        if (error !== NEEDS_MORE) throw error;
        this.at = start;
        const waiting = this.text.length - start;
        if (waiting > LIMITS.rowBytes) {
          const line = this.lineAt(start + Math.max(0, this.text.slice(start).search(/\S/)));
          throw pastLimit("rowBytes", "for one JSON object", UNWRAP, line);
        }
        this.waitFor = Math.min(2 * waiting, LIMITS.rowBytes + 1); // keeps the time linear for a long value
        return items;
      }
    }
  }

  /** False at the end of the file. */
  private step(items: JsonItem[]): boolean {
    const next = this.peek();
    const isInList = this.place === "list" || this.place === "afterElement";
    if (next === "" && !isInList) return false;
    if (isInList && next === "]") this.advanceTo("afterList");
    else if (this.place === "afterElement") {
      if (next !== ",") throw this.fault('"," or "]"');
      this.advanceTo("list");
    } else if (
      next === "[" &&
      (this.place === "afterList" || (this.place === "start" && this.opensRows()))
    ) {
      this.advanceTo("list");
    } else if (next === "," && this.place === "values") this.advanceTo("values");
    else {
      const start = this.at;
      this.nested = 0;
      const value = this.readValue(0);
      items.push({ value, line: this.lineAt(start), isElement: isInList });
      this.place = isInList ? "afterElement" : "values";
    }
    return true;
  }

  private advanceTo(place: typeof this.place): void {
    this.at++;
    this.place = place;
  }

  private opensRows(): boolean {
    const opening = this.at++;
    const first = this.peek();
    this.at = opening;
    return "{[]".includes(first);
  }

  /** The next character that is no space or comment, or "" at the end of the file. */
  private peek(): string {
    const code = this.text.charCodeAt(this.at);
    if (code <= 32 || code === 47 || code === 96 || code > 126) {
      SPACE.lastIndex = this.at;
      SPACE.test(this.text);
      this.at = SPACE.lastIndex;
    }
    // A few characters to spare keep the start of a comment in one piece.
    if (this.at + 8 > this.text.length && !this.isLast) throw NEEDS_MORE;
    return this.text.charAt(this.at);
  }

  private readValue(depth: number): Json {
    const next = this.peek();
    if (next === '"') return this.readString();
    if (next !== "{" && next !== "[") return this.readScalar();
    if (depth > MOST_DEPTH) throw this.error(`The JSON is nested more than ${MOST_DEPTH} deep.`);
    if (this.nested++ > LIMITS.nested)
      throw pastLimit("nested", "objects and lists within one", UNWRAP, this.lineAt(this.at));
    const [closing, members] = next === "{" ? ["}", new Map<string, Json>()] : ["]", [] as Json[]];
    for (this.at++; this.peek() !== closing;) {
      if (members instanceof Map) this.readMember(members, depth);
      else members.push(this.readValue(depth + 1));
      if (this.peek() === ",") this.at++;
      else if (this.peek() !== closing) throw this.fault(`"," or "${closing}"`);
    }
    this.at++;
    return members;
  }

  private readMember(members: Map<string, Json>, depth: number): void {
    if (this.peek() !== '"') throw this.fault("a name in double quotes");
    const name = this.readString();
    if (this.peek() !== ":") throw this.fault('":"');
    if (members.has(name))
      throw this.error(`The name ${JSON.stringify(name)} occurs twice in one object.`);
    this.at++;
    members.set(name, this.readValue(depth + 1));
  }

  private readString(): string {
    const { text } = this;
    let end = this.at + 1;
    let isPlain = true;
    for (let code; (code = text.charCodeAt(end)) !== 34; end++) {
      if (end >= text.length)
        throw this.isLast ? this.error("A quote is never closed.") : NEEDS_MORE;
      if (code === 92 || code < 32) isPlain = false;
      if (code === 92) end++;
    }
    try {
      const value = isPlain
        ? text.slice(this.at + 1, end)
        : (JSON.parse(text.slice(this.at, end + 1)) as string);
      this.at = end + 1;
      return value;
    } catch {
      throw this.error("A string has a line break, a tab or a backslash that is not escaped.");
    }
  }

  private readScalar(): Json {
    SCALAR.lastIndex = this.at;
    const word = SCALAR.exec(this.text)?.[0] ?? "";
    if (this.at + word.length >= this.text.length && !this.isLast) throw NEEDS_MORE;
    const isNumber = NUMBER.test(word);
    if (!isNumber && !WORDS.has(word)) throw this.fault("a value");
    this.at += word.length;
    if (!isNumber) return WORDS.get(word) ?? null;
    const value = Number(word);
    // No writer of doubles gives more than 17 digits in a plain fraction, so these were meant.
    if (word.length > 18 && /^-?[0.]*[1-9](?:\.?\d){17,}$/.test(word)) return word;
    return Math.abs(value) >= 2 ** 53 && (isCode(word) || !Number.isFinite(value)) ? word : value;
  }

  private lineAt(position: number): number {
    for (; this.counted < position; this.counted++) {
      const code = this.text.charCodeAt(this.counted);
      if (code === 10 || (code === 13 && this.text.charCodeAt(this.counted + 1) !== 10))
        this.line++;
    }
    return this.line;
  }

  private fault(expected: string): ReckonError {
    const found = this.text.slice(this.at, this.at + 20).split(/[\r\n]/)[0];
    const what = found === "" ? "the file ends" : `there is ${JSON.stringify(found)}`;
    return this.error(`This is not valid JSON: ${what} where ${expected} should be.`);
  }

  private error(reason: string): ReckonError {
    return new ReckonError(reason, {
      line: this.lineAt(this.at),
      hint: "Correct the file, or export it again.",
    });
  }
}
