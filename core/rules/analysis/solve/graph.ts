// Formulas as one graph, in which equal computations are one node and constants are worked out.
import { ReckonError } from "../../../base";
import {
  type Call,
  exactFunctionOf,
  type Formula,
  operationOf,
  type Scalar,
  SMT_FORMS,
  type SmtFunction,
  typeOf,
  type ValueType,
} from "../../../formula";
import type { FlatInput } from "../flatten/flat";
import { COLUMN_TYPES } from "../flatten/graph";

/** It is a constant, an input, or a function of earlier nodes. */
export interface Node {
  id: number;
  type: ValueType;
  args: Node[];
  constant?: Scalar;
  input?: FlatInput;
  called?: SmtFunction;
}

export const sortOf = (type: ValueType): SmtFunction["type"] =>
  type === "flag" || type === "text" ? type : "number";

export class Graph {
  private readonly nodes = new Map<string, Node>();
  private readonly functions = new Map<string, SmtFunction>();

  /** Each after its arguments. */
  all(): Node[] {
    return [...this.nodes.values()];
  }

  constant(constant: Scalar, type: ValueType): Node {
    return this.add(`${type} ${typeof constant} ${constant}`, { type, args: [], constant });
  }

  input(input: FlatInput): Node {
    return this.add(`input ${input.name}`, { type: COLUMN_TYPES[input.type], args: [], input });
  }

  formula(formula: Formula, column: (name: string) => Node | undefined): Node {
    if (typeof formula === "number") return this.constant(formula, "number");
    if ("text" in formula) return this.constant(formula.text, "text");
    if ("unknown" in formula) return this.constant(NaN, formula.unknown);
    if ("op" in formula) {
      const args = formula.args.map((arg) => this.formula(arg, column));
      return this.operation(formula.op, ...args);
    }
    const node = column(formula.column);
    if (!node) throw new ReckonError(`There is no input or step "${formula.column}".`);
    return node;
  }

  operation(op: Call["op"], ...args: Node[]): Node {
    const { takes, seesUnknown, partial } = operationOf({ op });
    const call: Call = { op, args: args.map(({ type }) => ({ unknown: type })) };
    const type = typeOf(call);
    // Only where an operation takes any type does it matter which.
    const name = takes.includes("T") ? `${op} ${args[takes.indexOf("T")].type}` : op;
    let called = this.functions.get(name);
    if (!called) {
      const compute = exactFunctionOf(call);
      called = {
        name,
        type: sortOf(type),
        takes,
        smt: SMT_FORMS[op],
        seesUnknown,
        partial,
        compute,
      };
      this.functions.set(name, called);
    }
    return this.call(called, type, args);
  }

  call(called: SmtFunction, type: ValueType, args: Node[]): Node {
    if (args.every(({ constant }) => constant !== undefined))
      return this.constant(called.compute(args.map(({ constant }) => constant!)), type);
    if (!called.seesUnknown && args.some(({ constant }) => Number.isNaN(constant)))
      return this.constant(NaN, type);
    const op = opOf({ called });
    const [{ constant: first }] = args;
    if (op === "if" && first !== undefined)
      return first === 1 ? args[1] : first === 0 ? args[2] : this.constant(NaN, type);
    if (op === "coalesce" && first !== undefined) return Number.isNaN(first) ? args[1] : args[0];
    if (op === "isIn" && args.includes(args[0], 1)) return this.constant(1, type);
    if (op === "and" || op === "or") {
      const decisive = op === "and" ? 0 : 1;
      if (args.some(({ constant }) => constant === decisive)) return this.constant(decisive, type);
      args = [...new Set(args)].filter(({ constant }) => constant !== 1 - decisive);
      if (args.length === 1) return args[0];
    }
    if (COMMUTATIVE.test(op)) args = [...args].sort((one, other) => one.id - other.id);
    return this.add(`${called.name}(${args.map(({ id }) => id).join()})`, { type, args, called });
  }

  /** The same computation, with constants for some of its inputs. */
  given(root: Node, values: ReadonlyMap<Node, Scalar>): Node {
    if (values.size === 0) return root;
    const made = new Map<Node, Node>();
    for (const node of partsOf(root)) {
      const value = values.get(node);
      const args = node.args.map((arg) => made.get(arg) ?? arg);
      if (value !== undefined) made.set(node, this.constant(value, node.type));
      else if (args.some((arg, at) => arg !== node.args[at]))
        made.set(node, this.call(node.called!, node.type, args));
    }
    return made.get(root) ?? root;
  }

  private add(key: string, node: Omit<Node, "id">): Node {
    let added = this.nodes.get(key);
    if (!added) {
      const { type, args, constant, input, called } = node;
      this.nodes.set(key, (added = { id: this.nodes.size, type, args, constant, input, called }));
    }
    return added;
  }
}

const COMMUTATIVE = /^(eq|ne|min|max|(add|multiply)(Integers|Decimals)?)$/;

export const opOf = ({ called }: Pick<Node, "called">): string => called?.name.split(" ")[0] ?? "";

/** A node and all that it rests on, each after its arguments. */
export function partsOf(root: Node): Node[] {
  const found = new Set([root]);
  for (const { args } of found) for (const arg of args) found.add(arg);
  return [...found].sort((one, other) => one.id - other.id);
}
