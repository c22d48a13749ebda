// Finds a row that meets a goal, or proves that there is none. One inquiry serves many goals.
import { countOf, notice, type Notice, ReckonError } from "../../base";
import type { Example, Flat, Obstacle, Prover, Solver, Wish } from "../../rules";
import { mergeSteps, sideBySide } from "../../rules";
import type { RunRequest } from "../runRules";
import { and, columnOfInput, type Goal, isKnown } from "./goals";
import { hiddenCause } from "./hiddenCause";
import { axesOf, drawRows, sampleRows } from "./inputSpace";
import type { Axis } from "./search/axes";
import { distance, sizeOfChange } from "./search/distance";
import { Search } from "./search/search";
import { likeARealRow, shrink, smallChange, smallestOf, tame } from "./search/shrink";
import type { Trial, Version } from "./version";

/** `rows` are real rows, near which examples stay. */
export interface QuestionRequest extends RunRequest {
  /** The time limit. */
  seconds?: number;
}

export interface QuestionControl {
  /** Without one, only to try every row is a proof. */
  solver?: Solver;
  signal?: AbortSignal;
  onProgress?(text: string): void;
  /** Asks the solver before any search, for goals that a search would seldom meet. */
  solverFirst?: boolean;
}

export interface SeekOptions {
  seconds?: number;
  /** These inputs keep these values, as those that the request sets do. */
  fixed?: Example;
  /** The example is like this row, and otherwise like the nearest real one. */
  near?: Example;
  /** Seeks the least change of `near` in these inputs alone. */
  change?: readonly string[];
  /** The inquiry's own, with fewer values to try. */
  axes?: readonly Axis[];
}

export type Outcome =
  /** `trials` are the runs that confirmed it. */
  | { kind: "found"; inputs: Example; trials: Trial[]; isLeast?: boolean }
  | { kind: "impossible" }
  | { kind: "notFound" };

/** An example that has yet to be tidied and confirmed. */
type Lead = { inputs: Example; isLeast?: boolean } | "impossible" | undefined;

const DEFAULT_SECONDS = 10;
/** So many runs cost less than to start the solver. */
const QUICK_RUNS = 2_000;
const QUICK_SECONDS = 1;
/** A search that has found nothing in so many runs ends before its time. */
const MOST_RUNS = 400_000;
const MOST_CANDIDATES = 4;
/** To make an example plausible may take this long after the limit. */
const TIDYING_SECONDS = 3;

export class Inquiry {
  readonly axes: Axis[];
  /** A plausible row, with what the request sets. */
  readonly typical: Example;
  readonly seconds: number;
  private readonly set: Example;
  private readonly rows: Example[];
  private lowered: { flats?: Flat[] } | undefined;
  private prover: Promise<Prover> | undefined;
  /** The first error, while no run has ended without one. */
  private onlyError: Notice | null | undefined;

  constructor(
    private readonly versions: readonly Version[],
    private readonly request: QuestionRequest,
    private readonly control: QuestionControl = {},
  ) {
    this.seconds = request.seconds ?? DEFAULT_SECONDS;
    if (typeof this.seconds !== "number" || !(this.seconds > 0 && this.seconds < Infinity))
      throw new ReckonError("The time limit must be a number of seconds above 0.");
    const { set = {}, rows } = request;
    this.set = Object.fromEntries(
      versions.flatMap((version) =>
        version.inputs
          .filter(({ name }) => Object.hasOwn(set, name))
          .map((input) => [input.name, version.read(input, set[input.name])]),
      ),
    );
    const sample = rows ? sampleRows(versions, rows) : [];
    this.axes = axesOf(versions, request, sample, this.set);
    const typical = Object.fromEntries(this.axes.map((axis) => [axis.name, axis.typical]));
    this.typical = { ...typical, ...this.set };
    const gaps = (row: Example): number =>
      Object.values(row).filter((cell) => cell === null).length;
    this.rows = sample
      .map((row) => ({ row: { ...typical, ...row, ...this.set }, gaps: gaps(row) }))
      .sort((a, b) => a.gaps - b.gaps)
      .map(({ row }) => row);
  }

  /** Rows of the data, the most complete first, with what the request sets. */
  realRows(): readonly Example[] {
    return this.rows;
  }

  /** The versions as formulas over the same inputs and steps, if they all have that form. */
  get flats(): Flat[] | undefined {
    if (this.lowered) return this.lowered.flats;
    const flats = this.versions.flatMap(({ flattened }) =>
      "flat" in flattened ? flattened.flat : [],
    );
    const isWhole = flats.length === this.versions.length;
    this.lowered = {
      flats: !isWhole ? undefined : flats[1] ? sideBySide(flats[0], flats[1]) : flats,
    };
    return this.lowered.flats;
  }

  async seek(goal: Goal, options: SeekOptions = {}): Promise<Outcome> {
    const { seconds = this.seconds, change, near, axes = this.axes } = options;
    this.control.signal?.throwIfAborted();
    const fixed = { ...this.set, ...options.fixed };
    const start = { ...this.typical, ...near, ...(change ? options.fixed : fixed) };
    const free = axes.filter(({ name }) =>
      change ? change.includes(name) : !Object.hasOwn(fixed, name),
    );
    const search = new Search(free, this.judgeFor(goal), () => {
      this.control.signal?.throwIfAborted();
      this.control.onProgress?.(`Tried ${countOf(search.runs, "row")}`);
    });
    const lead = change
      ? await this.leastChange(goal, search, start, seconds)
      : await this.anyExample(goal, search, start, seconds, near !== undefined);
    if (typeof lead !== "object") return { kind: lead ?? "notFound" };
    const trials = this.versions.map((version) => version.confirm(lead.inputs));
    return goal.holds(trials) ? { kind: "found", ...lead, trials } : { kind: "notFound" };
  }

  /** Asks the solver alone. It is undecided if there is none, or no formulas. */
  async prove(goal: Goal["formula"], wish: Omit<Wish, "goal">): ReturnType<Prover["satisfy"]> {
    const { solver, signal } = this.control;
    const flats = solver && wish.seconds > 0 ? this.flats : undefined;
    const formula = flats && goal?.(flats);
    if (formula === undefined) return { kind: "undecided" };
    this.control.onProgress?.("Solving");
    this.prover ??= import("./proverFor").then(({ proverFor }) =>
      proverFor(flats![0], this.request.models, { solver: solver!, signal }),
    );
    const prover = await this.prover;
    const start = performance.now();
    const merged =
      flats!.length > 1 &&
      (await mergeSteps(flats![0], formula, {
        prover,
        rows: drawRows(this.axes),
        models: this.versions[0].prepared.host.models,
        seconds: wish.seconds * 0.75,
      }));
    const seconds = wish.seconds - (performance.now() - start) / 1000;
    const verdict = await prover.satisfy({ ...wish, goal: formula, ...merged, seconds });
    signal?.throwIfAborted();
    return verdict;
  }

  /** What stood in the way, for an answer that is not proved. */
  notices(): Notice[] {
    const notices = this.versions.flatMap(({ flattened, given }) => {
      const [first]: Obstacle[] = "flat" in flattened ? [] : flattened.obstacles;
      if (!first) return [];
      const message = `${first.message} So the rules were searched, which proves nothing.`;
      return notice("not-flat", message, { file: given.file, line: first.line });
    });
    const lacksFacts =
      !this.request.facts?.length &&
      this.versions.some(
        ({ ruleset: { classes, locals } }) =>
          classes.length > 0 && locals.some(({ role }) => role === "binding"),
      );
    if (lacksFacts)
      notices.push(notice("no-facts", "No facts were given, and a search makes up only inputs."));
    return [...notices, ...this.failures()];
  }

  /** The error, if every run ended in one. */
  failures(): Notice[] {
    const error = this.onlyError;
    return error ? [{ ...error, message: `Every run failed. ${error.message}` }] : [];
  }

  /** Whether equal inputs always give equal runs. */
  get isRepeatable(): boolean {
    return this.versions.every(({ ruleset, given }) => !hiddenCause(ruleset, given));
  }

  async close(): Promise<void> {
    await (await this.prover?.catch(() => undefined))?.close();
  }

  private judgeFor(goal: Goal): (inputs: Example, attempt?: number) => number {
    return (inputs, attempt) => {
      const trials = this.versions.map((version) => version.run(inputs));
      if (trials.some(({ error }) => !error)) this.onlyError = null;
      else if (this.onlyError === undefined) this.onlyError = trials[0].error;
      if (goal.holds(trials)) return 0;
      return 1 + ((attempt !== undefined && goal.gap?.(trials, attempt)) || 0);
    };
  }

  private async anyExample(
    goal: Goal,
    search: Search,
    start: Example,
    seconds: number,
    isNear: boolean,
  ): Promise<Lead> {
    const rows = isNear ? [] : this.realValues(search.axes, start);
    search.until = seconds / 3;
    const real = await search.firstOf(rows);
    if (real) return { inputs: real };

    const starts = [start, ...rows];
    const tryAll = async (): Promise<Lead> => {
      const inputs = await search.firstOf(search.everyRow(start));
      if (inputs) return { inputs };
      return !search.isOver && this.isRepeatable ? "impossible" : undefined;
    };
    const descend = async (runs: number): Promise<Lead> => {
      const inputs = await search.descend(starts, runs);
      return inputs && { inputs };
    };
    let lead: Lead;
    if (!this.control.solverFirst) {
      search.until = Math.min(seconds / 2, search.seconds + QUICK_SECONDS);
      lead = await (search.size <= QUICK_RUNS ? tryAll() : descend(QUICK_RUNS));
    }
    search.until = seconds;
    lead ??= await this.solve(goal.formula, search, start, (seconds - search.seconds) * 0.7);
    if (search.size > QUICK_RUNS)
      lead ??= await descend(search.size <= MOST_RUNS ? QUICK_RUNS : MOST_RUNS);
    if (search.size <= MOST_RUNS) lead ??= await tryAll();
    if (typeof lead !== "object") return lead;

    search.until = search.seconds + QUICK_SECONDS;
    const found = await tame(search, lead.inputs);
    search.until = search.seconds + TIDYING_SECONDS;
    return { inputs: await likeARealRow(search, found, rows, start) };
  }

  private async leastChange(
    goal: Goal,
    search: Search,
    row: Example,
    seconds: number,
  ): Promise<Lead> {
    const { axes } = search;
    search.until = seconds;
    if (await search.holds(row)) return { inputs: row, isLeast: true };
    const tryAll = async (): Promise<Lead> => {
      const size = (each: Example): number => sizeOfChange(axes, row, each);
      const sized = [...search.everyRow(row)].map((each) => ({ each, size: size(each) }));
      const inputs = await search.firstOf(
        sized.sort((a, b) => a.size - b.size).map(({ each }) => each),
      );
      const isSure = !search.isOver && this.isRepeatable;
      return inputs ? { inputs, isLeast: isSure } : isSure ? "impossible" : undefined;
    };
    const { solverFirst } = this.control;
    if (search.size <= QUICK_RUNS && !solverFirst) return tryAll();

    search.until = seconds / 2;
    const searched = solverFirst ? undefined : await smallChange(search, row);
    search.until = seconds;
    const least = Object.fromEntries(axes.map(({ name, scale }) => [name, scale?.unit ?? 1]));
    const keepingKnown: Goal["formula"] = (flats) => {
      const formula = goal.formula?.(flats);
      const kept = flats[0].inputs.filter(
        ({ name }) => Object.hasOwn(least, name) && row[name] !== null,
      );
      const known = kept.map((input) => isKnown(columnOfInput(input)));
      return formula === undefined ? undefined : and(formula, ...known);
    };
    // With an answer in hand, a better one is not worth a long wait.
    const time = (): number => Math.min((seconds - search.seconds) * 0.7, searched ? 2 : Infinity);
    let solved = await this.solve(keepingKnown, search, row, time(), least);
    if (solved === "impossible" && !searched)
      solved = await this.solve(goal.formula, search, row, time(), least);
    if (solved === "impossible" && !searched) return solved;
    const best = typeof solved === "object" ? solved : undefined;
    if (!best && !searched && search.size <= MOST_RUNS / 4) return tryAll();

    let more = best?.inputs;
    if (!best && !searched) {
      const real = this.realValues(axes, row).filter((each) =>
        axes.every(({ name }) => each[name] !== null),
      );
      more = await search.firstOf(
        real.sort((a, b) => distance(axes, row, a) - distance(axes, row, b)),
      );
      more ??= await search.descend([row], MOST_RUNS, { mayLose: false });
    }
    search.until = search.seconds + TIDYING_SECONDS;
    const inputs = smallestOf(axes, row, [searched, more && (await shrink(search, more, row))]);
    return inputs && { inputs, isLeast: best?.isLeast };
  }

  /** `start`, with these inputs as each real row has them. */
  private realValues(axes: readonly Axis[], start: Example): Example[] {
    const valuesIn = (row: Example): Example =>
      Object.fromEntries(axes.map(({ name }) => [name, row[name]]));
    return axes.length === 0 ? [] : this.rows.map((row) => ({ ...start, ...valuesIn(row) }));
  }

  /** Asks the solver until a run bears out its candidate. */
  private async solve(
    goal: Goal["formula"],
    search: Search,
    near: Example,
    seconds: number,
    least?: Wish["least"],
  ): Promise<Lead> {
    const end = search.seconds + seconds;
    const free = new Set(search.axes.map(({ name }) => name));
    const fixed = Object.fromEntries(Object.entries(near).filter(([name]) => !free.has(name)));
    const except: Example[] = [];
    while (except.length < MOST_CANDIDATES) {
      const verdict = await this.prove(goal, {
        fixed,
        near,
        least,
        except,
        seconds: end - search.seconds,
      });
      if (verdict.kind !== "candidate")
        return verdict.kind === "impossible" ? verdict.kind : undefined;
      const inputs = { ...near, ...verdict.inputs };
      // Run even if the time is up: a later proof rests on each exception.
      if (search.judge(inputs) === 0) return { inputs, isLeast: verdict.isLeast };
      except.push(verdict.inputs);
    }
    return undefined;
  }
}
