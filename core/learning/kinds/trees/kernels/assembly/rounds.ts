// A round: judge the scores, grow a tree against their slopes, and add its values to them.
import {
  bandsFor,
  Booster,
  Candidate,
  candidateAt,
  chunkCount,
  chunksIn,
  coversOf,
} from "./booster";
import { featureAt, heldScoresOf, leafAt, Round, Split, splitOf, valuesOf } from "./booster";
import { choose, gather, pack, tally, tallyBand } from "./histograms";
import { drawLots, judge, quantise, SQUARED } from "./loss";
import { addValues, leafSumsAt, place, resetOrder, settle, sort } from "./rows";
import { canSplit, search } from "./splits";

/** Has all threads call `work` until the job's shards are done. */
declare function share(booster: Booster, job: i32, shards: i32): void;

enum Job {
  Judge,
  Begin,
  BeginAndPack,
  Sort,
  Settle,
  Band,
  Tally,
  SearchLevel,
  Place,
  Finish,
}

/** What Σ |slope| and Σ curve are scaled to, so that no sum of them overflows. */
const WHOLE: f32 = 1e9;
/** Keeps the quotient of a leaf's sums from being an absurd number of logits. */
const LARGEST_STEP: f64 = 8;

export function work(booster: Booster, job: i32, shard: i32): void {
  if (job === Job.Sort) sort(booster, shard);
  else if (job === Job.Settle) settle(booster, shard);
  else if (job === Job.Band) tallyBand(booster, shard);
  else if (job === Job.Place) place(booster, shard);
  else if (job === Job.SearchLevel) search(booster, shard, 0, booster.round.leaves);
  else if (job === Job.Tally) {
    tally(booster, shard);
    if (booster.isSymmetric) return;
    search(booster, shard, booster.smaller, booster.smaller + 1);
    if (booster.larger >= 0) search(booster, shard, booster.larger, booster.larger + 1);
  } else if (job === Job.Judge || job === Job.Finish) {
    if (job === Job.Finish) addValues(booster, shard);
    judge(booster, shard);
  } else {
    quantise(booster, shard);
    resetOrder(booster, shard);
    if (booster.sampledUpTo < 255) drawLots(booster, shard);
    if (job === Job.BeginAndPack) pack(booster, shard);
  }
}

function run(booster: Booster, job: i32, shards: i32): void {
  if (booster.isShared && shards > 1) share(booster, job, shards);
  else for (let shard = 0; shard < shards; shard++) work(booster, job, shard);
}

/** Runs so many rounds, and writes them from the start of `rounds`. */
export function boost(booster: Booster, count: i32, isShared: bool): void {
  const chunks = chunkCount(booster);
  const trained = chunksIn(booster.heldFrom);
  booster.isShared = <i32>isShared;
  if (booster.roundCount === 0) run(booster, Job.Judge, chunks);
  for (let index = 0; index < count; index++, booster.roundCount++) {
    const round = changetype<Round>(booster.rounds + index * booster.roundSize);
    booster.round = round;
    setScales(booster, totalOf(booster, 0, trained));
    run(booster, choose(booster) ? Job.BeginAndPack : Job.Begin, trained);
    plant(booster);
    if (booster.isSymmetric) growByLevels(booster);
    else growByLeaves(booster);
    run(booster, Job.Place, chunks);
    setValues(booster);
    run(booster, Job.Finish, chunks);
    round.trainingLoss = f32x4.extract_lane(totalOf(booster, 0, trained), 3);
    round.heldLoss = f32x4.extract_lane(totalOf(booster, trained, chunks), 3);
    keepHeldScores(booster);
  }
}

function totalOf(booster: Booster, first: i32, end: i32): v128 {
  let total = f32x4.splat(0);
  for (let chunk = first; chunk < end; chunk++) {
    total = f32x4.add(total, v128.load(booster.totals + 16 * chunk));
  }
  return total;
}

function setScales(booster: Booster, total: v128): void {
  const sizes = f32x4.extract_lane(total, 0) + <f32>1e-12;
  const curve = f32x4.extract_lane(total, 1) / <f32>booster.outputs + <f32>1e-12;
  const squares = f32x4.extract_lane(total, 2) + <f32>1e-30;
  booster.slopeScale = WHOLE / sizes;
  booster.curveScale = WHOLE / curve;
  booster.gainScale = (sizes * sizes) / squares / WHOLE;
}

/** Samples the root's rows, and tallies them. */
function plant(booster: Booster): void {
  const root = leafAt(booster, 0);
  root.first = 0;
  root.count = booster.rows;
  root.depth = 0;
  booster.round.leaves = 1;
  booster.smaller = 0;
  booster.larger = -1;
  if (booster.sampledUpTo < 255) {
    const lot: Split = candidateAt(booster, 0, 0);
    lot.leaf = 0;
    lot.low = 0;
    lot.span = booster.sampledUpTo;
    sortRows(booster, lot, booster.lots);
    booster.bandCount = bandsFor(booster.leftCount);
    run(booster, Job.Settle, chunksIn(root.count));
    root.count = booster.leftCount;
  } else {
    booster.bandCount = bandsFor(root.count);
    if (booster.bandCount === 0) gather(booster, booster.order, root.count, 0);
  }
  tallySmaller(booster);
}

function tallySmaller(booster: Booster): void {
  if (!booster.isShared) booster.bandCount = min(booster.bandCount, 1);
  run(booster, Job.Band, booster.bandCount);
  run(booster, Job.Tally, booster.quadCount);
}

/** Always splits the leaf that gains most. */
function growByLeaves(booster: Booster): void {
  while (booster.round.leaves < booster.mostLeaves) {
    const best = bestAmong(booster, booster.round.leaves);
    if (best.score === -Infinity) return;
    divide(booster, best, best.leaf, booster.round.leaves + 1 < booster.mostLeaves);
  }
}

/** Asks all leaves the same question, which has more evidence for it than any one's own. */
function growByLevels(booster: Booster): void {
  for (let level = 1; level <= booster.mostDepth; level++) {
    run(booster, Job.SearchLevel, booster.quadCount);
    const best = bestAmong(booster, 1);
    if (best.score === -Infinity) return;
    const leaves = booster.round.leaves;
    for (let leaf = 0; leaf < leaves; leaf++) {
      if (canSplit(booster, leaf)) divide(booster, best, leaf, level < booster.mostDepth);
    }
  }
}

function bestAmong(booster: Booster, leaves: i32): Candidate {
  let best = candidateAt(booster, 0, 0);
  for (let quad = 0; quad < booster.quadCount; quad++) {
    for (let leaf = 0; leaf < leaves; leaf++) {
      const candidate = candidateAt(booster, leaf, quad);
      if (candidate.score > best.score) best = candidate;
    }
  }
  return best;
}

function sortRows(booster: Booster, split: Split, column: usize): void {
  booster.split = split;
  booster.column = column;
  booster.divided = leafAt(booster, split.leaf);
  const chunks = chunksIn(booster.divided.count);
  run(booster, Job.Sort, chunks);
  booster.leftCount = 0;
  for (let chunk = 0; chunk < chunks; chunk++) {
    store<i32>(booster.leftCounts + 8 * chunk, booster.leftCount, 4);
    booster.leftCount += load<i32>(booster.leftCounts + 8 * chunk);
  }
}

/** Splits a leaf, unless a side would have too few rows. */
function divide(booster: Booster, question: Split, index: i32, growsOn: bool): void {
  const added = booster.round.leaves;
  const split = splitOf(booster, added);
  v128.store(changetype<usize>(split), v128.load(changetype<usize>(question)));
  split.leaf = index;
  sortRows(booster, split, featureAt(booster, split.feature).column);
  const left = leafAt(booster, index);
  const right = leafAt(booster, added);
  const rightCount = left.count - booster.leftCount;
  if (booster.isSymmetric && min(booster.leftCount, rightCount) < booster.leafRows) return;
  booster.round.leaves++;
  if (!growsOn) return;
  const isLeftSmaller = booster.leftCount < rightCount;
  booster.smaller = isLeftSmaller ? index : added;
  booster.larger = isLeftSmaller ? added : index;
  booster.bandCount = bandsFor(min(booster.leftCount, rightCount));
  run(booster, Job.Settle, chunksIn(left.count));
  left.count = booster.leftCount;
  right.first = left.first + left.count;
  right.count = rightCount;
  right.depth = ++left.depth;
  if (isLeftSmaller) {
    const parents = left.histogram;
    left.histogram = right.histogram;
    right.histogram = parents;
  }
  tallySmaller(booster);
}

/** A Newton step for each leaf and output, from all training rows, sampled or not. */
function setValues(booster: Booster): void {
  const chunks = chunksIn(booster.heldFrom);
  const largest = booster.loss === SQUARED ? Infinity : LARGEST_STEP;
  for (let output = 0; output < booster.outputs; output++) {
    const values = valuesOf(booster) + 4 * output * booster.mostLeaves;
    for (let leaf = 0; leaf < booster.round.leaves; leaf++) {
      let slope: f64 = 0;
      let curve: f64 = booster.penalty + 1e-9;
      let rows = 0;
      for (let chunk = 0; chunk < chunks; chunk++) {
        const sums = leafSumsAt(booster, chunk, output) + 16 * leaf;
        slope += load<f32>(sums);
        curve += load<f32>(sums, 4);
        rows += <i32>load<f32>(sums, 8);
      }
      const step = max(-largest, min(largest, -slope / curve));
      store<f32>(values + 4 * leaf, <f32>step * booster.shrinkage);
      store<i32>(coversOf(booster) + 4 * leaf, rows);
    }
  }
}

function keepHeldScores(booster: Booster): void {
  const size = 4 * (booster.pitch - booster.heldFrom);
  for (let output = 0; output < booster.outputs; output++) {
    const from = booster.scores + 4 * (output * booster.pitch + booster.heldFrom);
    const to = heldScoresOf(booster) + output * size;
    for (let at = 0; at < size; at += 16) v128.store(to + at, v128.load(from + at));
  }
}
