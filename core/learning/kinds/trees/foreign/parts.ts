// What the readers of other libraries' files have in common.
import { claimName, countTo, ReckonError } from "../../../../base";
import type { ModelInput, ModelOutput, Task } from "../../../model/model";
import type { TreesModel } from "../body";
import { LEAF, type Tree, type TreesBody, type View } from "../nodes";

/** Bounds what a few bytes of a file can make the reader build. */
const MOST_NAMES = 100_000;

export function refuse(reason: string, hint: string): never {
  throw new ReckonError(reason, { hint, code: "unsupported-model" });
}

export function damaged(fault: string): never {
  throw new ReckonError(`The model file is damaged: ${fault}.`, {
    hint: "Use another copy of the file, or save the model again.",
  });
}

export function checkedCount(count: number, what: string): number {
  return Number.isInteger(count) && count >= 1 && count <= MOST_NAMES
    ? count
    : damaged(`its number of ${what} is not from 1 to ${MOST_NAMES}`);
}

export interface ForeignColumn {
  name: string;
  range?: [min: number, max: number];
  /** What its values stood for, from 0 on. */
  categories?: (string | number | boolean)[];
}

export type ForeignNode =
  | { values: number[]; cover: number }
  | {
      input: number;
      reads?: "nonzero";
      cut: number | number[];
      gapsGoLeft: boolean;
      sides: [left: number, right: number];
    };

/** Gathers trees, and the views that they need. */
export class Forest {
  private readonly trees: Tree[] = [];
  private readonly views: View[] = [];
  private readonly places = new Map<string, number>();

  constructor(private readonly columns: ForeignColumn[]) {}

  /** The root is node 0, and at most `size` nodes can be reached from it. */
  add(margin: number | undefined, size: number, nodeAt: (node: number) => ForeignNode): void {
    const tree: Tree = { margin, nodes: [], cuts: [], values: [], covers: [] };
    const seen = new Set<number>();
    const unsound = (): never =>
      damaged(`the parts of tree ${this.trees.length} do not fit together`);
    for (const waiting = [0]; waiting.length > 0;) {
      const id = waiting.pop()!;
      if (seen.has(id) || seen.add(id).size > size) unsound();
      const node = nodeAt(id);
      if ("values" in node) {
        tree.nodes.push(LEAF);
        for (const value of node.values) tree.values.push(value);
        tree.covers.push(node.cover);
        continue;
      }
      const { input, cut, sides } = node;
      const column = this.columns[input] ?? unsound();
      const isList = typeof cut !== "number";
      const reads = isList && !column.categories ? "whole" : node.reads;
      tree.nodes.push(2 * this.featureOf(input, reads) + Number(node.gapsGoLeft));
      tree.cuts.push(isList ? cut : Math.max(-Number.MAX_VALUE, Math.min(cut, Number.MAX_VALUE)));
      waiting.push(sides[1], sides[0]);
    }
    this.trees.push(tree);
  }

  /** The files name neither the target nor its classes, so those are numbered. */
  toModel(task: Task, body: Pick<TreesBody, "start" | "link" | "source">): TreesModel {
    const { trees, views, columns } = this;
    const cuts = this.cutsByInput();
    return {
      format: "reckon-model",
      version: 2,
      algorithm: "trees",
      inputs: columns.map((column, index) => inputOf(column, cuts[index])),
      ...body,
      views,
      trees,
      output: outputOf(task, body.start.length, new Set(columns.map(({ name }) => name))),
    };
  }

  private featureOf(input: number, reads: "whole" | "nonzero" | undefined): number {
    if (!reads) return input;
    const key = `${input} ${reads}`;
    if (!this.places.has(key)) {
      this.places.set(key, this.columns.length + this.views.push({ input, reads }) - 1);
    }
    return this.places.get(key)!;
  }

  /** For each input, ascending. Of a list, only the first counts. */
  private cutsByInput(): Float64Array[] {
    const cutsOf = this.columns.map((): number[] => []);
    for (const { nodes, cuts } of this.trees) {
      const splits = nodes.filter((node) => node !== LEAF);
      splits.forEach((node, at) => {
        const input = this.views[(node >> 1) - cutsOf.length]?.input ?? node >> 1;
        const [cut] = [cuts[at]].flat();
        if (Math.abs(cut) < 1e30) cutsOf[input].push(cut);
      });
    }
    return cutsOf.map((cuts) => Float64Array.from(cuts).sort());
  }
}

const short = (value: number): number =>
  Math.abs(value) < 1e-30 ? 0 : Number(value.toPrecision(5));

/** The middle cut stands in for the median. */
function inputOf({ name, range, categories }: ForeignColumn, cuts: Float64Array): ModelInput {
  const common = { name, flagged: true, isForeign: true };
  if (!categories) {
    const median = short(cuts.at(cuts.length >> 1) ?? range?.[0] ?? 0);
    const [min, max] = range ?? [median, median];
    const [low = 0, high = 0] = [cuts.at(0), cuts.at(-1)];
    const margin = (high - low) / 10 || 1;
    const span: [number, number] = [short(low - margin), short(high + margin)];
    return {
      ...common,
      type: "number",
      center: median,
      scale: 1,
      median,
      min,
      max,
      ...(!range && { span }),
    };
  }
  return {
    ...common,
    type: "category",
    preparation: { mergeCase: false, ...(categories.includes("NA") && { keepNa: true }) },
    numeric: categories.length > 0 && categories.every((category) => typeof category === "number"),
    categories: categories.map(String),
    shares: categories.map(() => 1 / categories.length),
  };
}

function outputOf(task: Task, margins: number, taken: Set<string>): ModelOutput {
  if (task === "classification") {
    const classes = [...countTo(Math.max(2, margins))];
    return { task, target: claimName("target", taken), classes, normalise: "softmax" };
  }
  const names = Array.from(countTo(margins), (at) =>
    claimName(margins === 1 ? "target" : `target_${at}`, taken),
  );
  return task === "regression"
    ? { task, targets: names.map((name) => ({ name, center: 0, scale: 1 })) }
    : { task, labels: names, threshold: [...names.map(() => 0), 0.5] };
}

/** How an objective's margins become its predictions. */
export type Objective = [task: Task, link?: "exp" | "logistic"];

/** `table` lists objectives' names, apart by spaces. */
export function objectiveIn(table: Record<string, Objective>, name: string): Objective {
  return (
    Object.entries(table).find(([names]) => names.split(" ").includes(name))?.[1] ??
    refuse(
      `Reckon cannot match the predictions of the objective "${name}".`,
      "Train the model with another objective.",
    )
  );
}
