// Answers wishes about one flattened ruleset: by trying every row where they are few, else by SMT.
import { type Scalar, SmtWriter } from "../../../formula";
import { scalarFor, shown } from "../flatten/evaluate";
import type { Flat, FlatStep } from "../flatten/flat";
import { Checker } from "./checker";
import { Goal, type Row } from "./goal";
import { Graph, type Node } from "./graph";
import { accepts, boundsOf, landmarksOf, usualValue } from "./inputs";
import { leastChange } from "./leastChange";
import { ModelNodes, type SolverModel } from "./models";
import { changedIn, distance, polish, type Units } from "./polish";
import type { Example, Prover, Solver, SolverSession, Verdict, Wish } from "./prover";
import { Seeker, type Sought, type Workshop } from "./seeker";

export interface ProverOptions {
  solver: Solver;
  models?: ReadonlyMap<string, SolverModel>;
  signal?: AbortSignal;
  /** With up to so many rows in all, each is tried and the solver is not asked. */
  mostTried?: number;
}

export async function openProver(
  flat: Pick<Flat, "inputs" | "steps">,
  options: ProverOptions,
): Promise<Prover> {
  return new GraphProver(flat, await options.solver.open(options.signal), options);
}

class GraphProver implements Prover {
  private readonly graph = new Graph();
  private readonly models: ModelNodes;
  private readonly inputs: Node[];
  private readonly columns: Map<string, Node>;
  private readonly usual: Row;
  private readonly workshop: Workshop;
  private queue: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  constructor(
    { inputs, steps }: Pick<Flat, "inputs" | "steps">,
    private readonly session: SolverSession,
    private readonly options: ProverOptions,
  ) {
    this.models = new ModelNodes(this.graph, options.models);
    this.inputs = inputs.map((input) => this.graph.input(input));
    const given = new Map(this.inputs.map((node) => [node.input!.name, node]));
    this.columns = new Map([...given, ...this.read(steps, given)]);
    const landmarks = landmarksOf(this.graph.all());
    this.usual = new Map(
      this.inputs.map((node) => [node, usualValue(node.input!, landmarks.get(node))]),
    );
    const smt = new SmtWriter();
    const checker = new Checker(session, smt.symbols);
    this.workshop = { smt, checker, printed: new Map(), vocabularies: this.models.vocabularies };
  }

  satisfy(wish: Wish): Promise<Verdict> {
    const verdict = this.queue.then(() => this.answer(wish));
    this.queue = verdict.catch(() => undefined);
    return verdict;
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.session.close();
  }

  private read(steps: readonly FlatStep[], earlier: Map<string, Node>): Map<string, Node> {
    const nodes = new Map<string, Node>();
    const column = (name: string): Node | undefined => nodes.get(name) ?? earlier.get(name);
    for (const step of steps) {
      const node =
        "formula" in step
          ? this.graph.formula(step.formula, column)
          : this.models.nodeOf(step, (formula) => this.graph.formula(formula, column));
      nodes.set(step.name, node);
    }
    return nodes;
  }

  /** The inputs that an example names. */
  private valuesIn(example: Example = {}): Map<Node, Scalar> {
    const named = this.inputs.filter(({ input }) => Object.hasOwn(example, input!.name));
    return new Map(named.map((node) => [node, scalarFor(node.input!, example[node.input!.name])]));
  }

  private goalOf({ goal, steps = [], except = [] }: Wish, fixed: Row): Goal {
    const { graph } = this;
    const added = this.read(steps, this.columns);
    const root = graph.formula(goal, (name) => added.get(name) ?? this.columns.get(name));
    const areOther = except.map((example) => {
      const areSame = [...this.valuesIn(example)].map(([input, value]) =>
        graph.operation("isIn", input, graph.constant(value, input.type)),
      );
      return graph.operation("not", graph.operation("and", graph.operation("true"), ...areSame));
    });
    return new Goal(graph.given(graph.operation("and", root, ...areOther), fixed));
  }

  private async answer(wish: Wish): Promise<Verdict> {
    this.options.signal?.throwIfAborted();
    if (this.isClosed) return { kind: "undecided" };
    let deadline = performance.now() + wish.seconds * 1000;
    const fixed = this.valuesIn(wish.fixed);
    const isAccepted = ([{ input }, value]: [Node, Scalar]): boolean =>
      input!.type === "date" || accepts(input!, value);
    if (![...fixed].every(isAccepted)) return { kind: "impossible" };
    const start = new Map([
      ...this.usual,
      ...[...this.valuesIn(wish.near)].filter(isAccepted),
      ...fixed,
    ]);
    const goal = this.goalOf(wish, fixed);
    const { least } = wish;
    const units: Units = ({ input }) => {
      const unit = least && Object.hasOwn(least, input!.name) ? least[input!.name] : 1;
      return unit > 0 && unit < Infinity ? unit : 1;
    };
    const candidate = (row: Row, isLeast: boolean): Verdict => {
      const entries = [...row].map(([{ input, type }, value]) => [input!.name, shown(value, type)]);
      const inputs = Object.fromEntries(entries) as Example;
      return { kind: "candidate", inputs, ...(least && { isLeast }) };
    };
    if (goal.holds(start)) return candidate(start, true);

    const rowCount = goal.inputs.reduce((count, input) => count * choicesOf(input).count, 1);
    const tryAll = (): Verdict => {
      const row = bestOfAll(goal, start, least && units, deadline);
      if (typeof row !== "object") return { kind: row ?? "undecided" };
      return candidate(least ? row : polish(goal, row, start), true);
    };
    const { mostTried = 200_000 / goal.nodes.length } = this.options;
    if (rowCount <= Math.max(mostTried, 1)) return tryAll();

    // The solver's start is no part of a wish's time.
    deadline -= performance.now();
    await this.workshop.checker.start();
    deadline += performance.now();
    const mayTryAll = rowCount <= 100 * mostTried;
    const end = mayTryAll ? (performance.now() + deadline) / 2 : deadline;
    const seeker = new Seeker(goal, start, this.workshop, end);
    const found = await seeker.seek();
    if (found === undefined) return mayTryAll ? tryAll() : { kind: "undecided" };
    if (found === "impossible") return { kind: found };
    if (!least) return candidate(polish(goal, found, start), false);
    const { smt } = this.workshop;
    const { row, isLeast } = await leastChange({ goal, seeker, smt }, found, start, units);
    return candidate(row, isLeast);
  }
}

/** With unknown, which comes last. */
function choicesOf({ input }: Node): { count: number; values: readonly Scalar[] } {
  const { values } = boundsOf(input!);
  return { count: values ? values.length + 1 : Infinity, values: [...(values ?? []), NaN] };
}

/** The example with the fewest inputs made unknown, then the fewest changed, then the nearest. */
function bestOfAll(goal: Goal, start: Row, units: Units | undefined, deadline: number): Sought {
  const choices = goal.inputs.map((input) => choicesOf(input).values);
  const places = choices.map(() => 0);
  const row = new Map(start);
  let best: { row: Row; costs: number[] } | undefined;
  for (let turned = 0; turned >= 0;) {
    if (performance.now() > deadline && goal.inputs.length > 0) return undefined;
    goal.inputs.forEach((input, at) => row.set(input, choices[at][places[at]]));
    if (goal.holds(row)) {
      const changed = changedIn(goal, row, start);
      const lost = changed.filter((input) => Number.isNaN(row.get(input))).length;
      if (lost === 0 && !units) return row;
      const costs = [lost, changed.length, units ? distance(goal, row, start, units) : 0];
      const gain = costs.map((cost, at) => (best?.costs[at] ?? Infinity) - cost).find(Boolean);
      if (gain !== undefined && gain > 0) best = { row: new Map(row), costs };
    }
    for (turned = places.length - 1; turned >= 0; turned--) {
      places[turned] = (places[turned] + 1) % choices[turned].length;
      if (places[turned] > 0) break;
    }
  }
  return best?.row ?? "impossible";
}
