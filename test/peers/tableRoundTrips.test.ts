import { ZenEngine } from "@gorules/zen-engine";
import { expect, test } from "vitest";
import { Random } from "../../core/base/random";
import { sourceOfBytes } from "../../core/data/read/source";
import { formatRules, textOfRules } from "../../core/rules/formats/write";
import { HIT_POLICIES, type HitPolicy } from "../../core/rules/language/tables/policies";
import { exportTables, readRuleSheets } from "../../core/usecases/exchangeTables";
import { openRun, prepareRules } from "../../core/usecases/runRules";

const WORDS = ["car", "van", "NA", "big truck", "a, b", "<&>", "not it"];
const BANDS = ["high", "mid", "low"];
const POLICIES = Object.keys(HIT_POLICIES) as HitPolicy[];

/** Each cell is written for Reckon, and for zen-engine. */
function generate(random: Random, policy: HitPolicy) {
  const pick = <Item>(items: Item[]) => items[random.below(items.length)];
  const number = () => (random.below(20) - 4) / 2;
  const words = () => [pick(WORDS), pick(WORDS)].map((word) => JSON.stringify(word));
  const amount = () => {
    const [a, b] = [number(), number()].sort((x, y) => x - y);
    const range = `${pick(["[", "("])}${a}..${b}${pick(["]", ")"])}`;
    const plain = pick([`${pick(["<", "<=", ">", ">="])} ${a}`, `${a}, ${b}`, range]);
    return pick([
      ["-", ""],
      [plain, plain],
      [plain, plain],
      [`not ${a}`, `$ != ${a}`],
    ]);
  };
  const kind = ([a, b] = words()) =>
    pick([
      ["-", ""],
      [`${a}, ${b}`, `${a}, ${b}`],
      [`not ${a}, ${b}`, `$ != ${a} and $ != ${b}`],
    ]);
  const rows = Array.from({ length: 2 + random.below(5) }, (_, at) => ({
    tests: [at === 0 ? ["< 0", "< 0"] : amount(), at === 0 ? ["car", '"car"'] : kind()],
    fee: at > 0 && random.below(3) === 0 ? `amount * ${random.below(4)}` : String(number()),
    band: pick(BANDS),
  }));
  const { gives } = HIT_POLICIES[policy];
  const hasBand = gives === "one" || gives === "list";
  const list = gives === "list" ? "[]" : "";
  const text = `ruleset R {
    variables { Decimal amount; String kind; Decimal${list} fee; ${hasBand ? `String${list} band;` : ""} }
    inputs { amount, kind }; outputs { fee${hasBand ? ", band" : ""} };
    table fees ${policy} {
      | amount | kind | -> fee | ${hasBand ? `-> band in ${BANDS.join(", ")} |` : ""}
      ${rows.map(({ tests, fee, band }) => `| ${tests[0][0]} | ${tests[1][0]} | ${fee} | ${hasBand ? `${band} |` : ""}`).join("\n")}
    }
    void process() { : fees(); }
  }`;
  const column = (field: string) => ({ id: field, name: field, field });
  const content = {
    hitPolicy: "collect",
    inputs: ["amount", "kind"].map(column),
    outputs: ["fee", "band"].map(column),
    rules: rows.map(({ tests, fee, band }, at) => ({
      _id: `r${at}`,
      amount: tests[0][1],
      kind: tests[1][1],
      fee,
      band: `"${band}"`,
    })),
  };
  const graph = {
    nodes: [
      { id: "in", type: "inputNode", name: "in" },
      { id: "table", type: "decisionTableNode", name: "table", content },
      { id: "out", type: "outputNode", name: "out" },
    ],
    edges: [
      { id: "a", sourceId: "in", targetId: "table" },
      { id: "b", sourceId: "table", targetId: "out" },
    ],
  };
  return { text: formatRules(text, "text"), graph };
}

/** zen-engine finds the rows that match. It has only two of the hit policies. */
function decide(policy: HitPolicy, hits: { fee: number; band: string }[]) {
  const { gives, ranks } = HIT_POLICIES[policy];
  if (ranks) hits.sort((a, b) => BANDS.indexOf(a.band) - BANDS.indexOf(b.band));
  const fees = hits.map(({ fee }) => fee + 0);
  if (policy === "unique" && hits.length > 1) return "rows-overlap";
  if (policy === "any" && new Set(hits.map(({ fee, band }) => fee + band)).size > 1)
    return "rows-overlap";
  if (gives === "one") return { fee: fees[0] ?? null, band: hits[0]?.band ?? null };
  if (gives === "list") return { fee: fees, band: hits.map(({ band }) => band) };
  if (gives === "count" || hits.length === 0)
    return { fee: gives === "count" ? hits.length : null };
  return { fee: gives === "sum" ? fees.reduce((a, b) => a + b) : Math[gives](...fees) };
}

test("generated tables survive text, Excel, CSV and DMN, and agree with zen-engine", async () => {
  const random = new Random(19);
  const zen = new ZenEngine();
  for (let round = 0; round < 3 * POLICIES.length; round++) {
    const policy = POLICIES[round % POLICIES.length];
    const { text, graph } = generate(random, policy);
    const bytes = exportTables(text, "xlsx").content as Uint8Array;
    expect(textOfRules((await readRuleSheets(sourceOfBytes("t.xlsx", bytes)))!)).toBe(text);
    expect(formatRules(formatRules(text, "xml"), "text")).toBe(text);
    const others = (["csv", "dmn"] as const).map((to) => exportTables(text, to).content as string);
    const forms = [text, ...others].map((source) => ({ source, rules: prepareRules({ source }) }));
    const decision = zen.createDecision(graph);
    for (let trial = 0; trial < 12; trial++) {
      const set = { amount: (random.below(20) - 4) / 2, kind: WORDS[random.below(WORDS.length)] };
      const expected = decide(policy, (await decision.evaluate(set)).result);
      for (const { source, rules } of forms) {
        let got: unknown;
        try {
          got = openRun({ source, set }, rules).all().outputs;
        } catch (error) {
          got = (error as { code: string }).code;
        }
        expect(got, `${source} ${JSON.stringify(set)}`).toEqual(expected);
      }
    }
  }
  zen.dispose();
});
