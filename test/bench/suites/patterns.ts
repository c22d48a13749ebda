/** Ratios to CLIPS are between whole processes, from reading the program to the last line printed. */
import { deepStrictEqual, ok } from "node:assert";
import { writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { loadRuleset } from "../../../core/rules/formats/read";
import { compileRuleset } from "../../../core/rules/run/compile";
import { Instance } from "../../../core/rules/run/instance";
import {
  churn,
  closure,
  inviteGuests,
  isValidSeating,
  join,
  manners,
} from "../../support/patternPrograms";
import { lacks } from "../../support/peers";
import { benchPath, type Figure, timeProcess } from "../harness";

const ms = (seconds: number) => `${Math.round(seconds * 1000)} ms`;

function fastest(repeats: number, program: string, args: string[]) {
  const runs = Array.from({ length: repeats }, () => timeProcess(program, args));
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

function runReckon(source: string, repeats = 5) {
  const path = benchPath("patterns.arl");
  writeFileSync(path, source);
  const run = fastest(repeats, process.execPath, ["dist/node/reckon.js", "run", path, "--json"]);
  const result = JSON.parse(run.stdout) as { printed: string[]; fired: Record<string, number> };
  return { ...run, ...result };
}

function runClips(program: string, repeats = 3) {
  const path = benchPath("patterns.clp");
  writeFileSync(path, `${program}\n(exit)\n`);
  const run = fastest(repeats, "clips", ["-f2", path]);
  return { ...run, printed: run.stdout.trim().split("\n") };
}

/** `idle` is Reckon's time for a run that has next to nothing to do. */
function ratio(name: string, ours: number, theirs: number, idle: number, atLeast?: number): Figure {
  const net = `${(theirs / (ours - idle)).toFixed(1)}× without its ${ms(idle)} to start`;
  const detail = `Reckon ${ms(ours)} (${net}), CLIPS ${ms(theirs)}`;
  return { name, value: theirs / ours, unit: "× CLIPS", atLeast, detail };
}

function* againstClips(idle: number) {
  for (const [count, atLeast] of [[128, 5], [256]]) {
    const guests = inviteGuests(count);
    const { reckon, clips } = manners(guests);
    const [ours, theirs] = [runReckon(reckon), runClips(clips, atLeast ? 3 : 1)];
    ok(isValidSeating(guests, ours.printed));
    ok(isValidSeating(guests, theirs.printed.slice(0, count)));
    const firings = Object.values(ours.fired).reduce((sum, each) => sum + each);
    deepStrictEqual(theirs.printed[count], `${firings} rules fired`);
    yield ratio(`Miss Manners, ${count} guests`, ours.seconds, theirs.seconds, idle, atLeast);
  }
  const problems = [
    ["Transitive closure, 100,128 paths", closure(448)],
    ["Three-way join with negation, 100,000 facts", join(100_000)],
  ] as const;
  for (const [name, { reckon, clips }] of problems) {
    const [ours, theirs] = [runReckon(reckon), runClips(clips)];
    deepStrictEqual(ours.printed, theirs.printed);
    yield ratio(name, ours.seconds, theirs.seconds, idle, 2);
  }
}

function* scaling(idle: number): Generator<Figure> {
  const [small, large] = [100_000, 1_000_000].map((facts) => runReckon(join(facts).reckon, 3));
  const [less, more] = [small.seconds - idle, large.seconds - idle];
  yield {
    name: "Join of ten times the facts",
    value: more / less,
    unit: "× the time",
    atMost: 13,
    detail: `${ms(less)} for 100,000 and ${ms(more)} for a million, after ${ms(idle)} to start`,
  };
  const detail = "peak resident size of the process";
  yield {
    name: "Join of a million facts",
    value: large.peakBytes / 1e6,
    unit: "MB",
    atMost: 1000,
    detail,
  };
}

function flatness(): Figure {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  const instance = new Instance(compileRuleset(loadRuleset(churn(100_000))));
  instance.initialise({ wall: 0 });
  const heaps = Array.from({ length: 11 }, () => {
    instance.cycle([]);
    collect();
    return process.memoryUsage().heapUsed / 1e6;
  });
  deepStrictEqual(instance.runtime.memory.lastId, 1 + 2 * 1_100_000);
  return {
    name: "Growth over a million rounds of assert and retract",
    value: heaps[10] - heaps[0],
    unit: "MB",
    atMost: 1,
    detail: `heap ${heaps[0].toFixed(2)} MB before, ${heaps[10].toFixed(2)} MB after`,
  };
}

export async function* measure(): AsyncIterable<Figure> {
  const idle = runReckon(join(50).reckon).seconds;
  if (!lacks("clips")) yield* againstClips(idle);
  yield* scaling(idle);
  yield flatness();
}
