import { findLineStarts, type LineMap, placeOf, stretchAt } from "./lines";
import { type Parsed, parseRuleset, unread } from "./parse/parse";
import { printRuleset } from "./print/print";
import type { Finding, Problem } from "./problem";
import { originsInXml } from "../formats/xml/placesInXml";
import { isXml, readXml } from "../formats/xml/readXml";

export interface Reading {
  /** The ruleset as text: what was given, or what its XML prints as. */
  text: string;
  parsed: Parsed;
  xmlLines?: LineMap;
  /** Sorts findings, and gives them lines and columns in what was given. Spans stay in `text`. */
  locate: (findings: readonly Finding[]) => Problem[];
}

/** Parses a ruleset in either of its forms. */
export function readEitherForm(source: string): Reading {
  const locateBy =
    (offsetOf: (finding: Finding) => number) =>
    (findings: readonly Finding[]): Problem[] => {
      const lineStarts = findings.length > 0 ? findLineStarts(source) : [];
      return findings
        .toSorted((a, b) => a.from - b.from)
        .map((finding) => ({ ...finding, ...placeOf(lineStarts, offsetOf(finding)) }));
    };
  const inPlace = locateBy(({ from }) => from);
  if (!isXml(source)) return { text: source, parsed: parseRuleset(source), locate: inPlace };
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
