import { clamp, sum } from "../../../../base";
import { classSizes } from "../../../dataset/dataset";
import type { Restraint } from "./learner";
import type { NetworkJob } from "./fit";

const WARM_EPOCHS = 4;
const AVERAGED_SHARE = 0.25;
/** The decay that Adam does not scale, for 1,000 rows of which nothing is explained. */
const SHRINK = 0.3;
/** Penalties on an embedding, against the loss of all rows: see `Step`. */
const FADE = 2;
const ROW_PENALTY = 3;
/** A smaller table is held back no harder than one of this many rows, or it would learn nothing. */
const FEWEST_ROWS = 100;

/** How hard training pushes, and how hard it holds back, as it goes on. */
export interface Regimen {
  /** The share of the rate to use after so many epochs, which need not be whole. */
  shareOfRate(epochs: number): number;
  /** For a network whose loss has come down to this. */
  restraint(loss: number): Restraint;
}

/**
 * Adam on classes and values warms up and then slows to a halt. It is held back by how much of the
 * target is still unexplained, so that one default suits both noisy tables and exact ones.
 */
export function regimenFor(job: NetworkJob, rowCount: number): Regimen {
  const { algorithm, epochs, dropout } = job.recipe;
  const { task } = job.dataset.goal;
  if (algorithm !== "adam" || task === "multilabel") {
    return { shareOfRate: () => 1, restraint: () => ({ dropout }) };
  }
  const warm = Math.min(WARM_EPOCHS, epochs / 10);
  const rows = Math.max(FEWEST_ROWS, rowCount);
  const blind = blindLoss(job);
  return {
    shareOfRate: (done) => clamp(Math.min(done / warm, (epochs - done) / (epochs - warm)), 0, 1),
    restraint(loss) {
      const unexplained = loss < blind ? loss / blind : 1;
      // A squared error is a likelihood only once it is divided by the variance of the noise.
      const noise = task === "regression" ? unexplained : 1;
      return {
        dropout: dropout * Math.sqrt(unexplained * noise),
        shrink: SHRINK * Math.sqrt((unexplained * 1000) / rows),
        fade: (FADE * noise) / rows,
        rowPenalty: (ROW_PENALTY * noise) / rows,
        averagedShare: AVERAGED_SHARE,
      };
    },
  };
}

/** The loss of the best answer that ignores the inputs. */
function blindLoss({ dataset, rows, recipe }: NetworkJob): number {
  if (dataset.goal.task !== "classification") return dataset.goal.names.length / 2;
  const sizes = classSizes(dataset, rows).filter(Boolean);
  if (recipe.balance) return Math.log(sizes.length);
  return -sum(sizes.map((size) => (size / rows.length) * Math.log(size / rows.length)));
}
