import { describe, expect, it } from "vitest";
import { messageOf, Random } from "../../../../core/base";
import { tableFromRows } from "../../../../core/data";
import { HIT_POLICIES, type HitPolicy } from "../../../../core/rules/language/tables/policies";
import { programSource } from "../../../../core/rules/run/compile";
import { controlsOf } from "../../../../core/rules/run/controls";
import type { Probe } from "../../../../core/rules/runtime/probe";
import { openRun, readRules, runRules } from "../../../../core/usecases/runRules";

/** With a probe, engines try every rule in turn. */
const PROBE = new Proxy({} as Probe, { get: () => (_: unknown, result: unknown) => result });
const WORDS = ["a", "b", "c", "d", "12"];
const DAYS = ["2024-01-01", "2024-02-01", "2024-03-01"];

class Draw extends Random {
  of<Item>(...items: Item[]): Item {
    return items[this.below(items.length)];
  }

  some<Item>(most: number, make: (at: number) => Item, least = 1): Item[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, at) => make(at));
  }

  rows() {
    const blanks = this.of(0, 0.05, 0.3);
    const maybe = (value: unknown) => (this.next() < blanks ? null : value);
    const row = () => ({
      n: maybe(this.below(24) - 2),
      x: maybe(this.of(-0, 0.25, this.below(40) / 4 - 1)),
      d: maybe(this.of("0.1", "0.2", "0.3", "0.20000000000000000001", "0.2500000000000000000001")),
      word: maybe(this.of(...WORDS, "", "bb", "z")),
      on: maybe(this.of("true", "false", "Yes")),
      day: maybe(this.of(...DAYS, "2024-02-15")),
    });
    return Array.from({ length: 70 }, row);
  }

  bound(column: string): string {
    if (column === "n") return String(this.below(20));
    if (column === "x") return String(this.below(16) / 2);
    if (column === "d") return this.of("0.1", "0.2", "0.3");
    return column === "day" ? this.of(...DAYS) : `"${this.of(...WORDS)}"`;
  }

  cell(column: string, isPlain: boolean): string {
    if (this.next() < 0.35) return "-";
    if (column === "on") return this.of("true", "false");
    if (!isPlain && this.next() < 0.1)
      return column === "n" ? this.of("> x", "< 12 / n", "null", "twice(3)") : "null";
    const bound = () => this.bound(column);
    const test = () =>
      this.of(
        bound(),
        bound(),
        `${this.of("<", "<=", ">", ">=")} ${bound()}`,
        column === "word"
          ? bound()
          : `${this.of("[", "(")}${bound()}..${bound()}${this.of("]", ")")}`,
      );
    return (this.next() < 0.15 ? "not " : "") + this.some(3, test).join(", ");
  }

  test(isPlain: boolean, more: string[] = []): string {
    const column = this.of("n", "n", "x", "d", "word");
    const compare = () =>
      `${column} ${this.of("==", "==", "!=", "<", ">=", ">")} ${this.bound(column)}`;
    const odd = ["n > x", "12 / n > 1", "x == null", "twice(n) > 9", "(on or n < 4)", "abs(x) < 3"];
    if (!isPlain && this.next() < 0.06) return this.of(...odd);
    return this.of(
      compare(),
      compare(),
      `!(${compare()} or ${compare()})`,
      this.of("on", "!on", "3 < n"),
      ...more,
    );
  }
}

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

/** Raise it for a longer search. */
const ROUNDS = Number(process.env.ROUNDS ?? 1);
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

  it("in a whole cycle of plain rules", () => {
    for (let seed = 1; seed <= 60 * ROUNDS; seed++) {
      const draw = new Draw(seed);
      const chained = [
        "a == null",
        "a > 2",
        "b < 40",
        "c == 1",
        "e != 2",
        "e > 1",
        "level == 2",
        "x == null",
      ];
      const reads = chained.filter(() => draw.next() < 0.5 && seed % 4 > 0);
      const action = (at: number): string => {
        const odd = [
          "b = b + 100 / n;",
          "level = n % 3 + 1;",
          "b = b * 90000;",
          "x = 1 / x;",
          "e = null;",
        ];
        if (draw.next() < (seed % 2) / 10) return draw.of(...odd);
        const usual = [
          `a = ${at % 5};`,
          `b = b + ${at};`,
          "c = n % 3;",
          "x = x * 1.5 - 1;",
          "e = c;",
        ];
        return draw.of(
          ...usual,
          "d = d + 0.1;",
          "e = abs(n) * -1;",
          "word = word + n;",
          "if (c > 0) then e = 2;",
        );
      };
      const rule = (at: number) => {
        const tests = draw.some(3, () =>
          draw.test(true, [draw.of("on", ...reads), draw.of("on", ...reads)]),
        );
        if (draw.next() < 0.05) return `R${at}: { ${action(at)} }`;
        const otherwise = draw.next() < 0.1 ? ` else { ${action(at)} }` : "";
        return `R${at} [${draw.of(1, 1, 2)}]: if (${tests.join(" and ")}) then { ${action(at)} }${otherwise}`;
      };
      const source = `ruleset R {
        variables {
          Integer n; Double x; Decimal d; String word; Boolean on; Date day; static Integer one = 1;
          Integer a${draw.of("", " = 0")}; Integer b = one - 1; Integer c${draw.of("", " = 0", " = n")}; Integer e = 1;
          Discrete level = new Discrete(1, 2, 3);
        }
        inputs { n, x, d, word, on, day };
        outputs { ${draw.of("a, b", "b", "a, b, c, x, word")} };
        void process() using Forward { ${draw.some(draw.of(5, 70), rule, 2).join("\n")} }
        void postProcess() { Last: if (e == 2) then b = b + 1; }
        void quitAll() { Show: println(hasFired("R0") + " " + truthOf("R1") + " " + e); }
        void catch(String message) { Caught: println(message); }
      }`;
      expect(programSource(readRules({ source }))).toContain("$counts");
      const request = { source, rows: draw.rows(), set: draw.of({}, { on: true }) };
      expect(runRules(request), `seed ${seed}\n${source}`).toEqual(
        runRules({ ...request, probe: PROBE }),
      );
    }
  });

  it.each([
    ['disable("Add")', 1],
    ['enable("More")', 111],
    ['setControlParameter("process", ARL.ControlStrategy, ARL.FIRE_ONE)', 1],
  ])("in the plain rows after a catch block has called %s", (call, later) => {
    const source = `ruleset R {
      variables { Integer n; Integer a; }
      inputs { n };
      outputs { a };
      void process() using Forward {
        Start [2]: if (n < 9) then a = 1 / n;
        Add: if (n < 9) then a += 10;
        disabled More: if (n < 9) then a += 100;
      }
      void catch() { : ${call}; }
    }`;
    expect(programSource(readRules({ source }))).toContain("$counts");
    const { rows } = runRules({ source, rows: [1, 0, 1, 1, 1].map((n) => ({ n })) });
    expect(rows!.map(({ a }) => a)).toEqual([11, null, later, later, later]);
  });

  it("in a chain that is put in order, and in one that only looks as if it could be", () => {
    let ordered = 0;
    for (let seed = 1; seed <= 120 * ROUNDS; seed++) {
      const draw = new Draw(seed);
      const orOdd = (usual: string, ...odd: string[]) =>
        draw.next() < 0.06 ? draw.of(...odd) : usual;
      const rule = (at: number) => {
        const [own, earlier] = [`s${Math.min(at, 5)}`, `s${draw.below(Math.min(at, 6))}`];
        const odd = [
          `${earlier} < 2`,
          `${earlier} == null`,
          `9 / ${earlier} > 1`,
          "b > 3",
          "s5 > 0",
        ];
        const wait = at === 0 ? "on" : orOdd(draw.of(`${earlier} > 0`, `${earlier} == 2`), ...odd);
        const usual =
          at < 5
            ? `${own} = ${draw.of("2", "n", at ? `${earlier} + 1` : "1")}`
            : draw.of("s5 = 2", `b = b + ${at}`);
        const action = orOdd(
          usual,
          "s5 = 3",
          "b = b * 2",
          "b = 1",
          "s1 = 2",
          `${own} = s4`,
          "s4 = b",
        );
        const otherwise = orOdd("", " else b = b - 1;");
        return `R${at} [${draw.below(9)}]: if (${wait} and ${draw.test(true)}) then ${action};${otherwise}`;
      };
      const steps = [0, 1, 2, 3, 4, 5].map(
        (at) => `Integer s${at}${orOdd(draw.of("", " = 0"), " = 2")};`,
      );
      const source = `ruleset R {
        variables { Integer n; Double x; Decimal d; String word; Boolean on; Integer b = 0; ${steps.join(" ")} }
        inputs { n, x, d, word, on };
        outputs { ${draw.of("b", "b, s5", "b, s3, s5")} };
        void process() using Forward { ${draw.some(10, rule, 6).join("\n")} }
        void catch(String message) { Caught: println(message); }
      }`;
      if (!programSource(readRules({ source })).includes("$reach")) ordered++;
      const request = { source, rows: draw.rows() };
      expect(runRules(request), `seed ${seed}\n${source}`).toEqual(
        runRules({ ...request, probe: PROBE }),
      );
    }
    expect(ordered).toBeGreaterThan(20);
  });
});
