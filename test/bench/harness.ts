import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";

/** One measured result. Each file in `suites/` exports `measure(): AsyncIterable<Figure>`. */
export interface Figure {
  name: string;
  /** A ratio to a peer, or a plain quantity. */
  value: number;
  unit: string;
  atLeast?: number;
  atMost?: number;
  /** The raw times or rates behind the value. */
  detail: string;
}

/** A place for generated inputs, kept between runs. */
export function benchPath(name: string) {
  const folder = resolve(".cache/bench");
  mkdirSync(folder, { recursive: true });
  return join(folder, name);
}

/** The least of several timings, in seconds: noise only ever adds time. */
export async function bestSeconds(work: () => unknown, repeats = 3) {
  let best = Infinity;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const start = performance.now();
    await work();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}

/**
 * Times two jobs in turn, and gives the pair of times with the median ratio. A machine's speed
 * drifts by more than a small overhead, but little from one run to the next.
 */
export async function medianPair(
  first: () => Promise<number>,
  second: () => Promise<number>,
  rounds = 9,
) {
  const pairs: [number, number][] = [];
  for (let round = 0; round < rounds; round++) pairs.push([await first(), await second()]);
  return pairs.sort(([a, b], [c, d]) => b / a - d / c)[rounds >> 1];
}

/** Settings of some machines that slow numpy down, or make Node load certificates at every start. */
const UNSET = {
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  NODE_EXTRA_CA_CERTS: undefined,
};

/** Runs a whole process under GNU time. */
export function timeProcess(program: string, args: string[], input?: string) {
  const env = { ...process.env, ...UNSET };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync("/usr/bin/time", ["-f", "%M", program, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 30,
    env,
    input,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${program} exited with ${status}: ${stderr}`);
  return { seconds, stdout, peakBytes: 1024 * Number(stderr.trimEnd().split("\n").at(-1)) };
}
