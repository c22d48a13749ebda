import { notice, type Notice, ReckonError } from "../../base";
import type { Table } from "../../data";
import { answeredRows, type Dataset, outputCount } from "../dataset/dataset";
import { fitOutput } from "../dataset/fitInputs";
import { datasetFor, GapTally } from "../dataset/modelData";
import { evaluateBaseline, type Evaluation } from "../evaluation/evaluation";
import { evaluateModel } from "../model/answers";
import type { Model } from "../model/model";
import type { Plan } from "./plan";
import { withoutTarget } from "./planNotices";

/** A model's answers for rows that it was not trained on, and the baseline's. */
export interface Assessment {
  evaluation: Evaluation;
  baseline: Evaluation;
}

/** A further table, seen as the training table is. */
export function alike({ inputs, dataset, training }: Plan): (table: Table) => Dataset {
  const output = fitOutput(dataset, training);
  return (table) => datasetFor({ inputs, output }, table);
}

export function testDataset(plan: Plan, test: Table): Dataset {
  const dataset = alike(plan)(test);
  if (answeredRows(dataset).length > 0) return dataset;
  throw new ReckonError("The test table has no row with a target.", { file: test.source?.file });
}

export async function assess(
  model: Model,
  plan: Plan,
  tested: Dataset | undefined,
): Promise<Assessment | undefined> {
  const dataset = tested ?? plan.dataset;
  const rows = tested ? answeredRows(tested) : plan.held;
  if (rows.length === 0) return undefined;
  const training = { dataset: plan.dataset, rows: plan.training };
  return {
    evaluation: await evaluateModel(model, dataset, rows),
    baseline: evaluateBaseline(training, dataset, rows, model.output),
  };
}

export function testNotices(plan: Plan, tested: Dataset): Notice[] {
  const { goal, truth, columns } = tested;
  const leftOut = truth.length / goal.names.length - answeredRows(tested).length;
  const known = outputCount(plan.dataset.goal);
  const novel = goal.task === "classification" ? goal.classes.slice(known, known + 5) : [];
  return [
    ...new GapTally(plan.inputs).add(columns).notices,
    ...withoutTarget(leftOut, "Left out of the test"),
    ...novel.map((name) =>
      notice(
        "unseen-class",
        `The test's class "${name}" is not in training, so it is never predicted.`,
      ),
    ),
  ];
}

/** Judges a model on other rows, beside a baseline that knows only their commonest or mean answer. */
export async function judgeModel(
  model: Model,
  table: Table,
): Promise<Assessment & { notices: Notice[] }> {
  const dataset = datasetFor(model, table);
  const rows = answeredRows(dataset);
  if (rows.length === 0) {
    throw new ReckonError("There is no row with a target to judge on.", {
      file: table.source?.file,
    });
  }
  return {
    evaluation: await evaluateModel(model, dataset, rows),
    baseline: evaluateBaseline({ dataset, rows }, dataset, rows, model.output),
    notices: [
      ...new GapTally(model.inputs).add(dataset.columns).notices,
      ...withoutTarget(table.rowCount - rows.length),
    ],
  };
}
