// One model's state while it learns. A feature is a column of bins, a byte for each row.

/** The bin of a gap. */
export const GAP = 255;
/** Rows of a shard. Floats are summed within one and then in order, so threads change nothing. */
export const CHUNK = 8192;
/** A large leaf is tallied in bands of its rows, a block at a time, so that they stay in the cache. */
export const BLOCK = 1024;
const MOST_BANDS = 16;
/** With more outputs, several share a lane, each with a random sign. */
const MOST_LANES = 30;

/** Room for so many words, all 0. */
declare function allocate(words: i32): usize;

@unmanaged
export class Feature {
  column: usize;
  bins: i32;
  /** Its bins have no order, so a split sets one of them apart. */
  isCategory: i32;
  /** Where a split saw no gap, a gap goes as this bin does. */
  usualBin: i32;
}

/** A feature as one tree sees it: a bin's slot is 1 + ((bin + offset) >> shift), and a gap's is 0. */
@unmanaged
export class Choice {
  feature: i32;
  offset: i32;
  shift: i32;
  slots: i32;
}

/** A row goes left if its bin is one of the `span` + 1 from `low` on, where 0 follows 255. */
@unmanaged
export class Split {
  leaf: i32;
  feature: i32;
  low: i32;
  span: i32;
}

@unmanaged
export class Candidate extends Split {
  score: f32;
}

/** Its sampled rows are a stretch of `order`. */
@unmanaged
export class Leaf {
  first: i32;
  count: i32;
  depth: i32;
  histogram: usize;
}

/** What a round leaves behind. The splits, the covers, the values and the held scores follow it. */
@unmanaged
export class Round {
  trainingLoss: f32;
  heldLoss: f32;
  leaves: i32;
}

@unmanaged
export class Booster {
  // ../kernels.ts writes these words, in this order.
  rows: i32;
  /** Training rows come first, and held rows from here. It and `pitch` are multiples of 16. */
  heldFrom: i32;
  pitch: i32;
  outputs: i32;
  loss: i32;
  features: usize;
  featureCount: i32;
  /** A column of floats for each output, as are `scores`, `slopes` and `curves`. */
  truth: usize;
  scores: usize;
  /** 0 for padding. */
  weights: usize;
  rounds: usize;
  roundSize: i32;
  mostLeaves: i32;
  mostDepth: i32;
  isSymmetric: i32;
  mostBins: i32;
  leafRows: i32;
  choiceCount: i32;
  /** A row is sampled if a random byte is at most this. */
  sampledUpTo: i32;
  seed: u32;
  shrinkage: f32;
  penalty: f32;

  /** Whether other threads take shards. */
  isShared: i32;
  round: Round;
  roundCount: i32;
  slopes: usize;
  curves: usize;
  /** For each chunk: Σ |slope|, Σ curve, Σ slope² and Σ loss. */
  totals: usize;
  slopeScale: f32;
  curveScale: f32;
  /** Turns a gain into units of what chance alone would give. */
  gainScale: f32;
  /** Columns of vectors of integers. A row's lanes are 1, its curve, and then its slopes. */
  planes: usize;
  planeCount: i32;
  lanes: i32;
  choices: usize;
  /** Choices are tallied four at a time. */
  quadCount: i32;
  /** For each row, its slot of each choice. */
  slots: usize;
  rowSize: usize;
  /** Room for the slots and the planes of the rows that are tallied next, side by side. */
  gatheredSlots: usize;
  gatheredPlanes: usize;
  gatheredRoom: i32;
  /** A histogram for each band. */
  bands: usize;
  histogramSize: usize;
  /** The bytes of a histogram for one choice and one plane, with the total last. */
  stride: usize;
  order: usize;
  lefts: usize;
  rights: usize;
  /** For each chunk of a leaf that is being divided: its rows on the left, and those before it. */
  leftCounts: usize;
  lots: usize;
  /** While a tree grows, it holds the bins of the rows being sorted instead. */
  leafOfRow: usize;
  leaves: usize;
  /** For each leaf and quad, its best split. */
  candidates: usize;
  /** For each quad, working space. */
  scratch: usize;
  /** For each chunk, leaf and output: Σ slope, Σ curve and the rows. */
  leafSums: usize;

  // The job at hand.
  column: usize;
  split: Split;
  divided: Leaf;
  leftCount: i32;
  smaller: i32;
  larger: i32;
  bandCount: i32;
}

export function prepare(booster: Booster): void {
  const pitch = booster.pitch;
  const rows = booster.heldFrom;
  const chunks = chunkCount(booster);
  const quads = (booster.choiceCount + 3) >> 2;
  booster.lanes = min(booster.outputs, MOST_LANES);
  booster.planeCount = (booster.lanes + 5) >> 2;
  booster.quadCount = quads;
  let slots = 0;
  for (let index = 0; index < booster.featureCount; index++) {
    const feature = featureAt(booster, index);
    const bins = feature.isCategory ? feature.bins : min(feature.bins, booster.mostBins + 1);
    slots = max(slots, bins + 1);
  }
  booster.stride = 16 * (((slots + 3) & ~3) + 1);
  booster.slopes = allocate(rows * booster.outputs);
  booster.curves = allocate(rows * booster.outputs);
  booster.totals = allocate(4 * chunks);
  booster.planes = allocate(4 * rows * booster.planeCount);
  booster.gatheredRoom = min(rows, MOST_BANDS * BLOCK);
  booster.gatheredPlanes = allocate(4 * booster.gatheredRoom * booster.planeCount);
  booster.choices = allocate(4 * (booster.featureCount + 3));
  const rowWords = (quads + 3) & ~3;
  booster.rowSize = 4 * rowWords;
  booster.slots = allocate(rows * rowWords);
  booster.gatheredSlots = allocate((booster.gatheredRoom + 1) * rowWords);
  const histogramWords = quads * booster.planeCount * <i32>booster.stride;
  booster.histogramSize = 4 * histogramWords;
  booster.bands = allocate(bandsFor(rows) * histogramWords);
  booster.order = allocate(rows);
  booster.lefts = allocate(rows);
  booster.rights = allocate(rows);
  booster.leftCounts = allocate(2 * chunks);
  booster.lots = allocate(rows >> 2);
  booster.leafOfRow = allocate(pitch >> 2);
  booster.leaves = allocate(4 * booster.mostLeaves);
  booster.candidates = allocate(8 * booster.mostLeaves * quads);
  booster.scratch = allocate(quads * (SCRATCH >> 2));
  booster.leafSums = allocate(4 * chunks * booster.mostLeaves * booster.outputs);
  for (let index = 0; index < booster.featureCount; index++) {
    choiceAt(booster, index).feature = index;
  }
  for (let leaf = 0; leaf < booster.mostLeaves; leaf++) {
    leafAt(booster, leaf).histogram = allocate(histogramWords);
  }
}

/** Bytes of `scratch` for each quad: three floats for each slot. */
export const SCRATCH = 3072;

/** 0 if the rows can all be gathered at once. */
export function bandsFor(rows: i32): i32 {
  return rows > MOST_BANDS * BLOCK ? min(chunksIn(rows), MOST_BANDS) : 0;
}

export function chunksIn(rows: i32): i32 {
  return (rows + CHUNK - 1) / CHUNK;
}

/** The training rows' chunks come first, and then the held rows'. */
export function chunkCount(booster: Booster): i32 {
  return chunksIn(booster.heldFrom) + chunksIn(booster.pitch - booster.heldFrom);
}

export function chunkStart(booster: Booster, chunk: i32): i32 {
  const held = chunk - chunksIn(booster.heldFrom);
  return held < 0 ? chunk * CHUNK : booster.heldFrom + held * CHUNK;
}

export function chunkEnd(booster: Booster, chunk: i32): i32 {
  return min(chunkStart(booster, chunk + 1), booster.pitch);
}

export function featureAt(booster: Booster, index: i32): Feature {
  return changetype<Feature>(booster.features + 16 * index);
}

export function choiceAt(booster: Booster, index: i32): Choice {
  return changetype<Choice>(booster.choices + 16 * index);
}

export function leafAt(booster: Booster, index: i32): Leaf {
  return changetype<Leaf>(booster.leaves + 16 * index);
}

export function candidateAt(booster: Booster, leaf: i32, quad: i32): Candidate {
  return changetype<Candidate>(booster.candidates + 32 * (quad * booster.mostLeaves + leaf));
}

/** Where a choice's sums of a plane lie within a histogram. */
export function placeOf(booster: Booster, choice: i32, plane: i32): usize {
  return (4 * ((choice >> 2) * booster.planeCount + plane) + (choice & 3)) * booster.stride;
}

export function histogramAt(booster: Booster, leaf: i32, choice: i32, plane: i32): usize {
  return leafAt(booster, leaf).histogram + placeOf(booster, choice, plane);
}

/** The split that made a leaf: it is the right side, and the left keeps the number. */
export function splitOf(booster: Booster, leaf: i32): Split {
  return changetype<Split>(changetype<usize>(booster.round) + 16 * leaf);
}

export function coversOf(booster: Booster): usize {
  return changetype<usize>(booster.round) + 16 * booster.mostLeaves;
}

/** For each output, a float for each leaf. */
export function valuesOf(booster: Booster): usize {
  return coversOf(booster) + 4 * booster.mostLeaves;
}

export function heldScoresOf(booster: Booster): usize {
  return valuesOf(booster) + 4 * booster.mostLeaves * booster.outputs;
}

export function mix(word: u32): u32 {
  word = (word ^ (word >> 16)) * 0x7feb352d;
  word = (word ^ (word >> 15)) * 0x846ca68b;
  return word ^ (word >> 16);
}

/** A random word that depends only on the seed, the round and the two keys. */
export function draw(booster: Booster, purpose: i32, key: i32): u32 {
  return mix(mix(mix(booster.seed + booster.roundCount) + purpose) + key);
}
