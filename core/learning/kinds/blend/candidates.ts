import { messageOf, sum } from "../../../base";
import { ONE_STEP } from "../../training/course";
import { heldAnswers, rowLosses } from "../../training/heldLoss";
import { shapeOf } from "../../training/shape";
import type { Candidate, Fit, FitJob, FitOptions, ModelKind } from "../kind";
import { type Outcome, race } from "./race";
import { entriesOf } from "./settings";
import { mix, weightsFor } from "./weights";

export interface BlendBody {
  /** The outputs are the sum of each part's weight times the mean of its bodies' outputs. */
  parts: { algorithm: string; weight: number; bodies: object[] }[];
}

type Finisher = Outcome & { fit: Fit };

/** Trains the candidates on the same splits, and keeps the best or a blend. */
export async function fitCandidates(
  kinds: ModelKind[],
  job: FitJob,
  options: FitOptions,
): Promise<Fit<BlendBody>> {
  const rowsFor = ({ readsOverflow }: ModelKind): number =>
    job.rows.length + (readsOverflow ? (options.overflow?.rowCount ?? 0) : 0);
  const entries = entriesOf(
    kinds,
    (kind) => shapeOf(job.dataset, job.inputs, rowsFor(kind)),
    job.recipe,
  );
  const outcomes = await race(entries, job, options);
  const finishers = outcomes.filter((outcome): outcome is Finisher => outcome.fit !== undefined);
  if (finishers.length === 0) throw outcomes.findLast(({ plan }) => plan)!.refusal;

  const { output } = finishers[0].fit;
  const answers = heldAnswers(job, output);
  const lossOf = ({ fit }: Outcome): number | null => {
    const total = fit?.heldOutputs ? sum(rowLosses(answers, fit.heldOutputs)) : NaN;
    return Number.isFinite(total) ? total / answers.counts.length : null;
  };
  const judged = finishers.filter((outcome) => lossOf(outcome) !== null);
  const held = judged.map(({ fit }) => fit.heldOutputs!);
  const areMeans = judged.map(({ fit }) => Boolean(fit.peers?.length));
  const weights = judged.length > 0 ? weightsFor(answers, held, areMeans) : [1];
  const kept = (judged.length > 0 ? judged : finishers.slice(-1))
    .map((outcome, at) => ({ ...outcome, weight: weights[at] }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);

  const candidates = outcomes.map((outcome): Candidate => {
    const { kind, algorithm, plan, fit, seconds, refusal } = outcome;
    return {
      algorithm,
      kind: kind.title,
      validationLoss: lossOf(outcome),
      weight: kept.find((each) => each.kind === kind)?.weight ?? 0,
      seconds,
      ...(fit
        ? { structure: fit.details?.structure ?? plan!.structure, trainingRows: rowsFor(kind) }
        : { skipped: messageOf(refusal) }),
    };
  });
  const charted = kept.find(({ fit }) => fit.course?.history.length) ?? kept[0];
  const wasStopped = outcomes.some(
    ({ fit, isLate }) => isLate || fit?.course?.ending === "stopped",
  );
  const course = {
    ...ONE_STEP,
    ...charted.fit.course,
    ...(wasStopped && { ending: "stopped" as const }),
  };
  const trainingRows = Math.max(...kept.map(({ kind }) => rowsFor(kind)));
  const details = {
    candidates,
    trainingRows,
    step: charted.kind.step,
    historyOf: charted.algorithm,
  };
  if (kept.length === 1) {
    const [{ kind, algorithm, plan, fit }] = kept;
    const own = { kind: kind.title, structure: plan!.structure, ...plan!.details, ...fit.details };
    return { ...(fit as Fit<BlendBody>), algorithm, course, details: { ...own, ...details } };
  }
  const parts = kept.map(({ algorithm, weight, fit }) => ({
    algorithm,
    weight,
    bodies: [fit.body, ...(fit.peers ?? [])],
  }));
  const structure = kept.map(({ algorithm }) => algorithm).join(" + ");
  const heldOutputs = mix(held, weights);
  const blendLoss = sum(rowLosses(answers, heldOutputs)) / answers.counts.length;
  return {
    body: { parts },
    output,
    heldOutputs,
    course,
    details: { ...details, kind: "Blend", structure, blendLoss },
  };
}
