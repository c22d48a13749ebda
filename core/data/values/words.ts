import type { Remedy } from "../../base";

export const MISSING_WORDS = new Set(["", "?", "na", "n/a", "nan", "null", "#n/a", "<na>"]);
/** Sodium, and a name. */
export const NOT_MISSING = ["Na", "Nan"];

/** Whether `text` is one of the usual ways to write a missing value, in any letter case. */
export function isMissingWord(text: string): boolean {
  const word = text.trim();
  if (NOT_MISSING.includes(word)) return false;
  return word.length <= 4 && MISSING_WORDS.has(word.toLowerCase());
}

const labelOf = (words: string, signs: string): RegExp =>
  new RegExp(String.raw`(?<!\p{L})(?:${words})(?!\p{L})|${signs}`, "iu");

const SUMMARIES = Object.entries({
  mean: labelOf(
    "averages?|avg|mean|mittel(?:werte?)?|durchschnitt|moyennes?|promedios?|m[eé]dia|gemiddelde?|średnia|průměr|среднее|ø",
    "平均|평균",
  ),
  sum: labelOf(
    String.raw`(?:sub|grand)?tota(?:[al]l?(?:s|e|e[nrs]|i|t)?|ux|is)|sum(?:as?|m[ae])?|(?:gesamt|end|zwischen)?(?:summen?|ergebnis)|(?:ins)?gesamt|(?:eind|sub)totaal|somm(?:a|es?)|somas?|all|overall|result|ensemble|razem|ogółem|celkem|spolu|összesen|yhteensä|i alt|toplam|jumlah|итог(?:о|и)?|всего|σύνολ[οα]|σ|∑`,
    "[合小総总總][計计]|[합소총]계",
  ),
  statistic:
    /^(?:min(?:imum)?|max(?:imum)?|count|n|median|range|variance|sd|std|st(?:d|andard)\.? ?dev\w*)[.:]?$/i,
});
export const ANY_SUMMARY = new RegExp(SUMMARIES.map(([, { source }]) => source).join("|"), "iu");

export type Summary = "sum" | "mean" | "statistic";

/** What a row that has `text` for a label may sum up, as with `Total`, `North Average` or `Max`. */
export function summaryNamed(text: string): Summary | undefined {
  if (text.length > 60 || !ANY_SUMMARY.test(text)) return undefined;
  return SUMMARIES.find(([, pattern]) => pattern.test(text))?.[0] as Summary;
}

/** A text that `summaryNamed` knows has one of these, in any case, unless it has at most four characters. */
export function summarySpellings(): string[] {
  return SUMMARIES.flatMap(([kind, { source }]) => {
    const plain = source
      .replace(/\(\?<?!\\p\{L\}\)|\\w\*|\^|\[\.:\]\?\$/g, "")
      .replace(/\\u(\w{4})/g, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
    const words = spellingsOf([...(plain.match(/\(\?:|\[.*?\]|[^\\]/g) ?? [])]);
    return kind === "statistic" ? words.filter(({ length }) => length > 3) : words;
  });
}

/** All that a pattern of groups, classes and optional parts matches. It uses up the tokens. */
function spellingsOf(tokens: string[]): string[] {
  let starts = [""];
  for (let token; (token = tokens.shift()) && token !== ")";) {
    if (token === "|") return [...starts, ...spellingsOf(tokens)];
    const ends = token === "(?:" ? spellingsOf(tokens) : [...token.replace(/[[\]]/g, "")];
    if (tokens[0] === "?" && tokens.shift()) ends.push("");
    starts = starts.flatMap((start) => ends.map((end) => start + end));
  }
  return starts;
}

/** Whether `text` says `Total` or the like, and little else. */
export function isTotalsWord(text: string): boolean {
  const word = text.replace(/^(?:grand|sub)[ -]?|\s*(?:g[ée]n[ée]ra(?:l|ux))?\s*:?$/gi, "");
  return (
    !/^(?:all|overall|result|m[eé]dia|mittel)$/i.test(word) &&
    SUMMARIES.slice(0, 2).some(([, pattern]) => pattern.exec(word)?.[0] === word)
  );
}

/** A test of whether a column's name has one of these words, as `birthDate` and `date_of_birth` have `birth`. */
export function nameTest(words: string): (name: string) => boolean {
  const pattern = new RegExp(String.raw`(?<![a-z])(?:${words})(?![a-z])`, "i");
  return (name) => pattern.test(name.replace(/([a-z])([A-Z])/g, "$1 $2"));
}

export const namesMeasure = nameTest(
  "(?:price|cost|amount|sum|total|value|weight|height|length|width|size|rate|score|dose|count|unit|fee|hour|sale)s?|qty|quantity|age|mass|volume|temp(?:erature)?|conc(?:entration)?|density|dilution|cells|cfu|salary|balance|preis|betrag|prix",
);

export const namesKey = nameTest("id|key|code|no|nr|ref|sku|serial|index|idx|#");

/** Equal for spellings that differ only by case or spaces. */
export function foldSpelling(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/\s+/g, "");
}

/** Joins letters with accents that follow them as separate characters, as macOS stores them. */
export function joinAccents(text: string): string {
  return /[\u0300-\u036f]|[\u1160-\u11ff]|[\u3099\u309a]/.test(text) ? text.normalize() : text;
}

/** A user's text inside a message: quoted, on one line, and short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}…` : text);
}

export function treatAsMissing(word: string): Remedy<{ missing: string[] }> {
  return { text: `Correct ${quoted(word)}, or treat it as missing.`, options: { missing: [word] } };
}

/** A text as a 53-bit number, so that texts can be counted without being kept. */
export function fingerprint(text: string): number {
  let [low, high] = [0x811c9dc5 | 0, 0x41c6ce57];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high ^ text.charCodeAt(at), 0x5f356495);
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
