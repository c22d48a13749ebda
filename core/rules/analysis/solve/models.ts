// A model's answers as nodes. The solver knows that equal rows get equal answers, and what range
// they have. Where the model is a modest sum, it knows that too.
import { ReckonError } from "../../../base";
import { formatDate } from "../../../data";
import type { Formula, Scalar, SmtForm, ValueType } from "../../../formula";
import type { FlatModel, ModelStep } from "../flatten/flat";
import type { Graph, Node } from "./graph";

export type SolverModel = FlatModel;

export class ModelNodes {
  /** The texts that a model tells apart, by the node that it is given. */
  readonly vocabularies = new Map<Node, readonly string[]>();

  constructor(
    private readonly graph: Graph,
    private readonly models: ReadonlyMap<string, SolverModel> = new Map(),
  ) {}

  nodeOf(step: ModelStep, read: (formula: Formula) => Node): Node {
    const model = this.models.get(step.model);
    if (!model) throw new ReckonError(`There is no model "${step.model}".`);
    const cells = model.columns.map((column) => read(step.inputs[column]));
    const { score, type } = step;
    return this.ofCells([step.model, score ?? null], type, cells, (row) => {
      const { prediction, scores } = model.predict(row);
      return (score === undefined ? prediction : scores[score]) as Scalar;
    });
  }

  /** A function of a row as a run gives it to a model. */
  private ofCells(
    key: unknown[],
    type: "number" | "text",
    cells: Node[],
    answer: (row: unknown[]) => Scalar,
    smt: SmtForm = () => ({ sure: "true" }),
  ): Node {
    const types = cells.map((cell) => cell.type);
    const compute = (values: readonly Scalar[]): Scalar => {
      try {
        const result = answer(values.map((value, at) => cellOf(value, types[at])));
        return typeof result === "string" || Number.isFinite(result) ? result : NaN;
      } catch (error) {
        if (error instanceof ReckonError) return NaN;
        throw error;
      }
    };
    const name = `model ${JSON.stringify([key, types])}`;
    return this.graph.call({ name, type, seesUnknown: true, compute, smt }, type, cells);
  }
}

function cellOf(value: Scalar, type: ValueType): unknown {
  if (Number.isNaN(value)) return null;
  return type === "flag" ? value === 1 : type === "date" ? formatDate(Number(value)) : value;
}
