import { shareDataset } from "../../dataset/dataset";
import { isOver } from "../../training/control";
import type { EpochProgress } from "../../training/course";
import type { Fit, FitJob, FitOptions, Invitation } from "../kind";
import type { Entry } from "./settings";

/** What became of a candidate. Without a fit it has a refusal. */
export interface Outcome extends Entry {
  fit?: Fit;
  seconds: number;
  /** Training was stopped before its turn. */
  isLate?: boolean;
}

const IDLE = { epoch: 0, epochs: 0, records: [], rowsPerSecond: 0, secondsLeft: 0 };

/**
 * Trains each candidate that has a plan, whole on one thread, so that threads cannot change a result.
 * This thread takes them from the first and helpers from the last, but for one that must or had
 * better stay here, where it can read a file or recruit the helpers that are free.
 */
export async function race(entries: Entry[], job: FitJob, options: FitOptions): Promise<Outcome[]> {
  const { control, deadline, overflow, onProgress, threads } = options;
  const outcomes = entries.map((entry): Outcome => ({ ...entry, seconds: 0 }));
  const waiting = outcomes.filter(({ plan }) => plan);
  const staying =
    waiting.find(({ kind }) => (overflow ? kind.readsOverflow : kind.recruits)) ?? waiting[0];
  const dataset = threads?.helpers && waiting.length > 1 ? shareDataset(job.dataset) : job.dataset;
  for (const { algorithm } of waiting) onProgress?.({ ...IDLE, candidate: algorithm });

  let started = 0;
  async function run(
    outcome: Outcome,
    fit: (job: FitJob, onProgress: FitOptions["onProgress"]) => Promise<Fit>,
  ): Promise<void> {
    const { algorithm, plan } = outcome;
    waiting.splice(waiting.indexOf(outcome), 1);
    const began = performance.now();
    let latest: EpochProgress = IDLE;
    const report = (progress: EpochProgress): void =>
      onProgress?.({ ...(latest = progress), candidate: algorithm });
    try {
      outcome.isLate = started++ > 0 && isOver(options);
      if (outcome.isLate) outcome.refusal = "Training was stopped before its turn.";
      else {
        const recipe = { ...job.recipe, ...plan!.settings, algorithm };
        outcome.fit = await fit(
          { ...job, dataset, recipe, isCompared: true },
          onProgress && report,
        );
      }
    } catch (error) {
      outcome.refusal = error;
    }
    outcome.seconds = (performance.now() - began) / 1000;
    report({ ...latest, epochs: latest.epoch, records: [], secondsLeft: 0, isDone: true });
  }

  let free = 0;
  let wanted: Invitation | undefined;
  function lendHelpers(): void {
    for (; wanted && free > 0; free--) {
      void threads!.run({ help: wanted }).catch(() => undefined);
    }
  }

  async function abroad(): Promise<void> {
    for (let next; (next = waiting.findLast((outcome) => outcome !== staying));) {
      await run(next, (job, onProgress) =>
        threads!.run({ fit: { job, control: control.buffer, deadline } }, onProgress),
      );
    }
    free++;
    lendHelpers();
  }

  async function atHome(): Promise<void> {
    while (waiting.length > 0) {
      const [{ kind }] = waiting;
      const recruit = (invitation: Invitation): void => {
        wanted = invitation;
        lendHelpers();
      };
      await run(waiting[0], (job, onProgress) =>
        kind.fit(job, {
          control,
          deadline,
          onProgress,
          ...(kind.readsOverflow && { overflow }),
          ...(threads?.helpers && { recruit }),
        }),
      );
      wanted = undefined;
    }
  }

  await Promise.all([...Array.from({ length: threads?.helpers ?? 0 }, abroad), atHome()]);
  return outcomes;
}
