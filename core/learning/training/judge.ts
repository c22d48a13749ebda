import { countOf, notice, type Notice, ReckonError } from "../../base";
import { findColumn, type Table } from "../../data";
import { answeredRows, type Dataset, outputCount } from "../dataset/dataset";
import { fitOutput } from "../dataset/fitInputs";
import { datasetFor, GapTally, valueColumns } from "../dataset/modelData";
import { withBaseline } from "../evaluation/baseline";
import type { Evaluation } from "../evaluation/evaluation";
import { type Breakdown, breakDown, type Findings, findingsOf } from "../evaluation/findings";
import { evaluateModel } from "../model/answers";
import type { Model } from "../model/model";
import { sortBySeen } from "../model/seenRows";
import { arrange, type SplitReport } from "./arrangement";
import type { Plan } from "./plan";
import { withoutTarget } from "./planNotices";

/** What a report says of the rows that judged a model. If there were none, each field is null. */
export type Verdict = { [Field in keyof Findings]: Findings[Field] | null } & {
  evaluation: Evaluation | null;
  /** One for each column that was asked for. */
  breakdown: Breakdown[];
};

/** `table` has the rows of `evaluation`, and the columns `by`. */
export function verdictOn(
  evaluation: Evaluation | undefined,
  table: Table,
  by: readonly string[] = [],
): Verdict {
  if (!evaluation) {
    const figures = { metrics: null, baseline: null, intervals: null, worseThanBaseline: null };
    return { ...figures, reliability: null, breakdown: [], evaluation: null };
  }
  const breakdown = by.map((name) => breakDown(evaluation, findColumn(table, name)));
  return { ...findingsOf(evaluation), breakdown, evaluation };
}

/** A further table, seen as the training table is. */
export function alike({
  inputs,
  dataset,
  training,
  derivedTargets,
}: Plan): (table: Table) => Dataset {
  const output = fitOutput(dataset, training);
  return (table) => datasetFor({ inputs, output, derivedTargets }, table);
}

export function testDataset(plan: Plan, test: Table): Dataset {
  const dataset = alike(plan)(test);
  if (answeredRows(dataset).length === 0)
    throw new ReckonError("The test table has no row with a target.", { file: test.source?.file });
  const name = plan.arrangement.group?.name;
  const group = test.columns.some((column) => column.name === name) ? name : undefined;
  const split = plan.dataset.times ? "ordered" : "random";
  return arrange(test, dataset, { group, split, keepsInputs: true }).dataset;
}

interface Assessment {
  evaluation?: Evaluation;
  notices: Notice[];
}

/** Judges a model that was trained by `plan`, on the test if there is one. */
export async function assess(model: Model, plan: Plan, tested?: Dataset): Promise<Assessment> {
  if (tested) {
    const { evaluation, notices } = await assessOnNewRows(model, tested, plan);
    return { evaluation, notices: [...notices, ...unseenClasses(plan, tested)] };
  }
  const { dataset, held } = plan;
  if (held.length === 0) return { notices: [] };
  return {
    evaluation: withBaseline(await evaluateModel(model, dataset, held), dataset, plan),
    notices: [],
  };
}

/** Without a `plan`, the baseline knows the answers of the rows that it is judged on. */
async function assessOnNewRows(model: Model, dataset: Dataset, plan?: Plan): Promise<Assessment> {
  const { goal, truth, columns } = dataset;
  const answered = answeredRows(dataset);
  const { unseen, finding } = sortBySeen(model, valueColumns(model.inputs, columns), answered);
  const leftOut = truth.length / goal.names.length - answered.length;
  const outcome =
    unseen.length > 0
      ? `so it is judged on ${countOf(unseen.length, "other row")}`
      : "so none is left to judge it on";
  const notices = [
    ...new GapTally(model.inputs).add(columns).notices,
    ...withoutTarget(leftOut, plan && "Left out of the test"),
    ...(finding
      ? [notice("seen-rows", `${finding}${plan ? " of the test" : ""}, ${outcome}.`)]
      : []),
  ];
  if (unseen.length === 0) return { notices };
  const evaluation = await evaluateModel(model, dataset, unseen);
  return {
    evaluation: withBaseline(evaluation, dataset, plan ?? { dataset, training: unseen }),
    notices,
  };
}

function unseenClasses(plan: Plan, { goal }: Dataset): Notice[] {
  const known = outputCount(plan.dataset.goal);
  const novel = goal.task === "classification" ? goal.classes.slice(known, known + 5) : [];
  return novel.map((name) =>
    notice(
      "unseen-class",
      `The test's class "${name}" is not in training, so it is never predicted.`,
    ),
  );
}

/** Judges a model on those rows of a table that it has not learnt from. */
export async function judgeModel(
  model: Model,
  table: Table,
  by?: readonly string[],
): Promise<Verdict & { split: SplitReport; notices: Notice[] }> {
  const plain = datasetFor(model, table);
  if (answeredRows(plain).length === 0) {
    throw new ReckonError("There is no row with a target to judge on.", {
      file: table.source?.file,
    });
  }
  const { dataset, split } = arrange(table, plain, { keepsInputs: true });
  const { evaluation, notices } = await assessOnNewRows(model, dataset);
  return { ...verdictOn(evaluation, table, by), split, notices };
}
