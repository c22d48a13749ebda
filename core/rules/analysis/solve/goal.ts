import type { Scalar } from "../../../formula";
import { type Node, partsOf } from "./graph";

/** A value for each input. */
export type Row = ReadonlyMap<Node, Scalar>;

export const withValue = (row: Row, input: Node, value: Scalar): Row =>
  new Map(row).set(input, value);

/** A flag that is tried on row after row. Only what a change of inputs reaches is computed again. */
export class Goal {
  readonly nodes: Node[];
  /** Those that it depends on. */
  readonly inputs: Node[];
  private readonly places = new Map<Node, number>();
  private readonly values: Scalar[];
  private readonly args: number[][];
  private readonly users: number[][];
  private readonly isStale: Uint8Array;

  constructor(readonly root: Node) {
    const nodes = (this.nodes = partsOf(root));
    this.inputs = nodes.filter(({ input }) => input);
    nodes.forEach((node, at) => this.places.set(node, at));
    this.values = nodes.map(({ constant }) => constant ?? NaN);
    this.args = nodes.map(({ args }) => args.map((arg) => this.places.get(arg)!));
    this.users = nodes.map(() => []);
    this.args.forEach((args, at) => args.forEach((arg) => this.users[arg].push(at)));
    this.isStale = Uint8Array.from(nodes, ({ called }) => (called ? 1 : 0));
  }

  holds(row: Row): boolean {
    const { nodes, values, isStale } = this;
    for (const input of this.inputs) this.set(this.places.get(input)!, row.get(input)!);
    for (let at = isStale.indexOf(1); at >= 0; at = isStale.indexOf(1, at)) {
      isStale[at] = 0;
      this.set(at, nodes[at].called!.compute(this.args[at].map((arg) => values[arg])));
    }
    return values[nodes.length - 1] === 1;
  }

  /** On the row that was last tried. */
  valueOf(node: Node): Scalar {
    return this.values[this.places.get(node)!];
  }

  private set(at: number, value: Scalar): void {
    if (Object.is(this.values[at], value)) return;
    this.values[at] = value;
    for (const user of this.users[at]) this.isStale[user] = 1;
  }
}
