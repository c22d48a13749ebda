/** Ratios to CLIPS are between whole processes, from reading the program to the last line printed. */
import { deepStrictEqual, ok } from "node:assert";
import { writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { loadRuleset } from "../../../core/rules/formats/read";
import { compileRuleset } from "../../../core/rules/run/compile";
import { Instance } from "../../../core/rules/run/instance";
import {
  bands,
  churn,
  closure,
  inviteGuests,
  isValidSeating,
  join,
  manners,
  preparedStock,
  RANGE_RULES,
  runningTotals,
  smallest,
  STOCK,
} from "../../support/patternPrograms";
import { lacks } from "../../support/peers";
import { benchPath, type Figure, timeProcess } from "../harness";

const ms = (seconds: number) => `${Math.round(seconds * 1000)} ms`;

function fastest(repeats: number, program: string, args: string[]) {
  const runs = Array.from({ length: repeats }, () => timeProcess(program, args));
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

function runReckon(source: string, repeats = 5, flags: string[] = []) {
  const path = benchPath("patterns.arl");
  writeFileSync(path, source);
  const args = ["dist/node/reckon.cjs", "run", path, "--json", ...flags];
  const run = fastest(repeats, process.execPath, args);
  const result = JSON.parse(run.stdout) as {
    printed: string[];
    fired: Record<string, number>;
    rows?: unknown[];
  };
  return { ...run, ...result };
}

function runClips(program: string, repeats = 3) {
  const path = benchPath("patterns.clp");
  writeFileSync(path, `${program}\n(exit)\n`);
  const run = fastest(repeats, "clips", ["-f2", path]);
  return { ...run, printed: run.stdout.trim().split("\n") };
}

/** `idle` is Reckon's time for a run that has next to nothing to do. */
function ratio(name: string, ours: number, theirs: number, idle: number, atLeast: number): Figure {
  const net = `${(theirs / (ours - idle)).toFixed(1)}× without its ${ms(idle)} to start`;
  const detail = `Reckon ${ms(ours)} (${net}), CLIPS ${ms(theirs)}`;
  return { name, value: theirs / ours, unit: "× CLIPS", atLeast, detail };
}

function seating(count: number, idle: number): Figure {
  const guests = inviteGuests(count);
  const { reckon, clips } = manners(guests);
  const [ours, theirs] = [runReckon(reckon), runClips(clips)];
  ok(isValidSeating(guests, ours.printed));
  ok(isValidSeating(guests, theirs.printed.slice(0, count)));
  const firings = Object.values(ours.fired).reduce((sum, each) => sum + each);
  deepStrictEqual(theirs.printed[count], `${firings} rules fired`);
  return ratio(`Miss Manners, ${count} guests`, ours.seconds, theirs.seconds, idle, 5);
}

function* againstClips(idle: number) {
  yield seating(128, idle);
  const problems = [
    ["Transitive closure, 100,128 paths", closure(448), 3],
    ["Transitive closure, 1,000,405 paths", closure(1415), 5],
    ["Three-way join with negation, 100,000 facts", join(100_000), 3],
    ["Three-way join with negation, a million facts", join(1_000_000), 5],
  ] as const;
  for (const [name, { reckon, clips }, atLeast] of problems) {
    const [ours, theirs] = [runReckon(reckon), runClips(clips, atLeast > 3 ? 1 : 5)];
    deepStrictEqual(ours.printed, theirs.printed);
    yield ratio(name, ours.seconds, theirs.seconds, idle, atLeast);
  }
}

/** The start is left out of both times, which would otherwise flatter the ratio. */
function growth(name: string, idle: number, seconds: number[]): Figure {
  const [less, more] = seconds.map((each) => each - idle);
  const detail = `${ms(more)} against ${ms(less)}`;
  return { name, value: more / less, unit: "× the time of a tenth", atMost: 13, detail };
}

const SIZES = [10_000, 100_000];

/** What each of `RANGE_RULES` prints when all the facts are there from the start. */
function inBands(events: number): Record<keyof typeof RANGE_RULES, string> {
  const pairs = `${0.9 * events} ${3.6 * events}`;
  return {
    "events, then their bands": pairs,
    "bands, then their events": pairs,
    "with an equality": pairs,
    negated: `${events / 10} ${((events / 10) * (events + 8)) / 2}`,
    counted: `${events / 10} ${0.9 * events}`,
  };
}

function* ranges(idle: number): Generator<Figure> {
  const cases = [
    ["events, then their bands"],
    ["bands, then their events", "Event"],
    ["with an equality", "Band"],
    ["negated"],
    ["counted"],
  ] as const;
  for (const [name, late] of cases) {
    const seconds = SIZES.map((events) => {
      const run = runReckon(bands(events, RANGE_RULES[name], late), 3);
      deepStrictEqual(run.printed, [inBands(events)[name]]);
      return run.seconds;
    });
    const arrival = late ? `; each ${late} comes while the rule runs` : "";
    yield growth(`100,000 events in 10,000 bands: ${name}${arrival}`, idle, seconds);
  }
  for (const sorts of [false, true]) {
    // One search among 10,000 would be lost in the time to start.
    const sizes = sorts ? SIZES : [100_000, 1_000_000];
    const seconds = sizes.map((items) => {
      const run = runReckon(smallest(items, `(${items} - 1 - i) * 7919 % ${items}`, sorts), 3);
      deepStrictEqual(run.printed, [sorts ? `${items} ${items}` : "1 1"]);
      return run.seconds;
    });
    yield growth(
      sorts ? "Each smallest of 100,000 in turn" : "The smallest of a million by negation",
      idle,
      seconds,
    );
  }
}

function wideAggregate(idle: number): Figure {
  const seconds = SIZES.map((sales) => {
    const run = runReckon(runningTotals(sales), 2);
    const totals = [0, 0];
    let check = 0;
    for (let day = 0; day < sales; day++) check += totals[day % 2] += 1 + (day % 7);
    deepStrictEqual(run.printed, [String(check)]);
    return run.seconds;
  });
  return growth("A running total for each of 100,000 facts", idle, seconds);
}

function freshRows(idle: number, isPrepared: boolean): Figure {
  const [products, orders] = ["products.csv", "orders.csv"].map((name) => benchPath(name));
  const seconds = SIZES.map((count) => {
    const ids = [...Array(count).keys()];
    const wanted = ids.map((row) => (row * row) % count);
    writeFileSync(products, `id,stock\n${ids.map((id) => `${id},${1 + (id % 3)}\n`).join("")}`);
    writeFileSync(orders, `wanted\n${wanted.join("\n")}\n`);
    const flags = ["--data", orders, "--fresh"];
    const run = isPrepared
      ? runReckon(preparedStock(count), 2, flags)
      : runReckon(STOCK, 3, ["--facts", `Product=${products}`, ...flags]);
    deepStrictEqual(
      run.rows,
      wanted.map((id) => ({ left: id % 3 })),
    );
    return run.seconds;
  });
  const prepared = isPrepared ? ", which have fired in init" : "";
  return growth(`--fresh, 100,000 rows over as many facts${prepared}`, idle, seconds);
}

function* scaling(idle: number): Generator<Figure> {
  const [small, large] = [100_000, 1_000_000].map((facts) => runReckon(join(facts).reckon, 3));
  yield growth("Join, a million facts", idle, [small.seconds, large.seconds]);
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
  yield* ranges(idle);
  yield wideAggregate(idle);
  yield freshRows(idle, false);
  yield freshRows(idle, true);
  yield flatness();
}
