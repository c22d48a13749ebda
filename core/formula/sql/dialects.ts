// All that tells one database's SQL from another's. In a pattern, `$0` stands for the first argument.
import { unicodeEscape } from "../../base";

export const SQL_DIALECTS = ["duckdb", "postgres", "sqlite", "spark"] as const;
export type SqlDialect = (typeof SQL_DIALECTS)[number];

export interface Dialect {
  title: string;
  /** Its words for those of the patterns' types that it lacks. `UNITS` holds a Decimal. */
  types: Partial<Record<"DOUBLE" | "TEXT" | "UNITS" | "TIMESTAMP", string>>;
  name(name: string): string;
  /** Equal for names that it takes for one. */
  nameKey(name: string): string;
  text(text: string): string;
  /** Of a number that is not negative. */
  number(x: number): string;
  /** Characters that it cannot be given in a text, and in a name. */
  unwritable: { text: RegExp; name: RegExp };
  /** How deep brackets and CASEs may lie in an expression, and SELECTs in the query. */
  most: { nesting: number; layers: number };
  /** Ends a SELECT, so that the planner does not copy its formulas into the next. */
  barrier: string;
  /** A Decimal is a whole number of its last place, of less than `limit`. Otherwise it has any size. */
  units?: { limit: number; places: number };
  /** Letters whose case it changes otherwise than JavaScript, as the inside of a `[…]`. */
  oddCase?: string;
  patterns: Patterns;
}

/** What is optional has a slower or a narrower stand-in. */
interface Patterns {
  /** Whether a cell is a double or a whole number, which can be read without its text. */
  isNative?: string;
  /** Whether a cell has any type of number. */
  isNumber: string;
  isText: string;
  /** The fewest digits that give a double back, with or without an exponent. */
  digits: string;
  /** A text that is compared by its characters alone. */
  binary: string;
  isNumeral: string;
  /** Against a regular expression, or else a GLOB. */
  matches?: string;
  position: string;
  trim: string;
  trimStart: string;
  trimEnd: string;
  upper: string;
  lower: string;
  repeat: string;
  reverse?: string;
  piece?: string;
  json: string;
  floor: string;
  least: string;
  greatest: string;
  remainder?: string;
  cbrt?: string;
  /** The nearest number of single precision. */
  single?: string;
  /** Whether a list has a value. DuckDB would make a join of each long `IN`. */
  contains?: string;
  /** The same value, past which the planner does not move a filter. It would copy all the formulas into that. */
  fence?: string;
  /** One of very many weights, times a known number. */
  weighted?: string;
  /** Of a list, from left to right. */
  sum?: string;
  /** Of two lists. */
  dot?: string;
  /** Of `UNITS`, without the fraction. */
  quotient: string;
}

const NUMERAL = "'^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,3})?$'";
/** Editors and terminals change these. */
const CONTROLS = /([\p{Cc}\u2028\u2029\ufeff])/gu;
const LONGEST_POSTGRES_NAME = 63;

const inQuotes = (text: string, quote: string): string =>
  quote + text.replaceAll(quote, quote + quote) + quote;

const withCodes =
  (call: string) =>
  (text: string): string => {
    const parts = text
      .split(CONTROLS)
      .map((part, at) => (at % 2 ? `${call}(${part.codePointAt(0)})` : inQuotes(part, "'")));
    return parts.length === 1 ? parts[0] : joined(parts.filter((part) => part !== "''"));
  };

/** In halves, so that a long text is no deep expression. */
function joined(parts: string[]): string {
  if (parts.length <= 16) return `(${parts.join(" || ")})`;
  return joined([parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)].map(joined));
}

const withExponent = (x: number): string => (/e/.test(String(x)) ? String(x) : `${x}e0`);

const USUAL = {
  name: (name: string) => inQuotes(name, '"'),
  nameKey: (name: string) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  number: withExponent,
  unwritable: { text: /[\0\p{Cs}]/u, name: /^$|[\0\r\p{Cs}]/u },
  barrier: "",
};

const USUAL_PATTERNS = {
  digits: "CAST($0 AS TEXT)",
  binary: "$0",
  position: "instr($0, $1)",
  trim: "trim($0, $1)",
  trimStart: "ltrim($0, $1)",
  trimEnd: "rtrim($0, $1)",
  upper: "upper($0)",
  lower: "lower($0)",
  floor: "floor($0)",
};

const FULL_PATTERNS = {
  ...USUAL_PATTERNS,
  repeat: "repeat($0, $1)",
  reverse: "reverse($0)",
  piece: "split_part($0, $1, $2)",
  least: "least($0, $1)",
  greatest: "greatest($0, $1)",
  cbrt: "cbrt($0)",
};

const WIDE_UNITS = { limit: 1e32, places: 20 };

export const DIALECTS: Record<SqlDialect, Dialect> = {
  duckdb: {
    ...USUAL,
    title: "DuckDB",
    types: { UNITS: "HUGEINT" },
    text: withCodes("chr"),
    most: { nesting: 30, layers: 400 },
    units: WIDE_UNITS,
    oddCase: "ßİΣŉǰΐΰևẖ-ẚὐ-ῼﬀ-ﬗ",
    patterns: {
      ...FULL_PATTERNS,
      isNative: "typeof($0) IN ('DOUBLE', 'BIGINT', 'INTEGER', 'SMALLINT', 'TINYINT')",
      isNumber: "regexp_matches(typeof($0), '^(U?[A-Z]*INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL.*)$')",
      isText: "typeof($0) = 'VARCHAR'",
      isNumeral: `regexp_matches($0, ${NUMERAL})`,
      matches: "regexp_matches($0, $1)",
      json: "CAST(to_json($0) AS TEXT)",
      remainder: "$0 % $1",
      single: "CAST(CAST($0 AS FLOAT) AS DOUBLE)",
      contains: "list_contains($0, $1)",
      sum: "list_sum($0)",
      dot: "list_dot_product($0, $1)",
      quotient: "$0 // $1",
    },
  },
  postgres: {
    ...USUAL,
    title: "PostgreSQL",
    types: { DOUBLE: "float8", UNITS: "numeric" },
    nameKey(name) {
      const room = new Uint8Array(LONGEST_POSTGRES_NAME);
      return name.slice(0, new TextEncoder().encodeInto(name, room).read);
    },
    text(text) {
      const escaped = text.replaceAll("\\", "\\\\").replace(CONTROLS, unicodeEscape);
      return `${escaped === text ? "" : "E"}${inQuotes(escaped, "'")}`;
    },
    number: (x) => `${x}::float8`,
    most: { nesting: 30, layers: 400 },
    barrier: " OFFSET 0",
    patterns: {
      ...FULL_PATTERNS,
      isNumber:
        "CAST(pg_typeof($0) AS TEXT) IN ('smallint', 'integer', 'bigint', 'double precision', 'real', 'numeric')",
      isText: "CAST(pg_typeof($0) AS TEXT) NOT IN ('double precision', 'real', 'numeric')",
      binary: '$0 COLLATE "C"',
      isNumeral: `$0 ~ ${NUMERAL}`,
      matches: "$0 ~ $1",
      position: "strpos($0, $1)",
      trim: "btrim($0, $1)",
      upper: 'upper($0 COLLATE "und-x-icu") COLLATE "C"',
      lower: 'lower($0 COLLATE "und-x-icu") COLLATE "C"',
      json: "CAST(to_json(CAST($0 AS TEXT)) AS TEXT)",
      // To round to 0 is an error here. The sum loses only what is smaller than 1e-40.
      single: "CAST(CAST($0 + 1e-25 - 1e-25 AS float4) AS DOUBLE)",
      quotient: "div($0, $1)",
    },
  },
  sqlite: {
    ...USUAL,
    title: "SQLite",
    types: { UNITS: "INTEGER", TIMESTAMP: "TEXT" },
    text: withCodes("char"),
    // It can misread the last bit of a numeral that lies near the middle between two doubles.
    number: (x) =>
      /^\d{1,11}(\.\d{1,4})?$/.test(String(x)) ? withExponent(x) : x.toExponential(17),
    // Before 3.46, its parser's stack has 100 places.
    most: { nesting: 10, layers: 400 },
    barrier: " LIMIT -1 OFFSET 0",
    units: { limit: 4e18, places: 10 },
    oddCase: "\u0080-\u{10ffff}",
    patterns: {
      ...USUAL_PATTERNS,
      isNative: "typeof($0) IN ('real', 'integer')",
      isNumber: "typeof($0) IN ('real', 'integer')",
      isText: "typeof($0) = 'text'",
      // It would compare each constant operand with all those before it.
      weighted: "$1 * CASE WHEN $1 THEN $0 ELSE 0 END",
      digits:
        "CASE $0 WHEN CAST(printf('%!.14e', $0) AS REAL) THEN printf('%!.14e', $0) WHEN CAST(printf('%!.15e', $0) AS REAL) THEN printf('%!.15e', $0) WHEN $0 THEN printf('%!.16e', $0) END",
      binary: "$0 COLLATE BINARY",
      // The comparison converts only a text that is a number from end to end.
      isNumeral: "CAST($0 AS REAL) = $0",
      repeat: "replace(hex(zeroblob($1)), '00', $0)",
      json: "json_quote($0 || '')",
      least: "min($0, $1)",
      greatest: "max($0, $1)",
      remainder: "mod($0, $1)",
      quotient: "$0 / $1",
    },
  },
  spark: {
    ...USUAL,
    title: "Spark",
    types: { TEXT: "STRING", UNITS: "DECIMAL(38, 0)", TIMESTAMP: "TIMESTAMP_NTZ" },
    name: (name) => inQuotes(name, "`"),
    nameKey: (name) => name.toLowerCase(),
    // It puts its settings in the place of `${…}`, wherever that stands.
    text: (text) =>
      `'${text
        .replace(/['\\]/g, "\\$&")
        .replace(/\$(?=\{)/g, unicodeEscape)
        .replace(CONTROLS, unicodeEscape)}'`,
    unwritable: { text: /\p{Cs}/u, name: /^$|[\0\r\p{Cs}]|\$\{/u },
    most: { nesting: 16, layers: 100 },
    units: WIDE_UNITS,
    patterns: {
      ...FULL_PATTERNS,
      isNative: "typeof($0) IN ('double', 'bigint', 'int', 'smallint', 'tinyint')",
      isNumber: "typeof($0) RLIKE '^([a-z]*int|float|double|decimal.*)$'",
      isText: "typeof($0) = 'string'",
      fence: "CASE WHEN spark_partition_id() >= 0 THEN $0 END",
      isNumeral: `$0 RLIKE ${NUMERAL}`,
      matches: "$0 RLIKE $1",
      trim: "btrim($0, $1)",
      trimStart: "trim(LEADING $1 FROM $0)",
      trimEnd: "trim(TRAILING $1 FROM $0)",
      json: "regexp_extract(to_json(array($0)), '(?s)^.(.*).$', 1)",
      floor: "CASE WHEN abs($0) < 1e18 THEN CAST(floor($0) AS DOUBLE) ELSE $0 END",
      remainder: "$0 % $1",
      single: "CAST(CAST($0 AS FLOAT) AS DOUBLE)",
      quotient: "CAST(($0 - $0 % $1) / $1 AS UNITS)",
    },
  },
};
