import { ok } from "node:assert";
import { Random } from "../../../core/base/random";
import { tableFromRows } from "../../../core/data/rows";
import { openRun, prepareRules } from "../../../core/usecases/runRules";
import { bestSeconds, type Figure } from "../harness";

const SIZES = [500, 50_000];
const ROWS = 300_000;

/** Rule `at` gives the price `at`, and `rowFor` makes a row that only it matches. */
interface Shape {
  name: string;
  block: (size: number) => string;
  rowFor: (at: number, random: Random) => { code: string | null; zone: number; weight: number };
}

const lines = (size: number, line: (at: number) => string) =>
  Array.from({ length: size }, (_, at) => line(at)).join("\n");
const table = (policy: string, size: number, cells: (at: number) => string) =>
  `table process ${policy} {\n| code | zone | weight | -> price |\n${lines(size, (at) => `| ${cells(at)} | ${at} |`)}\n}`;
const band = (at: number) => [7 * (at % 50), 7 * (at % 50) + 7];
const inGrid: Shape["rowFor"] = (at, random) => ({
  code: `P${Math.floor(at / 250)}`,
  zone: Math.floor(at / 50) % 5,
  weight: band(at)[0] + random.below(70) / 10,
});
const grid = (at: number) =>
  `P${Math.floor(at / 250)} | ${Math.floor(at / 50) % 5} | [${band(at).join("..")})`;

const SHAPES: Shape[] = [
  {
    name: "A table of codes, `first`",
    block: (size) => table("first", size, (at) => `C${at} | - | -`),
    rowFor: (at) => ({ code: `C${at}`, zone: 0, weight: 0 }),
  },
  {
    name: "Codes, zones and bands, `unique`",
    block: (size) => table("unique", size, grid),
    rowFor: inGrid,
  },
  {
    name: "Lists, ranges and wildcards, `collect sum`",
    block: (size) =>
      table("collect sum", size, (at) =>
        at % 2 ? `- | ${2 * at}, ${2 * at + 1} | >= 0` : `not X | - | (${at}..${at + 1}]`,
      ),
    rowFor: (at, random) =>
      at % 2
        ? { code: "A", zone: 2 * at + random.below(2), weight: 0 }
        : { code: "B", zone: 0, weight: at + 0.5 },
  },
  {
    name: "MutEx with falling thresholds",
    block: (size) =>
      `void process() using MutEx {\n${lines(size, (at) => `R${at}: if (zone == ${at % 5} and weight >= ${-at}) then price = ${at};`)}\n}`,
    rowFor: (at, random) => ({ code: "A", zone: at % 5, weight: random.below(5) - at }),
  },
];

export async function* tablesBySize(): AsyncIterable<Figure> {
  for (const { name, block, rowFor } of SHAPES) {
    const [times, loads]: number[][] = [[], []];
    for (const size of SIZES) {
      const random = new Random(size);
      const wanted = Array.from({ length: ROWS }, () => random.below(size));
      const source = `ruleset Prices {
        variables { String code; Integer zone; Double weight; Integer price; }
        inputs { code, zone, weight };
        outputs { price };
        ${block(size)}
      }`;
      const request = { source, rows: tableFromRows(wanted.map((at) => rowFor(at, random))) };
      const start = performance.now();
      const prepared = prepareRules(request);
      // The first row builds the index.
      const first = openRun(request, prepared);
      first.start();
      first.cycle(0);
      loads.push((performance.now() - start) / 1000);
      const runs = [0, 1, 2].map(() => openRun(request, prepared));
      let run = runs[0];
      const seconds = await bestSeconds(() => {
        (run = runs.pop()!).start();
        for (let row = 0; row < ROWS; row++) run.cycle(row);
      });
      ok(wanted.every((at, row) => run.rowOutputs[row].price === at));
      times.push((1e6 * seconds) / ROWS);
    }
    yield {
      name: `${name}: a row's time with 50,000 rules`,
      value: times[1] / times[0],
      unit: "× that with 500",
      atMost: 2,
      detail: `${times[1].toFixed(2)} µs against ${times[0].toFixed(2)} µs, after ${loads[1].toFixed(1)} s to load`,
    };
  }
}
