import { describeNotice, ReckonError } from "../../base";
import { checkSyntax, type ParsedText } from "../language/check/check";
import type { Ruleset } from "../language/checked";
import type { Environment } from "../language/environment";
import { findLineStarts, placeOf, stretchAt } from "../language/lines";
import { parseRuleset, unread } from "../language/parse/parse";
import type { SoundRules } from "../language/parse/soundRules";
import { printRuleset } from "../language/print/print";
import { type Finding, noticeOf, type Problem } from "../language/problem";
import { isDmn, readDmn } from "./dmn/readDmn";
import { readSheets, sheetsIn } from "./sheets/readSheets";
import { type Origin, startsAsText, type Translation, Untranslatable } from "./translation";
import { originsInXml } from "./xml/placesInXml";
import { isXml, readXml } from "./xml/readXml";

const MOST_LISTED = 10;

/** Reads a ruleset, in any of its forms. The ruleset is partial if any problem is an error. */
export function checkRuleset(
  source: string,
  environment: Environment = {},
): { ruleset: Ruleset; problems: Problem[] } {
  const reading = readEitherForm(source);
  const { ruleset, findings } = checkSyntax(reading, environment);
  return { ruleset, problems: reading.locate(findings) };
}

/** Reads a ruleset that is to be run. Throws its first errors as one `ReckonError`. */
export function loadRuleset(
  source: string,
  { file, ...environment }: Environment & { file?: string } = {},
): Ruleset {
  const { ruleset, problems } = checkRuleset(source, environment);
  refuseErrors(problems, file);
  return ruleset;
}

/** Throws the first error, with the next few on lines of their own after it. */
export function refuseErrors(problems: readonly Problem[], file?: string): void {
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length === 0) return;
  const [first, ...others] = errors
    .slice(0, MOST_LISTED)
    .map((error) => ({ ...noticeOf(error), place: { file, ...error.place } }));
  const lines = others.map((other) => `\n${describeNotice(other)}`);
  if (errors.length > MOST_LISTED)
    lines.push(`\nThere are ${errors.length - MOST_LISTED} more errors.`);
  if (lines.length > 0) first.remedies.push({ text: lines.join("") });
  throw ReckonError.from(first);
}

export interface Reading extends ParsedText {
  /** Sorts findings, and gives them lines and columns in what was given. Spans stay in `text`. */
  locate: (findings: readonly Finding[]) => Problem[];
}

/** Reads what another format was translated into, and places everything in that format. */
export function readTranslated(translate: () => Translation): Reading {
  try {
    const { text, starts, origins } = translate();
    const originOf = ({ from }: Finding): Origin => origins[stretchAt(starts, from)];
    return {
      text,
      parsed: parseRuleset(text),
      xmlLines: { starts, lines: origins.map(({ line }) => line) },
      locate: (findings) =>
        findings
          .toSorted((a, b) => a.from - b.from)
          .map((finding) => ({ ...finding, place: originOf(finding) })),
    };
  } catch (error) {
    if (!(error instanceof Untranslatable)) throw error;
    return { text: "", parsed: unread(error.problem), locate: () => [error.problem] };
  }
}

/** Parses a ruleset's text or XML, a DMN model, or sheets with decision tables. */
export function readEitherForm(source: string, sound?: SoundRules): Reading {
  const isText = startsAsText(source);
  if (!isText && isDmn(source)) return readTranslated(() => readDmn(source));
  const sheets = !isText && sheetsIn(source);
  if (sheets) return readTranslated(() => readSheets(sheets));
  const locateBy =
    (offsetOf: (finding: Finding) => number) =>
    (findings: readonly Finding[]): Problem[] => {
      const lineStarts = findings.length > 0 ? findLineStarts(source) : [];
      return findings
        .toSorted((a, b) => a.from - b.from)
        .map((finding) => ({ ...finding, place: placeOf(lineStarts, offsetOf(finding)) }));
    };
  const inPlace = locateBy(({ from }) => from);
  if (isText || !isXml(source))
    return { text: source, parsed: parseRuleset(source, sound), locate: inPlace };
  const xml = readXml(source);
  if ("finding" in xml)
    return {
      text: source,
      parsed: unread(xml.finding),
      locate: inPlace,
    };
  const text = printRuleset(xml.syntax);
  const parsed = parseRuleset(text);
  const { starts, elements } = originsInXml(parsed.syntax, xml.syntax);
  const lineStarts = findLineStarts(source);
  return {
    text,
    parsed,
    xmlLines: { starts, lines: elements.map((offset) => placeOf(lineStarts, offset).line) },
    locate: locateBy(({ from }) => elements[stretchAt(starts, from)]),
  };
}
