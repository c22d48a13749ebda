import { describe, expect, it } from "vitest";
import { messageOf } from "../../../../core/base";
import { tableFromRows } from "../../../../core/data";
import { HIT_POLICIES, type HitPolicy } from "../../../../core/rules/language/tables/policies";
import { programSource } from "../../../../core/rules/run/compile";
import { controlsOf } from "../../../../core/rules/run/controls";
import type { Probe } from "../../../../core/rules/runtime/probe";
import { openRun, readRules } from "../../../../core/usecases/runRules";
import { Draw, PROBE, ROUNDS } from "./draw";

function rulesetOf(block: string, { list = "", calls = "decide();" } = {}): string {
  return `ruleset R {
    variables {
      Integer n; Double x; Decimal d; String word; Boolean on; Date day;
      Integer${list} a; Integer b = 0; Integer c; Integer e = 1; String[] notes = [];
      Discrete level = new Discrete(1, 2, 3);
    }
    inputs { n, x, d, word, on, day };
    outputs { a, b, notes };
    void process() { Calls: { ${calls} } }
    Integer twice(Integer k) { Twice: return 2 * k; }
    ${block}
  }`;
}

/** All that can be seen of a run, in which rules are switched now and then. */
function observe(source: string, seed: number, probe?: Probe): unknown[] {
  const draw = new Draw(seed);
  const objects = draw.rows();
  const rows = probe || seed % 2 ? objects : tableFromRows(objects);
  const run = openRun({ source, rows, probe, maxSteps: draw.of(12, 1e4, 1e4) });
  const controls = controlsOf(run);
  const labels = run.instance.runtime.rules.flatMap(({ label }) => label ?? []);
  const seen: unknown[] = [];
  run.start();
  for (let row = 0; row < run.cycleCount; row++) {
    try {
      seen.push(run.cycle(row));
    } catch (error) {
      seen.push(messageOf(error));
    }
    if (draw.next() < 0.2) controls.setEnabled(draw.of(...labels), draw.next() < 0.4);
    const { runtime } = run.instance;
    const states = runtime.rules.map(
      (rule) => `${runtime.truthOf(rule)} ${runtime.hasFired(rule)}`,
    );
    seen.push({
      row: objects[row],
      states,
      fired: controls.rulesFired("decide"),
      notices: run.takeNotices(),
    });
  }
  return [...seen, run.finish()];
}

function expectTheSame(source: string, seed: number, mark: string): void {
  expect(programSource(readRules({ source }))).toContain(mark);
  const [quick, slow] = [undefined, PROBE].map((probe) => observe(source, seed, probe));
  const at = quick.findIndex((each, at) => JSON.stringify(each) !== JSON.stringify(slow[at]));
  expect(quick[at], `seed ${seed}\n${source}`).toEqual(slow[at]);
}

const TWO_CALLS = "decide(); n = n + 3; x = 2; decide();";

describe("an engine's short cuts give what trying every rule gives", () => {
  it.each(Object.keys(HIT_POLICIES) as HitPolicy[])("in a table with the policy %s", (policy) => {
    for (let seed = 1; seed <= 6 * ROUNDS; seed++) {
      const draw = new Draw(seed * 101 + policy.length);
      const columns = ["n", ...["x", "d", "word", "on", "day"].filter(() => draw.next() < 0.6)];
      const row = () =>
        `| ${columns.map((column) => draw.cell(column, seed % 3 > 0)).join(" | ")} | ${draw.of(1, 2, 3)} |`;
      const table = `table decide ${policy} {
        | ${columns.join(" | ")} | -> a in 3, 1, 2 |
        ${draw.some(90, row, 12).join("\n")}
      }`;
      const list = HIT_POLICIES[policy].gives === "list" ? "[]" : "";
      expectTheSame(
        rulesetOf(table, { list, calls: draw.of("decide();", TWO_CALLS) }),
        seed,
        "isUniform",
      );
    }
  });

  it("in a MutEx block", () => {
    for (let seed = 1; seed <= 30 * ROUNDS; seed++) {
      const draw = new Draw(seed);
      const isPlain = seed % 3 > 0;
      const rule = (at: number) => {
        const tests = draw.some(4, () => draw.test(isPlain), 2);
        const others = [`b = ${at}`, `{ a = 1; disable("R${draw.below(12)}"); }`, "n = 5"];
        const action = draw.of(`a = ${at}`, ...(seed % 4 ? [] : others));
        return `R${at} [${draw.of(1, 1, 2)}]: if (${tests.join(" and ")}) then ${action}${action.endsWith("}") ? "" : ";"}`;
      };
      const block = `void decide() using MutEx { ${draw.some(90, rule, 12).join("\n")} }`;
      expectTheSame(
        rulesetOf(block, { calls: draw.of("decide();", TWO_CALLS) }),
        seed,
        "isUniform",
      );
    }
  });

  it("among thresholds that hide each other", () => {
    for (let seed = 1; seed <= 30 * ROUNDS; seed++) {
      const draw = new Draw(seed);
      const rule = (at: number) => {
        const group = draw.of("", "on and ", `word == ${draw.bound("word")} and `, "x > 3 and ");
        const [rising, falling] = [`n < ${at >> 2}`, `n >= ${20 - (at >> 2)}`];
        const test = draw.of(seed % 2 ? rising : falling, falling, `(${rising} or ${falling})`);
        return `R${at}: if (${group}${draw.next() < 0.1 ? draw.test(true) : test}) then a = ${at};`;
      };
      const block = `void decide() using MutEx { ${draw.some(60, rule, 12).join("\n")} }`;
      expectTheSame(rulesetOf(block), seed, "isUniform");
    }
  });

  it("in a Forward block", () => {
    for (let seed = 1; seed <= 60 * ROUNDS; seed++) {
      const draw = new Draw(seed);
      const isPlain = seed % 3 > 0;
      const chained = seed % 5 === 0 ? [] : ["a == null", "a > 2", "b < 40", "c == 1", "e != 2"];
      if (!isPlain) chained.push("notes.size() == 1");
      const count = draw.of(4, 20, 75);
      const action = (at: number): string => {
        const label = `"R${draw.below(count)}"`;
        const odd = [
          `disable(${label});`,
          `enable(${label});`,
          `if (hasFired(${label})) then c = 2;`,
          `println(truthOf(${label}));`,
          "b = b + 100 / n;",
          "level = n % 9 + 1;",
          "if (n == 7) then return;",
          "if (e < 3) then { e = 3; decide(); e = 4; }",
          "c = twice(n);",
        ];
        if (!isPlain && draw.next() < 0.15) return draw.of(...odd);
        const usual = [`a = ${at % 5};`, `b = b + ${at};`, "c = n % 3;", "x = x * 1.5 - 1;"];
        return draw.of(
          ...usual,
          `notes.add("${at}");`,
          "{ Integer k = b - n; if (k > 3) then b = k; }",
        );
      };
      const rule = (at: number) => {
        const tests = draw.some(3, () => draw.test(isPlain, [draw.of("on", ...chained)]));
        const otherwise = draw.next() < 0.1 ? ` else { ${action(at)} }` : "";
        return `R${at} [${draw.of(1, 1, 2)}]: if (${tests.join(" and ")}) then { ${action(at)} }${otherwise}`;
      };
      const limit = draw.of("", "", "", "(ARL.FireN = 3)");
      const block = `void decide() using Forward${limit} { ${draw.some(count, rule, count).join("\n")} }`;
      expectTheSame(rulesetOf(block, { calls: draw.of("decide();", TWO_CALLS) }), seed, "$open");
    }
  });
});

it("fires a table's own hits after an inner call of it has failed", () => {
  const source = `ruleset R {
    variables { Integer[] all; }
    outputs { all };
    Integer again() { : pick(0); : return 0; }
    table pick(Integer k) collect {
      | k           | -> all |
      | 1           | coalesce(orNull(again()), 10) |
      | 1           | 11 |
      | 0           | 20 |
      | 0           | 21 |
      | < 1 / k - 1 | 30 |
      ${Array.from({ length: 12 }, (_, at) => `| ${100 + at} | ${at} |`).join("\n")}
    }
    void process() { : pick(1); }
  }`;
  expect(programSource(readRules({ source }))).toContain("isUniform");
  expect(openRun({ source }).all().outputs).toEqual({ all: [10, 11] });
});
