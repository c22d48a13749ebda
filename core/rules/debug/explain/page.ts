import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { formatDate } from "../../../data/values/dates";
import { shortNumber } from "../describe/steps";
import { textOfValue } from "../describe/values";
import { inputsAt } from "../testing/caseAt";
import type { Scene } from "../scene/scene";
import type { PredictionView, Why, WhyNot } from "../views/explanations";
import type { Change } from "../views/state";
import { originOf } from "./sentence";

/** Where a run's ruleset and models came from. */
export interface Provenance {
  file?: string;
  /** The ruleset as it was given, which may be XML. */
  source: string;
  /** The text of each model's file, by name. */
  modelFiles(): [name: string, text: string][];
}

/** Markup, as opposed to text that has yet to be escaped. */
class Html {
  constructor(readonly markup: string) {}
}

type Part = Html | string | number | false | undefined | Part[];

function render(part: Part): string {
  if (Array.isArray(part)) return part.map(render).join("");
  if (part instanceof Html) return part.markup;
  return part === false || part === undefined
    ? ""
    : String(part).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function markup(pieces: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(pieces.map((piece, at) => piece + render(parts[at])).join(""));
}

const STYLE = new Html(`
:root { color-scheme: light dark; --line: #8884; --soft: #777; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.4rem; } h2 { font-size: 1.05rem; margin-top: 2rem; }
code, pre { font: 13px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; white-space: pre-wrap; }
table { border-collapse: collapse; margin: .5rem 0; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: .2rem 1.2rem .2rem 0; border-bottom: 1px solid var(--line); }
ul { list-style: none; margin: 0 0 0 .3rem; padding-left: 1.2rem; border-left: 1px solid var(--line); }
li { margin: .35rem 0; } small { color: var(--soft); } li:target { background: #fc04; }
ol li { margin: 0; min-height: 1.3em; } ol li::marker { color: var(--soft); font-size: 12px; }
`);

const hashOf = (text: string): Html =>
  markup`<code>${bytesToHex(sha256(utf8ToBytes(text)))}</code>`;

function table(header: string[], rows: Part[][]): Html {
  const head =
    header.length > 0 && markup`<tr>${header.map((title) => markup`<th>${title}</th>`)}</tr>`;
  return markup`<table>${head}${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</table>`;
}

/** An explanation as one page that needs no other file and runs no script. */
export function explanationPage(
  scene: Scene,
  step: number,
  answer: Why | WhyNot,
  from: Provenance,
  changes: Change[],
): string {
  const { ruleset, history, recording } = scene;
  const title =
    "variable" in answer
      ? `Why ${answer.variable} is ${answer.text}`
      : `Whether ${answer.rule} fired, and why`;
  const inputs = inputsAt(scene, step).map(([name, value]) => [
    name,
    markup`<code>${textOfValue(value)}</code>`,
  ]);
  scene.goTo(step);
  const { wall, instant } = recording.runtime.clock;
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
    ...(recording.error ? [["The run failed", recording.error.reason]] : []),
  ];
  const lines = ruleset.source
    .split(/\r\n?|\n/)
    .map((line, at) => markup`<li id="line-${at + 1}"><code>${line}</code></li>`);
  return render(markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head>
<body><h1>${title}</h1>
${"variable" in answer ? markup`<ul>${whyItem(answer)}</ul>` : whyNotPart(answer)}
<h2>The run</h2>${table([], facts)}
${inputs.length > 0 && markup`<h2>Inputs</h2>${table([], inputs)}`}
<h2>The ruleset</h2><ol>${lines}</ol>
</body></html>
`);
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
  return markup`<li><code>${node.variable} = ${node.text}</code> ${note}${node.prediction && predictionPart(node.prediction)}${causes}</li>`;
}

function predictionPart({ model, scores, score, typicalScore, inputs }: PredictionView): Html {
  const rows = inputs.map(({ name, value, typical, filledIn, effect }) => [
    name,
    [String(value ?? "unknown"), filledIn && " (filled in)"],
    String(typical),
    `${effect > 0 ? "+" : ""}${shortNumber(effect)}`,
  ]);
  return markup`${table(
    [`Model ${model}`, "Score"],
    Object.entries(scores).map(([name, value]) => [name, shortNumber(value)]),
  )}
<p>A typical row scores ${shortNumber(typicalScore)} for ${score}. Each input moved that score as follows.</p>
${table(["Input", "Value", "Typical", "Effect"], rows)}`;
}

function whyNotPart({ sentence, reason, conditions }: WhyNot): Html {
  const words = sentence
    .split("`")
    .map((part, at) => (at % 2 === 1 ? markup`<code>${part}</code>` : part));
  const rows = conditions.map(({ text, line, result, reads, negated }) => [
    markup`<code>${text}</code>${negated && " (under not)"}`,
    String(result ?? "unknown"),
    reads.map((read) => `${read.name} = ${read.text}`).join(", "),
    lineLink(line),
  ]);
  return markup`<p>${words} <small>(${reason})</small></p>${rows.length > 0 && table(["Test", "Result", "Values", "Where"], rows)}`;
}
