// ONNX has no operator that strips spaces, and the one that changes case needs a locale that many
// machines lack. So spellings that are not known exactly are matched by regular expressions.
import { foldSpelling, looseSpellings, truthSpellings } from "../../data";
import { categoryFinder, type CategoryInput } from "../../learning";
import type { Graph } from "./graph";

const SPACES = String.raw`[\s\pZ]*`;
const UNLISTED = -2;
/** Of a pattern. With a longer one, RE2 runs out of memory for its fast matcher. */
const MOST_CHARACTERS = 4000;

/** For each of the strings `cells`, its category's position, or −1. */
export function categoryPosition(graph: Graph, cells: string, input: CategoryInput): string {
  const { categories, preparation, numeric } = input;
  const find = categoryFinder(input);
  const merged = (preparation?.merges ?? []).map(([from]) => from);
  const others = [
    ...merged,
    ...(preparation?.missing ?? []),
    ...categories.flatMap(truthSpellings),
  ];
  const listed = [...new Set(["", ...categories, ...others])];
  const exact = graph.node("LabelEncoder", [cells], {
    keys_strings: listed,
    values_int64s: listed.map((spelling) => find(spelling) ?? -1),
    default_int64: UNLISTED,
  });
  const whole = (value: number): string => graph.constant("int64", [value]);
  const loose = (numeric ? [] : looseSpellings(preparation, categories)).flatMap(([from]) =>
    patternsOf(from).map((pattern) => ({ pattern, code: (find(from) ?? -1) + 1 })),
  );
  // One match for each bit of position + 1 costs far less than one for each category.
  let position = whole(-1);
  for (let bit = 1; bit <= categories.length; bit *= 2) {
    const patterns = loose.filter(({ code }) => code & bit).map(({ pattern }) => pattern);
    if (patterns.length === 0) continue;
    const isSet = alternativesOf(patterns)
      .map((any) => graph.node("RegexFullMatch", [cells], { pattern: `(?i)${SPACES}(?:${any})` }))
      .reduce((either, match) => graph.node("Or", [either, match]));
    position = graph.node("Add", [position, graph.node("Where", [isSet, whole(bit), whole(0)])]);
  }
  return graph.node("Where", [graph.node("Equal", [exact, whole(UNLISTED)]), position, exact]);
}

/** A spelling with any spaces, and with its accents joined or apart. */
function patternsOf(spelling: string): string[] {
  const folded = foldSpelling(spelling);
  const forms = new Set([folded, folded.normalize("NFD")]);
  const bare = spelling.replace(/\s/g, "");
  if (bare.toLowerCase() !== folded || bare.length !== folded.length) forms.add(bare);
  const escaped = (character: string): string =>
    /[a-z\d]/.test(character) ? character : `\\x{${character.codePointAt(0)!.toString(16)}}`;
  return [...forms]
    .map((form) => Array.from(form, (character) => escaped(character) + SPACES).join(""))
    .filter((pattern) => pattern.length <= MOST_CHARACTERS);
}

/** The patterns joined by `|`, in as few parts as stay short enough. */
function alternativesOf(patterns: readonly string[]): string[] {
  const parts: string[] = [];
  for (const pattern of patterns) {
    const fits = parts.length > 0 && parts.at(-1)!.length + pattern.length < MOST_CHARACTERS;
    parts.push(fits ? `${parts.pop()}|${pattern}` : pattern);
  }
  return parts;
}
