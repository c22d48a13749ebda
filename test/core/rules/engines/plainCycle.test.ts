import { describe, expect, it } from "vitest";
import { tableFromRows } from "../../../../core/data";
import { programSource } from "../../../../core/rules/run/compile";
import { readRules, runRules } from "../../../../core/usecases/runRules";
import { Draw, PROBE, ROUNDS } from "./draw";

describe("a cycle as one function gives what the engines give", () => {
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

  it("in a cycle with blanks, lists, texts, Decimals, dates and calls", () => {
    let warned = 0;
    for (let seed = 1; seed <= 80 * ROUNDS; seed++) {
      const draw = new Draw(seed);
      // prettier-ignore
      const odd = [
        '["a", "b"].contains(word)', "!some.contains(n)", "fixed.contains(n + 1)", "[0.1, 0.2].contains(d)",
        'word.startsWith("b")', '!word.contains("1")', "word.endsWith(tag)", 'word.toUpperCase() == "A"',
        "d * 2 > 0.4", "d != x", "fee >= d", "x != n", "n + 1 != c", "x / n > 0.5", "(on or 6 / n > 1)",
        'day < date("2024-02-10")', "day != day + n", "-x < -2", "coalesce(x, 3) > 2", "orNull(x / n) > 1",
        "!(on and c > 0)", "notes.size() < 2", "!notes.contains(word)", "a == null", "a != 1", "b < 9",
        "tag != word", "ok", "ok == on", "(x > 2 or n > 9)", "c is not null",
        "words.contains(word.trim())", 'word.length() > 1', '(word == null or word < "c")',
      ].filter(() => draw.next() < 0.3);
      const test = () => draw.test(true, odd.length ? draw.some(3, () => draw.of(...odd)) : []);
      const action = (at: number): string =>
        // prettier-ignore
        draw.of(
          `a = ${at % 3};`, `b += ${at};`, "{ a = n; b = 2; }", "c = part(n, x);", "fee += d * 1.5;", "fee = fee / 3;",
          "notes.add(word);", 'tag = on ? "b" : word;', "ok = x > 2 and on;", "x = x - n * 0.5;", "b += part(3, 1);",
          "{ Integer k; if (on) then k = n; else k = 1; c = k; }", "if (n == 7) then return;",
        );
      const rules = (name: string, most: number, hasElse = true) =>
        draw
          .some(most, (at) => {
            const otherwise = hasElse && draw.next() < 0.1 ? ` else { ${action(at)} }` : "";
            const tests = draw.some(3, test).join(" and ");
            const worked =
              name !== "S" && seed % 3 === 0 ? ["n / 4", "n % 3 + 0.5", "on ? 3 : 0"] : [];
            return `${name}${at} [${draw.of("1", "1", "2", ...worked)}]: if (${tests}) then { ${action(at)} }${otherwise}`;
          })
          .join("\n");
      const source = `ruleset R {
        variables {
          Integer n; Double x; Decimal d; String word; Boolean on; Date day; static Integer[] fixed = [3, 4];
          Integer a${draw.of("", " = 0")}; Integer b = 0; Integer c; Decimal fee = 0; String tag = "b"; Boolean ok;
          String[] notes = []; String[] words = ["a", "z"];
          Integer[] some = [${draw.some(9, () => draw.below(20)).join()}];
        }
        inputs { n, x, d, word, on, day };
        outputs { ${draw.of("a, b", "b, notes, fee, ok", "a, b, c, x, tag")} };
        Integer part(Integer k, Double y) { Low: if (y < 2 and word != "a") then return k % 3; High: return k - 1; }
        void pick() using MutEx { ${rules("M", 6, false)} }
        void decide(Integer floor) using Forward {
          Enough [3]: if (b > floor) then c = 1;
          ${rules("F", draw.of(5, 45))}
        }
        void process() {
          ${rules("S", 3)}
          Pick: if (part(n, x) > 1 or ${test()}) then pick();
          Decide: decide(n);
        }
        void catch(String message) { Caught: println(message); }
      }`;
      expect(programSource(readRules({ source }))).toContain("$counts");
      const rows = draw.rows();
      const request = { source, rows: seed % 2 ? rows : tableFromRows(rows) };
      const result = runRules(request);
      expect(result, `seed ${seed}\n${source}`).toEqual(runRules({ ...request, probe: PROBE }));
      if (result.notices.some(({ code }) => code === "unknown-condition")) warned++;
    }
    expect(warned).toBeGreaterThan(30);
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

  it("in tracing a blank through a rule that no cycle runs", () => {
    const source = `ruleset R {
      variables { Integer n; Integer spare; Integer c; Integer a; }
      inputs { n, spare };
      outputs { a };
      void process() using Forward {
        High [2]: if (c > 0) then a = 1;
        Low: if (n > 0) then a = 2;
      }
      void catch() { : c = spare; }
    }`;
    expect(programSource(readRules({ source }))).toContain("$counts");
    const { notices } = runRules({
      source,
      rows: [1, null, 1, 1].map((spare) => ({ n: 1, spare })),
    });
    expect(notices.map(({ rows, message }) => [rows, message.split("lack of ")[1]])).toEqual([
      [[0, 2, 3], "c."],
      [[1], "spare."],
    ]);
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
      const [, first, second] = programSource(readRules({ source })).split("const $counts");
      if (!first.includes("$reach") && second.includes("$reach")) ordered++;
      const request = { source, rows: draw.rows() };
      expect(runRules(request), `seed ${seed}\n${source}`).toEqual(
        runRules({ ...request, probe: PROBE }),
      );
    }
    expect(ordered).toBeGreaterThan(20);
  });
});
