import { ReckonError } from "../../../../base/errors";
import { Pacer } from "../../../training/control";
import type { Course, Ending, EpochRecord } from "../../../training/course";
import type { FitOptions, Recipe } from "../../kind";
import type { NetworkBody } from "../layers";
import type { NetworkSettings } from "../settings";
import type { Lessons } from "./lessons";

/** A loss must fall by this much, and by this share, to renew the patience. */
const LEAST_GAIN = 5e-5;
const LEAST_GAIN_SHARE = 0.005;
/** A network whose loss ends this many times above that of random weights has diverged. */
const DIVERGED = 3;

/** Runs the epochs of one training, and keeps the best. */
export class Epochs {
  private readonly pacer: Pacer;
  private readonly history: EpochRecord[] = [];
  private reported = 0;
  private rowsSeen = 0;
  private isLate = false;
  private best?: { epoch: number; loss: number; weights: Float32Array; deltas: Float32Array };
  private lastGain = { epoch: 0, loss: Infinity };

  constructor(
    private readonly lessons: Lessons,
    private readonly recipe: Recipe<NetworkSettings>,
    private readonly options: FitOptions,
  ) {
    this.pacer = new Pacer(options.control);
  }

  async run(): Promise<Course & NetworkBody> {
    const loading = this.lessons.load();
    while (!loading.next().done) if (this.pacer.isDue) await this.pacer.breathe();
    const untrained = this.sampleLoss();
    let ending: Ending | undefined;
    while (!ending) ending = await this.runEpoch();
    if (!this.best && ending === "stopped") this.keep(0, Infinity);
    this.report();
    const { best, history, rowsPerSecond } = this;
    const { learner } = this.lessons.pupils[0];
    if (best) learner.network.array(learner.result).set(best.weights);
    if (!best || !(this.sampleLoss() <= DIVERGED * untrained + 1)) throw this.divergence();
    const layers = learner.network.layout.unpack(best.weights, best.deltas);
    return { layers, history, bestEpoch: best.epoch, ending, rowsPerSecond };
  }

  private get rate(): number {
    return this.options.control.rate ?? this.recipe.rate;
  }

  private get rowsPerSecond(): number {
    return this.rowsSeen / this.pacer.seconds;
  }

  private async runEpoch(): Promise<Ending | undefined> {
    let total = 0;
    let rows = 0;
    for await (const [pupil, slots] of this.lessons.epoch()) {
      const { learner } = pupil;
      for (let first = 0; first < slots.length; first += learner.chunk) {
        if (this.pacer.isDue) await this.breathe();
        if (this.options.control.isStopped || this.isLate) return "stopped";
        const chunk = slots.subarray(first, first + learner.chunk);
        const loss = learner.learn(chunk, this.rate);
        if (!Number.isFinite(loss)) return "diverged";
        if (pupil !== this.lessons.pupils[0]) continue;
        total += loss;
        rows += chunk.length;
        this.rowsSeen += chunk.length;
      }
    }
    return this.judgeEpoch(total / rows, await this.validationLoss());
  }

  private async validationLoss(): Promise<number | null> {
    let total = 0;
    let rows = 0;
    for (const { learner, held } of this.lessons.pupils) {
      for (let first = 0; first < held.length; first += learner.chunk) {
        if (this.pacer.isDue) await this.breathe();
        total += learner.validate(held.subarray(first, first + learner.chunk));
      }
      rows += held.length;
    }
    return rows > 0 ? total / rows : null;
  }

  private judgeEpoch(trainingLoss: number, validationLoss: number | null): Ending | undefined {
    const epoch = this.history.length + 1;
    const loss = validationLoss ?? trainingLoss;
    if (!Number.isFinite(loss)) return "diverged";
    this.history.push({ epoch, trainingLoss, validationLoss, rate: this.rate });
    const isBest = validationLoss === null || loss < (this.best?.loss ?? Infinity);
    if (isBest && !this.keep(epoch, loss)) return "diverged";
    if (loss + LEAST_GAIN < this.lastGain.loss * (1 - LEAST_GAIN_SHARE))
      this.lastGain = { epoch, loss };
    const { epochs, patience } = this.recipe;
    if (epoch >= epochs) return "finished";
    return patience > 0 && epoch - this.lastGain.epoch >= patience ? "patience" : undefined;
  }

  /** Takes the model's weights as the best so far, unless they are not finite. */
  private keep(epoch: number, loss: number): boolean {
    const { network, result } = this.lessons.pupils[0].learner;
    const weights = network.array(result);
    let sum = 0;
    for (let index = 0; index < weights.length; index++) sum += weights[index];
    if (!Number.isFinite(sum)) return false;
    this.best = { epoch, loss, weights: weights.slice(), deltas: network.array("deltas").slice() };
    return true;
  }

  /** The model's mean loss on a few of its rows. */
  private sampleLoss(): number {
    const { learner } = this.lessons.pupils[0];
    return learner.judge(this.lessons.sample) / this.lessons.sample.length;
  }

  private async breathe(): Promise<void> {
    this.report();
    await this.pacer.breathe();
    this.isLate = Date.now() >= (this.options.deadline ?? Infinity);
  }

  private report(): void {
    const { history, rowsPerSecond } = this;
    const { epochs } = this.recipe;
    const rowsLeft = Math.max(0, epochs * this.lessons.rowCount - this.rowsSeen);
    const records = history.slice(this.reported);
    this.reported = history.length;
    const secondsLeft = rowsPerSecond > 0 ? rowsLeft / rowsPerSecond : 0;
    const epoch = history.length;
    this.options.onProgress?.({ epoch, epochs, records, rowsPerSecond, secondsLeft });
  }

  private divergence(): ReckonError {
    const lower = Number(Math.min(this.rate / 10, 0.01).toPrecision(1));
    return new ReckonError(
      `Training diverged: at rate ${this.rate} the loss grew instead of falling.`,
      {
        code: "diverged",
        remedies: [{ text: `Lower the rate to ${lower}.`, options: { rate: lower } }],
      },
    );
  }
}
