import { clamp, Random, ReckonError, sum } from "../../../../base";
import { outputCount, truthAt } from "../../../dataset/dataset";
import { valueColumns } from "../../../dataset/modelData";
import { scoreWith } from "../../../evaluation/evaluation";
import type { ModelOutput } from "../../../model/model";
import { Pacer } from "../../../training/control";
import type { Course, Ending, EpochRecord } from "../../../training/course";
import type { Fit, FitJob, FitOptions, Recipe } from "../../kind";
import { kernelScorer } from "../kernels/workspace";
import type { NetworkBody, NetworkModel } from "../layers";
import { MOST_WEIGHTS, type NetworkSettings } from "../settings";
import { TRAINERS } from "../trainers";
import { fitThreshold } from "./labelThreshold";
import type { Learner } from "./learner";
import { learnableRows, Lessons } from "./lessons";
import { withTypicalGaps } from "./newEmbedding";
import { modelDrawer } from "./newModel";
import { type Regimen, regimenFor } from "./regimen";

/** Below this many multiplications a batch, threads would mostly wait for each other. */
const SHARED_BATCH_WORK = 2_000_000;
const THRESHOLD_ROWS = 20_000;
const THRESHOLD_WORK = 1e9;

export type NetworkJob = FitJob<NetworkBody, NetworkSettings>;

/** `residentFloats` is the most floats of encoded rows to hold at once. */
export async function fit(
  job: NetworkJob,
  options: FitOptions & { residentFloats?: number },
): Promise<Fit<NetworkBody>> {
  const { dataset, rows, recipe, from } = job;
  const { overflow, residentFloats, recruit } = options;
  const random = new Random(recipe.seed);
  const draw = from ? () => from : modelDrawer(job, random);
  const start = draw();
  if (learnableRows(start, dataset, rows).length === 0) {
    throw new ReckonError(
      `Every training row has all of the labels or none, so ${recipe.algorithm} cannot rank them.`,
      {
        remedies: [{ text: "Train with adam instead.", options: { algorithm: "adam" } }],
      },
    );
  }
  const lessons = new Lessons({
    ...job,
    model: start,
    scout: draw,
    random,
    overflow,
    residentFloats,
  });
  try {
    const { pupils } = lessons;
    const { count } = pupils[0].learner.network.layout;
    const work = recipe.batch * count;
    const isShared = recipe.batch >= 32 && work >= SHARED_BATCH_WORK;
    if (recruit && isShared) recruit(lessons.workspace.threads.invite());
    const regimen = regimenFor(job, lessons.rowCount);
    const { deltas, ...course } = await new Epochs(lessons, recipe, options, regimen).run();
    // A blend keeps the peers too, so together they must fit in a file.
    const kept = pupils.length * count <= MOST_WEIGHTS ? pupils : pupils.slice(0, 1);
    const [body, ...peers] = kept.map(({ learner }, index) =>
      bodyOf(start, learner, index === 0 ? deltas : undefined),
    );
    const output = await withThreshold({ ...start, ...body }, job);
    const loss = course.history.at(course.bestEpoch - 1)?.trainingLoss;
    const hasRms = TRAINERS[recipe.algorithm].hasTolerance && loss !== undefined;
    const details = hasRms ? { rmsError: Math.sqrt((2 * loss) / outputCount(dataset.goal)) } : {};
    return { body, output, heldOutputs: heldOutputs(lessons, job), peers, course, details };
  } finally {
    lessons.workspace.close();
  }
}

function bodyOf(
  { inputs, growth }: NetworkModel,
  { network, result }: Learner,
  deltas?: Float32Array,
): NetworkBody {
  const weights = network.array(result);
  const embedding = network.layout.unpackLookups(weights);
  return {
    ...(embedding && { embedding: withTypicalGaps(inputs, embedding) }),
    layers: network.layout.unpack(weights, deltas),
    ...(growth && { growth }),
  };
}

/** Absent unless every held row was shown to a pupil. */
function heldOutputs({ pupils }: Lessons, { validation }: NetworkJob): Float64Array | undefined {
  const [shown, wanted] = [pupils, validation].map((all) =>
    sum(all.map(({ held }) => held.length)),
  );
  if (shown === 0 || shown < wanted) return undefined;
  return Float64Array.from(pupils.flatMap(({ learner, held }) => [...learner.answer(held)]));
}

async function withThreshold(
  model: NetworkModel,
  { dataset, rows }: NetworkJob,
): Promise<ModelOutput> {
  const { algorithm, output } = model;
  if (!TRAINERS[algorithm].fitsThreshold || output.task !== "multilabel") return output;
  const labels = output.labels.length;
  const affordable = clamp(THRESHOLD_WORK / (labels * labels), labels, THRESHOLD_ROWS);
  const step = Math.ceil(rows.length / affordable);
  const sample = rows.filter((_, index) => index % step === 0);
  const scorer = kernelScorer(model);
  const scores = await scoreWith(
    scorer,
    output,
    valueColumns(model.inputs, dataset.columns),
    sample,
  );
  scorer.close?.();
  const threshold = fitThreshold(scores, truthAt(dataset, sample), labels);
  return { ...output, threshold };
}

/** A loss must fall by this much, and by this share, to renew the patience. */
const LEAST_GAIN = 5e-5;
const LEAST_GAIN_SHARE = 0.005;
/** A network whose loss ends this many times above that of random weights has diverged. */
const DIVERGED = 3;

/** Runs the epochs of one training, and keeps the best. */
class Epochs {
  private readonly pacer: Pacer;
  private readonly history: EpochRecord[] = [];
  private reported = 0;
  private rowsSeen = 0;
  private isLate = false;
  private best?: { epoch: number; loss: number };
  private lastGain = { epoch: 0, loss: Infinity };

  constructor(
    private readonly lessons: Lessons,
    private readonly recipe: Recipe<NetworkSettings>,
    private readonly options: FitOptions,
    private readonly regimen: Regimen,
  ) {
    this.pacer = new Pacer(options.control);
  }

  /** Leaves every pupil at the best epoch, and gives the model's last changes in it. */
  async run(): Promise<Course & { deltas: Float32Array }> {
    const loading = this.lessons.load();
    while (!loading.next().done) if (this.pacer.isDue) await this.pacer.breathe();
    const untrained = this.sampleLoss();
    this.restrain(untrained);
    let ending: Ending | undefined;
    while (!ending) ending = await this.runEpoch();
    if (!this.best && ending === "stopped") this.keep(0, Infinity);
    this.report();
    const { best, history, rowsPerSecond } = this;
    const learners = this.lessons.pupils.map(({ learner }) => learner);
    if (best) for (const { network, result } of learners) network.copy("bestWeights", result);
    if (!best || !(this.sampleLoss() <= DIVERGED * untrained + 1)) throw this.divergence();
    const deltas = learners[0].network.array("bestDeltas");
    return { deltas, history, bestEpoch: best.epoch, ending, rowsPerSecond };
  }

  private restrain(loss: number): void {
    const restraint = this.regimen.restraint(loss);
    for (const { learner } of this.lessons.pupils) learner.restraint = restraint;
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
        const done = (pupil.seen + chunk.length / 2) / pupil.rowCount;
        const loss = learner.learn(chunk, this.rate * this.regimen.shareOfRate(done));
        pupil.seen += chunk.length;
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
        total += learner.judge(held.subarray(first, first + learner.chunk));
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
    if (isBest) this.restrain(loss);
    const { epochs, patience } = this.recipe;
    if (epoch >= epochs) return "finished";
    return patience > 0 && epoch - this.lastGain.epoch >= patience ? "patience" : undefined;
  }

  /** Takes the pupils' weights as the best so far, unless they are not finite. */
  private keep(epoch: number, loss: number): boolean {
    const learners = this.lessons.pupils.map(({ learner }) => learner);
    if (!learners.every(({ network, result }) => network.isFinite(result))) return false;
    for (const { network, result } of learners) network.copy(result, "bestWeights");
    learners[0].network.copy("deltas", "bestDeltas");
    this.best = { epoch, loss };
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
