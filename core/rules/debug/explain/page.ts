import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { formatEffect, type Html, markup, page, type Part, table, withCode } from "../../../base";
import { formatDate } from "../../../data";
import { shortNumber, textOfValue } from "../recording/describe";
import type { RecordedRun } from "../recording/recordedRun";
import { inputsAt } from "../testing/caseAt";
import type { Change, PredictionView, Why, WhyNot } from "../views";
import { filterSentences, notesOn, originOf } from "./sentence";

/** Where a run's ruleset and models came from. */
export interface Provenance {
  file?: string;
  /** The ruleset as it was given, which may be XML. */
  source: string;
  /** The text of each model's file, by name. */
  modelFiles(): [name: string, text: string][];
}

const STYLE = `
ul { list-style: none; margin: 0 0 0 .3rem; padding-left: 1.2rem; border-left: 1px solid var(--line); }
li { margin: .35rem 0; } li:target { background: #fc04; }
ol li { margin: 0; min-height: 1.3em; } ol li::marker { color: var(--soft); font-size: 12px; }
`;

const hashOf = (text: string): Html =>
  markup`<code>${bytesToHex(sha256(utf8ToBytes(text)))}</code>`;

/** An explanation as one page that needs no other file and runs no script. */
export function explanationPage(
  run: RecordedRun,
  step: number,
  answer: Why | WhyNot,
  from: Provenance,
  changes: Change[],
): string {
  const { ruleset, history } = run;
  const title =
    "variable" in answer
      ? `Why ${answer.variable} is ${answer.text}`
      : `Whether ${answer.rule} fired, and why`;
  const inputs = inputsAt(run, step).map(([name, value]) => [
    name,
    markup`<code>${textOfValue(value, true)}</code>`,
  ]);
  run.goTo(step);
  const { wall, instant } = run.runtime.clock;
  const facts: Part[][] = [
    ["Ruleset", [ruleset.name, from.file && ` (${from.file})`]],
    ["Ruleset SHA-256", hashOf(from.source)],
    ...from.modelFiles().map(([name, text]) => [`Model ${name} SHA-256`, hashOf(text)]),
    ["Row", history.rowAt(step) ?? "none: the first cycle had not started"],
    [
      "Clock",
      [formatDate(wall, true), instant !== undefined && ` (${new Date(instant).toISOString()})`],
    ],
    ["Step", `${step} of ${history.lastStep}`],
    ...changes.map((change) => ["Changed in the debugger", describeChange(change)]),
    ...(run.error ? [["The run failed", run.error.message]] : []),
  ];
  const lines = from.source
    .split(/\r\n?|\n/)
    .map((line, at) => markup`<li id="line-${at + 1}"><code>${line}</code></li>`);
  const body = markup`${"variable" in answer ? markup`<ul>${whyItem(answer)}</ul>` : whyNotPart(answer)}
<h2>The run</h2>${table([], facts)}
${inputs.length > 0 && markup`<h2>Inputs</h2>${table([], inputs)}`}
<h2>The ruleset</h2><ol>${lines}</ol>`;
  return page(title, body, STYLE);
}

function describeChange(change: Change): string {
  if (change.kind === "rule")
    return `${change.rule} ${change.enabled ? "enabled" : "disabled"} at step ${change.step}`;
  const target =
    change.kind === "variable" ? change.variable : `${change.field} of fact ${change.fact}`;
  return `${target} set to ${change.value} at step ${change.step}`;
}

const lineLink = (line: number): Html => markup`<a href="#line-${line}">line ${line}</a>`;

function whyItem(node: Why): Html {
  const note = markup`<small>${originOf(node)}${node.place ? [", ", lineLink(node.place.line)] : ""}</small>`;
  const causes = node.because.length > 0 && markup`<ul>${node.because.map(whyItem)}</ul>`;
  const missed = notesOn(node).map((each) => markup`<li>${withCode(each)}</li>`);
  return markup`<li><code>${node.variable} = ${node.text}</code> ${note}${node.prediction && predictionPart(node.prediction)}${missed.length > 0 && markup`<ul>${missed}</ul>`}${causes}</li>`;
}

function predictionPart({ model, scores, measure, mean, inputs }: PredictionView): Html {
  const rows = inputs.map(({ name, value, filledIn, effect }) => [
    name,
    [String(value ?? "unknown"), filledIn && " (filled in)"],
    formatEffect(effect),
  ]);
  return markup`${table(
    [`Model ${model}`, "Score"],
    Object.entries(scores).map(([name, value]) => [name, shortNumber(value)]),
  )}
<p>Each input moved ${measure} from an average row's ${shortNumber(mean)} as follows.</p>
${table(["Input", "Value", "Effect"], rows)}`;
}

function whyNotPart({ sentence, reason, conditions }: WhyNot): Html {
  const rows = conditions.map(({ text, line, result, reads, negated }) => [
    markup`<code>${text}</code>${negated && " (under not)"}`,
    String(result ?? "unknown"),
    reads.map((read) => `${read.name} = ${read.text}`).join(", "),
    lineLink(line),
  ]);
  const inside = conditions
    .flatMap(({ filters = [] }) => filters)
    .map(
      (filter) =>
        markup`<ul>${filterSentences(filter).map((each) => markup`<li>${withCode(each)}</li>`)}</ul>`,
    );
  return markup`<p>${withCode(sentence)} <small>(${reason})</small></p>${rows.length > 0 && table(["Test", "Result", "Values", "Where"], rows)}${inside}`;
}
