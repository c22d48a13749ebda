// Scripts that prove a JavaScript export: they exit with 1 unless it gives Reckon's answers.
import { longDigits } from "../../base";
import type { Json } from "../../rules";
import type { CheckedRow } from "../decision";

/** A run of a ruleset. `calls` are what the host's functions returned, in order. */
export interface RulesCase extends CheckedRow {
  calls?: unknown[];
}

/** What all the runs share, by the names of the module's options. */
interface SharedOptions {
  facts?: Record<string, Record<string, Json>[]>;
  now?: string;
  seed?: number;
  maxSteps?: number;
}

export function moduleCheck(fileName: string, rows: readonly CheckedRow[]): string {
  const answering = "const answerFor = ({ row }) => predict(row);";
  return script(fileName, "predict", answering, rows, 1e-9);
}

/** An answer has the `outputs`, the rules that `fired`, and any `solutions` and `facts`. */
export function rulesetModuleCheck(
  fileName: string,
  cases: readonly RulesCase[],
  options: SharedOptions,
  functions: readonly string[],
): string {
  const answering = `const OPTIONS = ${source(options)};
// The host's functions return what they returned in Reckon.
const FUNCTIONS = ${source(functions)};

function answerFor({ row, calls }) {
  const functions = Object.fromEntries(FUNCTIONS.map((name) => [name, () => calls.shift()]));
  const { outputs, fired, solutions, facts } = run({ ...OPTIONS, set: row, functions });
  const counts = Object.entries(fired).filter(([, count]) => count > 0);
  return { outputs, fired: Object.fromEntries(counts), solutions, facts };
}`;
  return script(fileName, "run", answering, cases, 1e-12);
}

/** A JavaScript literal, in which a long Decimal keeps its digits. */
function source(value: unknown): string {
  function keepDigits(this: Record<string, unknown>, key: string, part: unknown): unknown {
    const digits = longDigits(this[key]);
    return digits === undefined ? part : { $decimal: digits };
  }
  // A plain `"__proto__"` would set the prototype.
  return JSON.stringify(value, keepDigits).replace(/(?<=[{,])"__proto__":/g, '["__proto__"]:');
}

function script(
  fileName: string,
  imported: string,
  answering: string,
  rows: readonly CheckedRow[],
  tolerance: number,
): string {
  return `// Checks that an exported module gives Reckon's answers. It throws if one differs.
import { ${imported} } from ${source(`./${encodeURIComponent(fileName)}`)};

// Engines may round the last digit of a power or a logarithm differently.
const TOLERANCE = ${tolerance};
${answering}

function agree(given, wanted) {
  if (typeof given === "number" && typeof wanted === "number")
    return Math.abs(given - wanted) <= TOLERANCE * Math.abs(wanted);
  if (!given || !wanted || typeof given !== "object" || typeof wanted !== "object")
    return given === wanted;
  const names = Object.keys(wanted);
  return Object.keys(given).length === names.length && names.every((name) => agree(given[name], wanted[name]));
}

// An answer of null is an error.
const CASES = [
${rows.map((each) => `  ${source(each)},`).join("\n")}
];

let wrong = 0;
for (const each of CASES) {
  let given = null, failure;
  try {
    given = answerFor(each);
  } catch (error) {
    failure = String(error);
  }
  if (agree(given, each.answer) || ++wrong > 5) continue;
  const [row, got, wanted] = [each.row, failure ?? given, each.answer].map((part) => JSON.stringify(part));
  console.error(\`For \${row}\\n  the module gives \${got}\\n  and Reckon gave  \${wanted}\`);
}
if (wrong > 0) throw new Error(\`\${wrong} of \${CASES.length} rows differ from Reckon's answers.\`);
console.log(\`All \${CASES.length} rows give Reckon's answers.\`);
`;
}
