// A model's answer in SQL: from cells to values, through its body, and on to scores and a prediction.
import { ReckonError } from "../../base";
import type { ColumnInfo, Preparation } from "../../data";
import {
  DAY,
  foldSpelling,
  formulaTextReader,
  looseSpellings,
  needsHistory,
  quantityOf,
  sentinelsOf,
  sourceOf,
  truthSpellings,
} from "../../data";
import {
  applySql,
  hasAny,
  modestExp,
  printSql,
  SqlCell,
  type SqlTerm,
  type SqlWriter,
  type ValueType,
  weightedSum,
} from "../../formula";
import type { CategoryInput, ClassOutput, Model, ModelOutput } from "../../learning";
import { categoryFinder, columnOf, kindOf, LEAST_SHARE } from "../../learning";

export interface SqlAnswer {
  /** A class, the labels with commas between them, or the first target's value. */
  prediction: SqlTerm;
  scores: SqlTerm[];
}

export function answerInSql(
  sql: SqlWriter,
  model: Model,
  cellOf: (column: string) => SqlCell,
): SqlAnswer {
  const kind = kindOf(model.algorithm);
  if (!kind.exports.sql)
    throw new ReckonError(`A model by ${model.algorithm} cannot be exported as SQL.`);
  const outputs = kind.exports.sql(model, sql, valuesInSql(sql, model, cellOf));
  const scores = scoresOf(sql, model.output, outputs.map(known)).map(known);
  return { scores, prediction: known(predictionOf(sql, model.output, scores)) };
}

const known = (term: SqlTerm): SqlTerm => ({ ...term, isKnown: true });

function scoresOf(sql: SqlWriter, output: ModelOutput, outputs: SqlTerm[]): SqlTerm[] {
  if (output.task === "multilabel") return outputs;
  if (output.task === "regression")
    return output.targets.map(({ center, scale }, at) =>
      sql.number("$0 + $1 * $2", center, scale, outputs[at]),
    );
  const { normalise, temperature = 1, priors } = output;
  const largest = applySql(sql, "max", ...outputs);
  const parts = outputs.map((value, at) => {
    if (normalise === "share") return sql.number("$0 + $1", value, LEAST_SHARE);
    const part = modestExp(sql, sql.number("($0 - $1) / $2", value, largest, temperature));
    return priors ? sql.number("$0 * $1", part, priors[at]) : part;
  });
  const total = sql.join("number", "+", parts);
  return parts.map((part) => ({ ...sql.number("$0 / $1", part, total), size: 1 }));
}

function predictionOf(sql: SqlWriter, output: ModelOutput, scores: SqlTerm[]): SqlTerm {
  if (output.task === "regression") return scores[0];
  if (output.task === "classification") return classOf(sql, output, scores);
  const least = weightedSum(
    sql,
    output.threshold[scores.length],
    output.threshold.slice(0, -1),
    scores,
  );
  const listed = output.labels.map((label, at) =>
    sql.choose([[sql.flag("$0 > $1", scores[at], least), `, ${label}`]], ""),
  );
  return sql.text("substr($0, 3)", sql.group("text", "||", listed));
}

/** As `chooseClass`. */
function classOf(
  sql: SqlWriter,
  { classes, positive, priors, costs }: ClassOutput,
  scores: SqlTerm[],
): SqlTerm {
  const merits = scores.map((score, at) =>
    priors && !costs ? sql.number("$0 / $1", score, priors[at]) : score,
  );
  for (const [actual, predicted, cost] of costs ?? [])
    merits[predicted] = sql.number(
      "$0 - $1 * $2",
      merits[predicted],
      scores[actual],
      cost - Number(actual !== predicted),
    );
  const cut = costs ? undefined : positive;
  const rest = [...classes.keys()].filter((at) => at !== cut?.index);
  const best = applySql(sql, "max", ...rest.map((at) => known(merits[at])));
  const branches = rest
    .slice(0, -1)
    .map((at) => [sql.flag("$0 = $1", merits[at], best), classes[at]] as const);
  if (cut)
    branches.unshift([sql.flag("$0 >= $1", scores[cut.index], cut.cutoff), classes[cut.index]]);
  const isWhole = classes.every(Number.isSafeInteger);
  return {
    ...sql.choose(branches, classes[rest.at(-1)!]),
    ...(isWhole && { places: 0, size: 2 ** 53 }),
  };
}

/** As `createRowEncoder`. */
function valuesInSql(
  sql: SqlWriter,
  { inputs }: Model,
  cellOf: (column: string) => SqlCell,
): SqlTerm[] {
  const isComputed = (column: ColumnInfo): boolean =>
    column.preparation?.derived !== undefined && !needsHistory(column);

  function read(column: ColumnInfo, as?: ValueType): SqlTerm {
    const { name, preparation = {} } = column;
    if (isComputed(column)) {
      const derived = preparation.derived!;
      const value = printSql(sql, derived.formula, (name, as) => read(sourceOf(derived, name), as));
      if (value.type === "text") return sql.text("nullif($0, '')", value);
      return as === "flag" ? value : new SqlCell(sql, name, value).number();
    }
    const cell = cellOf(name);
    if (as === "text") return formulaText(sql, cell, preparation);
    const type = quantityOf({ column, as });
    const value = cell[type === "day" ? "date" : type](preparation);
    if (type === "day")
      cell.refuse(
        sql.flag("$0 <> 0", applySql(sql, "remainder", value, DAY)),
        "a day without a time",
      );
    const sentinels = sentinelsOf(type, preparation);
    const kept =
      sentinels.length > 0
        ? sql.where(sql.flag("NOT $0", sql.isIn(value, sentinels)), value)
        : value;
    return as === "flag" ? sql.flag("$0 = 1", kept) : kept;
  }

  return inputs.map((input) => {
    const column = columnOf(input);
    if (input.type !== "category") return read(column);
    const isRaw = column.type === "text" && !isComputed(column);
    const value = isRaw ? cellOf(input.name).code(codesIn(input)) : read(column);
    return { ...positionOf(sql, input, value), size: input.categories.length, places: 0 };
  });
}

/** Of spellings with one value and one meaning, such as 01 merged into 1, any will do. */
function codesIn(input: CategoryInput): string[] {
  const find = categoryFinder(input);
  const spellings = spellingsOf(input.preparation, input.categories).filter((word) =>
    /^[+-]?[\d.]+$/.test(word),
  );
  return [...new Map(spellings.map((word) => [`${+word} ${find(word)}`, word])).values()];
}

function positionOf(sql: SqlWriter, input: CategoryInput, value: SqlTerm): SqlTerm {
  const find = categoryFinder(input);
  const at = (spelling: unknown): number => find(spelling) ?? -1;
  const exact = spellingsOf(input.preparation, input.categories);
  if (value.type !== "text") {
    const numbers = [...new Set(exact.map(Number))].filter(
      (number) => Number.isFinite(number) && at(number) >= 0,
    );
    return numbers.length > 0
      ? sql.lookUp(
          value,
          numbers.map((number) => [number, at(number)]),
        )
      : sql.unknown("number");
  }
  const loose = looseSpellings(input.preparation, input.categories).map(([from]) => from);
  return sql.number(
    "nullif($0, -1)",
    respelt(sql, value, exact, loose, at) ?? sql.unknown("number"),
  );
}

const spellingsOf = (
  { merges = [], missing = [] }: Preparation = {},
  categories: readonly string[] = [],
): string[] => [
  ...new Set([
    ...categories,
    ...categories.flatMap(truthSpellings),
    ...merges.map(([from]) => from),
    ...missing,
  ]),
];

/** As `formulaTextReader`. */
function formulaText(sql: SqlWriter, cell: SqlCell, preparation: Preparation): SqlTerm {
  const spell = formulaTextReader(preparation);
  const loose = looseSpellings(preparation).map(([from]) => from);
  const merged = respelt(
    sql,
    cell.text(),
    spellingsOf(preparation),
    loose,
    (word) => spell(word) || "",
  );
  const text = merged ? sql.text("coalesce($0, $1)", merged, cell.text()) : cell.text();
  const word = applySql(sql, "trim", text);
  return sql.where(
    sql.flag("NOT $0", preparation.keepNa ? sql.flag("$0 = ''", word) : cell.isMissing(word)),
    text,
  );
}

/** Rare spaces, and the characters that `foldSpelling` joins or replaces, as the inside of a `[…]`. */
const UNFOLDED =
  "\t-\rª²³µ¹º¼-¾İĲĳΣς\u0300-\u036f\u1100-\u11ff\u1680\u2000-\u200a\u2024-\u2026\u2028\u2029\u202f\u205f\u2070-\u217f\u2460-\u24ff\u3000\u3099\u309a\u3200-\u33ff\ufb00-\uffef";

/** As `spellingReader`: what the text means as it is, or trimmed, or whatever its case and spaces. */
function respelt(
  sql: SqlWriter,
  text: SqlTerm,
  exact: string[],
  loose: string[],
  meaningOf: (spelling: string) => number | string,
): SqlTerm | undefined {
  const lookUp = (key: SqlTerm, spellings: string[], fold = (text: string) => text): SqlTerm =>
    sql.lookUp(
      key,
      spellings.map((spelling) => [fold(spelling), meaningOf(spelling)]),
    );
  if (exact.length === 0) return undefined;
  const asItIs = lookUp(text, exact);
  const trimmed = sql.where(sql.flag("$0 IS NULL", asItIs), applySql(sql, "trim", text));
  const found = sql.make(asItIs.type, "coalesce($0, $1)", asItIs, lookUp(trimmed, exact));
  if (loose.length === 0) return found;
  const rest = sql.where(sql.flag("$0 IS NULL", found), trimmed);
  sql.limit(hasAny(sql, rest, UNFOLDED), "whether this text is another spelling of a category");
  let folded = sql.text(
    sql.dialect.patterns.lower,
    sql.text("replace(replace($0, ' ', ''), $1, '')", rest, "\u00a0"),
  );
  // SQLite knows the case of A to Z alone.
  for (const letter of new Set(sql.name === "sqlite" ? loose.map(foldSpelling).join("") : "")) {
    const capital = letter.toUpperCase();
    if (letter > "z" && capital !== letter && capital.toLowerCase() === letter)
      folded = sql.text("replace($0, $1, $2)", folded, capital, letter);
  }
  return sql.make(found.type, "coalesce($0, $1)", found, lookUp(folded, loose, foldSpelling));
}
