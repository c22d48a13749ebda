import { Random } from "../../base";
import { shareDataset } from "../dataset/dataset";
import { foldsOf } from "../dataset/splits";
import { withBaseline } from "../evaluation/baseline";
import { evaluate, type Evaluation, joinEvaluations } from "../evaluation/evaluation";
import { withCutoff } from "../model/cutoff";
import type { TrainingControl } from "./control";
import type { Plan } from "./plan";
import type { TrainingSettings } from "./settings";
import type { TrialPlan } from "./threads";

/** Hands out one trial for each fold, and pools their answers. */
export class CrossValidation {
  private readonly finished: Evaluation[] = [];
  private started = 0;
  readonly next: TrialPlan["next"];

  constructor(
    plan: Plan,
    settings: TrainingSettings & { folds: number },
    control: TrainingControl,
    onFold: () => void,
  ) {
    const dataset = shareDataset(plan.dataset);
    const random = new Random(settings.seed ?? 1);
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
          const evaluation = evaluate(dataset, held, withCutoff(output, settings), scores);
          this.finished[fold] = withBaseline(evaluation, plan.dataset, { ...plan, training: rows });
          onFold();
        },
      };
    };
  }

  get foldsDone(): number {
    return this.finished.filter(Boolean).length;
  }

  get evaluation(): Evaluation | undefined {
    const parts = this.finished.filter(Boolean);
    return parts.length > 0 ? joinEvaluations(parts) : undefined;
  }
}
