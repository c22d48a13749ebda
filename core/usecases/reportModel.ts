import { countOf, fileName, notice, type Notice, ReckonError } from "../base";
import type { Table } from "../data";
import { type Judgement, modelPage } from "../export";
import type { Evaluation, Model, Run } from "../learning";
import {
  describeBaseline,
  describeJudging,
  formatTime,
  judgeModel,
  serialiseModel,
} from "../learning";

export interface ModelReportRequest {
  name: string;
  model: Model;
  /** The text of the file that it came from, for its hash. */
  file?: string;
  /** A project keeps all of how a model was trained and judged. A model file has the outline. */
  run?: Run;
  evaluation?: Evaluation | null;
  /** Rows with the right answers, to judge it on instead. */
  table?: Table;
  /** Columns of `table` to break the figures down by. */
  by?: string[];
}

const UNJUDGED = "It comes without a record of its training, and was judged on no rows here.";
const EDITED =
  "Weights were changed by hand afterwards. The figures are those of the model as it was trained.";

/** A model as one HTML page that needs no other file and runs no script. */
export async function reportModel(
  request: ModelReportRequest,
): Promise<{ page: string; notices: Notice[] }> {
  const { model, file = serialiseModel(model), run, evaluation, table } = request;
  if (request.by && !table) {
    throw new ReckonError("There are no figures to break down.", {
      remedies: [{ text: "Give rows with the right answers.", options: { data: null } }],
    });
  }
  const judgement = table
    ? await judgeOn(table, model, request.by)
    : run
      ? judgementInTraining(run, evaluation)
      : judgementOnRecord(model);
  return { page: modelPage({ ...request, file }, judgement), notices: judgement.notices };
}

const JUDGED_ON = {
  holdout: "on rows that were held out",
  folds: "by cross-validation",
  test: "on a table of its own",
  none: "on no rows",
};

function judgementOnRecord({ training }: Model): Judgement {
  if (!training) return { story: UNJUDGED, notices: [] };
  const { data, judgedOn, edited } = training;
  const rows = `${data.isSample ? "a sample" : "a table"} of ${countOf(data.rows, "row")}`;
  const since = edited ? " Weights were changed by hand afterwards, so it has no figures." : "";
  return {
    story: `By its file's record, it was trained on ${rows}, and judged ${JUDGED_ON[judgedOn]}.${since}`,
    recorded: training,
    notices: [],
  };
}

function judgementInTraining(run: Run, evaluation?: Evaluation | null): Judgement {
  const { trainingRows, notices } = run.report;
  return {
    ...run.report,
    story: `Trained on ${countOf(trainingRows, "row")} of ${run.data.name}, ${formatTime(run.endedAt)}. ${describeJudging(run)}`,
    evaluation,
    notices: [...(run.edited ? [notice("weights-edited", EDITED)] : []), ...notices],
  };
}

async function judgeOn(table: Table, model: Model, by?: string[]): Promise<Judgement> {
  const { split, ...verdict } = await judgeModel(model, table, by);
  if (!verdict.evaluation) return { ...verdict, story: "It was judged on no rows here." };
  const rows = countOf(verdict.evaluation.rows.length, "row");
  const caution = model.seen
    ? ""
    : " Any rows that it was trained on make it look better than it is.";
  const story = `Judged on ${rows} of ${fileName(table.source?.file ?? "a table")}, ${describeBaseline(split)}.${caution}`;
  return { ...verdict, story };
}
