// A model's answers as nodes. The solver knows that equal rows get equal answers, and what range
// they have. Where the model is a modest sum, it knows that too, and otherwise it learns bounds.
import { ReckonError } from "../../../base";
import type {
  Formula,
  ModelOutline,
  Scalar,
  SmtForm,
  SmtFunction,
  ValueType,
} from "../../../formula";
import { shown } from "../flatten/evaluate";
import type { FlatModel, ModelStep } from "../flatten/flat";
import type { Graph, Node } from "./graph";
import { boundsAround } from "./modelBounds";
import { answerForm } from "./modelForms";

export interface SolverModel extends FlatModel {
  outline?: ModelOutline;
}

/** A model that refuses any cell of a type refuses this one. */
const SAMPLES: Partial<Record<ValueType, Scalar>> = { text: "any words", flag: 1, date: 0 };

export class ModelNodes {
  /** The texts that a model tells apart, by the node that it is given. */
  readonly vocabularies = new Map<Node, readonly string[]>();

  constructor(
    private readonly graph: Graph,
    private readonly models: ReadonlyMap<string, SolverModel> = new Map(),
  ) {}

  nodeOf({ model: name, inputs, score, type }: ModelStep, read: (formula: Formula) => Node): Node {
    const model = this.models.get(name);
    if (!model) throw new ReckonError(`There is no model "${name}".`);
    const { columns, outline } = model;
    const cells = columns.map((column) => read(inputs[column]));
    const values = (outline?.inputs ?? []).flatMap((input, at) => {
      const own = input.columns.map((column) => cells[columns.indexOf(column)]);
      const { categories } = input;
      if (categories)
        this.vocabularies.set(own[0], [...(this.vocabularies.get(own[0]) ?? []), ...categories]);
      return outline!.sums || outline!.bounds ? this.valueOf([name, at], input, own) : [];
    });
    const called = functionOf([name, score ?? null], type, cells, (row) => {
      const { prediction, scores } = model.predict(row);
      return (score === undefined ? prediction : scores[score]) as Scalar;
    });
    const samples = cells.map((cell) => cell.constant ?? SAMPLES[cell.type] ?? 0.5);
    const sure = String(!Number.isNaN(called.compute(samples)));
    const smt: SmtForm = (writer, ...args) => {
      if (!outline) return { sure };
      const given = args.slice(cells.length);
      const form = answerForm(writer, outline, score, given);
      if (form.ideal ?? form.curve ?? form.facts) return { sure, ...form };
      // A Decimal between two Doubles rounds to one between them, so it can stand for its own value.
      const exact = given.map((value, at) => {
        const { isCell, columns: own } = outline.inputs[at];
        const cell = columns.indexOf(own[0]);
        return isCell && cells[cell].type === "decimal" && value.constant === undefined
          ? args[cell]
          : value;
      });
      return { sure, ...form, around: boundsAround(writer, outline, score, exact) };
    };
    return this.graph.call({ ...called, smt }, type, [...cells, ...values]);
  }

  /** What the body of a model is given for one input. */
  private valueOf(key: unknown[], input: ModelOutline["inputs"][number], cells: Node[]): Node {
    const { isCell, categories } = input;
    if (isCell && cells[0].type === "number") return cells[0];
    if (isCell && cells[0].type === "decimal")
      return this.graph.operation("decimalNumber", cells[0]);
    const called = functionOf(key, "number", cells, (row) => input.read(row));
    const smt: SmtForm = () => categories && { low: 0, high: categories.length - 1, isWhole: true };
    return this.graph.call({ ...called, partial: true, smt }, "number", cells);
  }
}

/** A function of cells as a run gives them to a model. It ignores further arguments. */
function functionOf(
  key: unknown[],
  type: "number" | "text",
  cells: Node[],
  answer: (row: unknown[]) => Scalar,
): SmtFunction {
  const types = cells.map((cell) => cell.type);
  const compute = (values: readonly Scalar[]): Scalar => {
    try {
      const result = answer(
        types.map((each, at) => shown(values[at], each === "decimal" ? "text" : each)),
      );
      return typeof result === "string" || Number.isFinite(result) ? result : NaN;
    } catch (error) {
      if (error instanceof ReckonError) return NaN;
      throw error;
    }
  };
  return { name: `model ${JSON.stringify([key, types])}`, type, seesUnknown: true, compute };
}
