import { scoreRows } from "../evaluation/scorer";
import { type BatchWork, helpWithBatches } from "../kinds/network/kernels/batchThreads";
import type { ModelOutput } from "../model/model";
import { TrainingControl } from "./control";
import { type Fit, fit, type FitJob } from "../kinds/network/training/fit";
import { Pacer } from "./pacer";

/** A training whose model is needed only for its scores on `held`. Plain data. */
export interface TrialTask extends FitJob {
  held: Int32Array;
  control: SharedArrayBuffer;
  deadline?: number;
}

export interface Trial extends Omit<Fit, "model"> {
  output: ModelOutput;
  scores: Float64Array;
}

export type ThreadTask = { batches: BatchWork } | { trial: TrialTask };

/** The host's other threads. */
export interface Threads {
  /** How many there are, besides the calling one. */
  helpers: number;
  /** Calls `runThreadTask` on a free thread. */
  run(task: ThreadTask): Promise<Trial | undefined>;
}

export async function runThreadTask(task: ThreadTask): Promise<Trial | undefined> {
  if ("trial" in task) return runTrial(task.trial);
  helpWithBatches(task.batches);
  return undefined;
}

async function runTrial(task: TrialTask): Promise<Trial> {
  const control = new TrainingControl(task.control);
  const { model, ...course } = await fit(task, { control, deadline: task.deadline });
  const scores = await scoreRows(model, task.dataset.columns, task.held, new Pacer());
  return { ...course, output: model.output, scores };
}

/** Sets every helper to work on batches. One that fails to start is not missed. */
export function recruiter(threads?: Threads): ((batches: BatchWork) => void) | undefined {
  if (!threads?.helpers) return undefined;
  return (batches) => {
    for (let helper = 0; helper < threads.helpers; helper++) {
      threads.run({ batches }).catch(() => undefined);
    }
  };
}

export interface TrialPlan {
  /** The next trial, or undefined when there are no more. */
  next(): { task: TrialTask; done(trial: Trial): void; failed?(error: unknown): void } | undefined;
  /** What this thread does before it takes trials too. */
  first?: () => Promise<void>;
}

/** Runs trials on every thread until there are none. A failure that no trial handles ends it, once all have stopped. */
export async function runTrials(plan: TrialPlan, threads?: Threads): Promise<void> {
  const failures: unknown[] = [];
  const work = async (run: Threads["run"], first?: TrialPlan["first"]): Promise<void> => {
    try {
      await first?.();
      for (let next; failures.length === 0 && (next = plan.next());) {
        const trial = await run({ trial: next.task }).catch(next.failed);
        if (trial) next.done(trial);
        await new Pacer().breathe(); // short trials in a row would shut out the other threads' answers
      }
    } catch (error) {
      failures.push(error);
    }
  };
  const helpers = threads
    ? Array.from({ length: threads.helpers }, () => work((task) => threads.run(task)))
    : [];
  await Promise.all([...helpers, work(runThreadTask, plan.first)]);
  if (failures.length > 0) throw failures[0];
}
