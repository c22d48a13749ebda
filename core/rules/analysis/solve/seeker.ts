// Puts one goal to the solver: first as if nothing were rounded, to find an example, and then with
// only what is sure, to prove that there is none. Each false example teaches it something.
import { DAY } from "../../../data";
import {
  anyOf,
  between,
  type EstimatedCall,
  implication,
  negation,
  nextDouble,
  numeral,
  type Scalar,
  type SmtTerm,
  type SmtWriter,
} from "../../../formula";
import type { Checked, Checker } from "./checker";
import { type Goal, type Row, withValue } from "./goal";
import { type Node, opOf, sortOf } from "./graph";
import { accepts, boundsOf, landmarksOf, READABLE_DATES, textsAround } from "./inputs";
import { nudge } from "./polish";

/** A node in SMT. */
export interface Printed {
  term: SmtTerm;
  estimates: EstimatedCall[];
}

/** What all the goals of a prover share. */
export interface Workshop {
  smt: SmtWriter;
  checker: Checker;
  printed: Map<Node, Printed>;
  /** The texts that a model tells apart, by the node that it is given. */
  vocabularies: ReadonlyMap<Node, readonly string[]>;
}

export type Sought = Row | "impossible" | undefined;

const ROUNDS = { ideal: 8, sound: 24 };
const MOST_TEXTS = 400;

export class Seeker {
  private readonly smt: SmtWriter;
  private readonly estimated: Node[];
  private readonly lessons = new Set<string>();
  /** What a good example has besides known inputs. Each is given up if it must be. */
  private readonly niceties = new Set<string>();
  private readonly isHard: boolean;

  /** `start` has a value for every input. `deadline` is as `performance.now` counts. */
  constructor(
    private readonly goal: Goal,
    private readonly start: Row,
    private readonly workshop: Workshop,
    private readonly deadline: number,
  ) {
    const { smt, printed } = workshop;
    this.smt = smt;
    for (const node of goal.nodes) {
      if (printed.has(node)) continue;
      const { id, input, called, constant, args } = node;
      const estimates: EstimatedCall[] = [];
      const given = args.map((arg) => this.termOf(arg));
      const term = called
        ? smt.apply(called, given, estimates)
        : input
          ? smt.variable(String(id), sortOf(node.type), boundsOf(input))
          : smt.constant(constant!, sortOf(node.type));
      printed.set(node, { term, estimates });
    }
    this.estimated = goal.nodes.filter((node) => printed.get(node)!.estimates.length > 0);
    this.isHard = this.estimated.some((node) =>
      printed.get(node)!.estimates.some(({ term }) => term.estimate!.isHard),
    );
    for (const input of goal.inputs.filter(({ type }) => type === "date")) {
      const { value } = this.termOf(input);
      this.prefer(`(= (mod ${value} ${DAY}) 0)`);
      this.prefer(between(value, ...READABLE_DATES));
    }
    this.learnTexts();
  }

  termOf(node: Node): SmtTerm {
    return this.workshop.printed.get(node)!.term;
  }

  /** A row on which the goal holds, and roughly the `constraints`, which are Bools. */
  async seek(constraints: string[] = []): Promise<Sought> {
    const isExact = this.estimated.length === 0;
    for (const mode of isExact ? (["sound"] as const) : (["ideal", "sound"] as const)) {
      // The first way may take half of the time.
      const end = mode === "ideal" ? (performance.now() + this.deadline) / 2 : this.deadline;
      const hard = mode === "ideal" ? "hardIdeal" : "hardSound";
      for (let round = 0; round < ROUNDS[mode] && performance.now() < end; round++) {
        const facts = round > 0 && this.isHard ? ([mode, hard] as const) : ([mode] as const);
        const checked = await this.checkNicely([...facts], constraints, end);
        if (checked.kind === "unsat" && mode === "sound") return "impossible";
        if (checked.kind !== "sat") break;
        const row = this.rowOf(checked.values);
        const isAccepted = this.goal.inputs.every((node) => accepts(node.input!, row.get(node)!));
        const found = isAccepted && nudge(this.goal, row, () => performance.now() > this.deadline);
        if (found) return found;
        if (!this.learn(row, mode) && (round > 0 || !this.isHard)) break;
      }
    }
    return undefined;
  }

  /** Keeps as many niceties and known inputs as it readily can. */
  private async checkNicely(
    facts: Parameters<Checker["check"]>[0]["facts"],
    constraints: string[],
    end: number,
  ): Promise<Checked> {
    const terms = this.goal.inputs.map((input) => this.termOf(input));
    const wanted = terms.flatMap(({ known, value }) => [known, this.nameOf(value)]);
    const assertions = [
      this.smt.is(this.termOf(this.goal.root), 1),
      ...constraints,
      ...this.lessons,
    ];
    const check = async (assumptions: string[]): Promise<Checked> => {
      const seconds = (end - performance.now()) / 1000;
      if (seconds <= 0) return { kind: "unknown" };
      return this.workshop.checker.check({ assertions, facts, assumptions, wanted, seconds });
    };
    const areKnown = this.goal.inputs
      .filter((input) => !Number.isNaN(this.start.get(input)))
      .map((input) => this.termOf(input).known);
    const niceties = facts.includes("ideal") || this.estimated.length === 0 ? this.niceties : [];
    let kept = [...niceties, ...areKnown];
    let plain: Checked | undefined;
    for (;;) {
      const checked = await check(kept);
      if (checked.kind === "unknown") return plain ?? checked;
      if (checked.kind === "sat" || checked.core.length === 0) return checked;
      plain ??= await check([]);
      if (plain.kind !== "sat") return plain;
      const { core } = checked;
      const dropped = core.find((name) => this.niceties.has(name)) ?? core[0];
      kept = kept.filter((name) => name !== dropped);
      if (kept.length === 0) return plain;
    }
  }

  private nameOf(value: string): string {
    return this.smt.symbols.name("Bool", value);
  }

  private prefer(truth: string): void {
    if (truth !== "true" && truth !== "false") this.niceties.add(this.nameOf(truth));
  }

  /** `values` are whether each input is known, and its value. */
  private rowOf(values: number[]): Row {
    const row = new Map(this.start);
    const others = new Map<number, string>();
    const textOf = (code: number): string => {
      if (!others.has(code)) {
        const taken = new Set([...this.smt.texts, ...others.values()]);
        let text = "other";
        for (let count = 2; taken.has(text); count++) text = `other ${count}`;
        others.set(code, this.smt.texts[code] ?? text);
      }
      return others.get(code)!;
    };
    this.goal.inputs.forEach((input, at) => {
      const [isKnown, value] = [values[2 * at], values[2 * at + 1]];
      const finite = Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE));
      row.set(input, !isKnown ? NaN : input.type === "text" ? textOf(value) : finite);
    });
    return row;
  }

  /** Whether the row, which is no example, taught anything new. */
  private learn(row: Row, mode: "ideal" | "sound"): boolean {
    const before = this.lessons.size + this.niceties.size;
    this.goal.holds(row);
    this.learnValues(this.estimated);
    if (mode === "ideal") this.avoidEdges();
    for (const input of this.goal.inputs) {
      const [value, { value: name }] = [row.get(input), this.termOf(input)];
      if (input.input!.type !== "double" || !(Math.abs(Number(value)) < 1e300)) continue;
      // No Double lies between neighbours.
      for (const below of [nextDouble(Number(value), -1), Number(value)]) {
        const [low, high] = [below, nextDouble(below)].map(numeral);
        if (mode === "sound") this.lessons.add(`(or (<= ${name} ${low}) (>= ${name} ${high}))`);
      }
    }
    return this.lessons.size + this.niceties.size > before;
  }

  /** From the row that was last tried. */
  private learnValues(nodes: readonly Node[]): void {
    for (const node of nodes) {
      for (const estimate of this.workshop.printed.get(node)!.estimates) {
        const point = estimate.args.map(
          ({ constant }, at) => constant ?? this.goal.valueOf(node.args[at]),
        );
        this.lessons.add(this.smt.lesson(estimate, point));
      }
    }
  }

  /** The solver likes values on the very edge of a test, where rounding decides it. */
  private avoidEdges(): void {
    for (const node of this.goal.nodes) {
      if (!/^([lg][te]|ne|eq)$/.test(opOf(node)) || node.args[0].type === "text") continue;
      const [x, y] = node.args.map((arg) => Number(this.goal.valueOf(arg)));
      const [left, right] = node.args.map((arg) => this.smt.asNumber(this.termOf(arg)));
      const size = Math.max(Math.abs(x), 1e-3);
      if (!(Math.abs(x - y) <= 1e-9 * size) || (left.isWhole && right.isWhole)) continue;
      const margin = Number(`1e${Math.floor(Math.log10(size)) - 6}`);
      this.prefer(negation(between(`(- ${left.value} ${right.value})`, -margin, margin)));
    }
  }

  /** The solver knows nothing of what is in a text, so it is given likely ones to choose from. */
  private learnTexts(): void {
    const { goal, start } = this;
    const free = goal.inputs.filter(({ input }) => input!.type === "string" && !input!.domain);
    if (free.length === 0 || this.estimated.length === 0) return;
    const landmarks = landmarksOf(goal.nodes);
    for (const input of free) {
      const reached = new Set([input]);
      for (const node of goal.nodes) {
        const isFed = node.type !== "flag" || this.estimated.includes(node);
        if (isFed && node.args.some((arg) => reached.has(arg))) reached.add(node);
      }
      const readers = this.estimated.filter((node) =>
        node.args.some((arg) => arg.type === "text" && reached.has(arg)),
      );
      if (readers.length === 0) continue;
      const known = [...reached].flatMap((node) => this.workshop.vocabularies.get(node) ?? []);
      const all: Scalar[] = [start.get(input)!, ...known, ...textsAround(landmarks.get(input)!)];
      const texts = [...new Set(all)].slice(0, MOST_TEXTS);
      for (const text of texts) {
        if (performance.now() > this.deadline) return;
        goal.holds(withValue(start, input, text));
        this.learnValues(readers);
      }
      const term = this.termOf(input);
      this.prefer(implication(term.known, anyOf(texts.map((text) => this.smt.is(term, text)))));
    }
  }
}
