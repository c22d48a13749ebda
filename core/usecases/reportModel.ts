import { ReckonError } from "../base/errors";
import { fileName } from "../base/names";
import { type Notice, notice } from "../base/notices";
import { countOf } from "../base/words";
import type { Table } from "../data/table";
import { type Judgement, modelPage } from "../export/report/modelPage";
import { answeredRows } from "../learning/dataset/dataset";
import { datasetFor, GapTally } from "../learning/dataset/modelData";
import { evaluateBaseline, type Evaluation } from "../learning/evaluation/evaluation";
import { metricsOf } from "../learning/evaluation/metrics";
import { evaluateModel } from "../learning/model/answers";
import type { Model } from "../learning/model/model";
import { serialiseModel } from "../learning/model/modelFile";
import { withoutTarget } from "../learning/training/planNotices";
import { describeJudging, formatTime, type TrainingRecord } from "../learning/wording/runs";

export interface ModelReportRequest {
  name: string;
  model: Model;
  /** The text of the file that it came from, for its hash. */
  file?: string;
  /** A project keeps how a model was trained and judged. A model file does not. */
  run?: TrainingRecord;
  evaluation?: Evaluation | null;
  /** Rows with the right answers, to judge it on instead. */
  table?: Table;
}

const UNJUDGED = "It comes without a record of its training, and was judged on no rows here.";
const EDITED =
  "Weights were changed by hand afterwards. The figures are those of the model as it was trained.";

/** A model as one HTML page that needs no other file and runs no script. */
export async function reportModel(
  request: ModelReportRequest,
): Promise<{ page: string; notices: Notice[] }> {
  const { model, file = serialiseModel(model), run, evaluation, table } = request;
  const judgement = table
    ? await judgeOn(table, model)
    : run
      ? judgementInTraining(run, evaluation)
      : { story: UNJUDGED, notices: [] };
  return { page: modelPage({ ...request, file }, judgement), notices: judgement.notices };
}

function judgementInTraining(run: TrainingRecord, evaluation?: Evaluation | null): Judgement {
  const { trainingRows, metrics, baseline, notices } = run.report;
  return {
    story: `Trained on ${countOf(trainingRows, "row")} of ${run.data.name}, ${formatTime(run.endedAt)}. ${describeJudging(run)}`,
    metrics,
    baseline,
    evaluation,
    notices: [...(run.edited ? [notice("weights-edited", EDITED)] : []), ...notices],
  };
}

async function judgeOn(table: Table, model: Model): Promise<Judgement> {
  const file = table.source?.file;
  const dataset = datasetFor(model, table);
  const rows = answeredRows(dataset);
  if (rows.length === 0)
    throw new ReckonError("There is no row with a target to judge on.", { file });
  const evaluation = await evaluateModel(model, dataset, rows);
  return {
    story: `Judged on ${countOf(rows.length, "row")} of ${fileName(file ?? "a table")}, beside a baseline that ignores the inputs. Any rows that it was trained on make it look better than it is.`,
    metrics: metricsOf(evaluation),
    baseline: metricsOf(evaluateBaseline({ dataset, rows }, dataset, rows, model.output)),
    evaluation,
    notices: [
      ...new GapTally(model.inputs).add(dataset.columns).notices,
      ...withoutTarget(table.rowCount - rows.length),
    ],
  };
}
