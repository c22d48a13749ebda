import type { Struct } from "../../runtime/values";
import { indexBy, type Level, type Slots, type Test } from "./levels";
import type { Matcher } from "./matcher";

/** How near a tuple comes: how many tests it fails, and the place of the first. */
interface Score {
  failed: number;
  first: number;
  /** The failures that are more than a matter of spelling. */
  far: number;
}

interface Candidate extends Score {
  fact: Struct;
}

/** A level's facts, nearest first by its filters alone. */
interface Pool {
  all: Candidate[];
  lookUp: (slots: Slots) => readonly Candidate[];
}

const PERFECT: Score = { failed: 0, first: 2 ** 30, far: 0 };

const compare = (a: Score, b: Score): number =>
  a.failed - b.failed || b.first - a.first || a.far - b.far;

const plus = (a: Score, b: Score): Score => ({
  failed: a.failed + b.failed,
  first: Math.min(a.first, b.first),
  far: a.far + b.far,
});

const failing = (place: number, failed = 1, far = failed): Score => ({ failed, first: place, far });

/**
 * The tuple that passes most tests; among equals, the one whose first failure comes last, and
 * then one that fails only by letter case. It has a fact for each binding selector, or null where the class has none. By branch and bound.
 */
export function nearestMiss(matcher: Matcher): {
  facts: (Struct | null)[];
  isMatch: boolean;
  cutShort: boolean;
} {
  const { plan, slots, budget } = matcher;
  const { levels } = plan;
  const scoreOf = (tests: readonly Test[], start: Score): Score => {
    let score = start;
    for (const test of tests)
      if (test.run(slots) !== true)
        score = plus(score, failing(test.place, 1, test.isClose?.(slots) ? 0 : 1));
    return score;
  };
  const poolOf = (level: Level): Pool => {
    const all = matcher.factsOf(level).map((fact) => {
      slots[level.slot] = fact;
      const { failed, first, far } = scoreOf(level.filters, PERFECT);
      return { fact, failed, first, far };
    });
    return { all: all.sort(compare), lookUp: indexBy(level, slots, all, ({ fact }) => fact) };
  };
  const pools = levels.map((level) => (level.selector.kind === "fact" ? poolOf(level) : undefined));
  // The least that the levels from each depth on must add.
  const floors = [...levels.map(() => PERFECT), PERFECT];
  for (let depth = levels.length - 1; depth >= 0; depth--) {
    const { place, size } = levels[depth];
    const own = pools[depth] ? (pools[depth]!.all[0] ?? failing(place, size)) : PERFECT;
    floors[depth] = plus(own, floors[depth + 1]);
  }

  let best = { score: failing(-1, Infinity), facts: [] as (Struct | null)[] };
  let cutShort = false;
  const facts: (Struct | null)[] = [];
  const canWin = (score: Score, depth: number): boolean =>
    compare(plus(score, floors[depth]), best.score) < 0;

  function bind(depth: number, fact: Struct | null, score: Score): void {
    slots[levels[depth].slot] = fact;
    facts.push(fact);
    descend(depth + 1, score);
    facts.pop();
  }

  function tryEach(
    depth: number,
    candidates: readonly Candidate[],
    score: Score,
    surcharge: Score,
  ): void {
    const level = levels[depth];
    for (const candidate of candidates) {
      const start = plus(score, candidate);
      if (!canWin(plus(start, surcharge), depth + 1)) return;
      if ((cutShort ||= budget.left-- < 0 && best.score.first >= 0)) return;
      slots[level.slot] = candidate.fact;
      bind(depth, candidate.fact, scoreOf(level.joins, start));
    }
  }

  function descend(depth: number, score: Score): void {
    if (!canWin(score, depth)) return;
    const level = levels[depth];
    const pool = pools[depth];
    if (!level) best = { score, facts: [...facts] };
    else if (!pool)
      descend(
        depth + 1,
        matcher.failures(level).reduce((sum, place) => plus(sum, failing(place)), score),
      );
    else if (pool.all.length === 0)
      bind(depth, null, plus(score, failing(level.place, level.size)));
    else {
      tryEach(depth, pool.lookUp(slots), score, PERFECT);
      // Any other candidate fails the key's test.
      if (level.key) tryEach(depth, pool.all, score, failing(level.key.test.place));
    }
  }

  descend(0, PERFECT);
  return { facts: best.facts, isMatch: best.score.failed === 0, cutShort };
}
