import { Random } from "../../base";
import { shareDataset } from "../dataset/dataset";
import { foldsOf } from "../dataset/splits";
import { evaluate, evaluateBaseline, joinEvaluations } from "../evaluation/evaluation";
import { withCutoff } from "../model/cutoff";
import type { TrainingControl } from "./control";
import type { Assessment } from "./judge";
import type { Plan } from "./plan";
import type { TrainingSettings } from "./settings";
import type { TrialPlan } from "./threads";

/** Hands out one trial for each fold, and pools their answers. */
export class CrossValidation {
  private readonly finished: Assessment[] = [];
  private started = 0;
  readonly next: TrialPlan["next"];

  constructor(
    plan: Plan,
    settings: TrainingSettings & { folds: number },
    control: TrainingControl,
    onFold: () => void,
  ) {
    const dataset = shareDataset(plan.dataset);
    const random = settings.split === "ordered" ? undefined : new Random(settings.seed ?? 1);
    const splitOf = foldsOf(dataset, plan.training, settings.folds, random);
    this.next = () => {
      if (this.started === settings.folds || control.isStopped) return undefined;
      const fold = this.started++;
      const { training: rows, held } = splitOf(fold);
      return {
        task: {
          dataset,
          rows,
          held,
          recipe: plan.decide(rows.length).recipe,
          control: control.buffer,
        },
        done: ({ output, scores, ending }) => {
          if (ending === "stopped") return;
          this.finished[fold] = {
            evaluation: evaluate(dataset, held, withCutoff(output, settings), scores),
            baseline: evaluateBaseline({ dataset, rows }, dataset, held, output),
          };
          onFold();
        },
      };
    };
  }

  get foldsDone(): number {
    return this.finished.filter(Boolean).length;
  }

  get assessment(): Assessment | undefined {
    const parts = this.finished.filter(Boolean);
    if (parts.length === 0) return undefined;
    return {
      evaluation: joinEvaluations(parts.map(({ evaluation }) => evaluation)),
      baseline: joinEvaluations(parts.map(({ baseline }) => baseline)),
    };
  }
}
