// Python that reads cells as Reckon does. An ONNX graph takes any value that it does not know as
// missing, so a cell that pandas spells another way would change a prediction without a word.
import type { Origin } from "../../data";
import type { OnnxInput } from "../onnx/inputs";
import { literal } from "./snippets";

/** The functions that `conversionOf` calls, each before its users. They read the data frame `rows`. */
const FUNCTIONS = {
  checked: String.raw`def checked(column, values):  # a word or a blank counts as missing
    lost = [cell for cell in rows[column][values.isna()] if re.search(r"\d", str(cell))]
    if lost:
        warnings.warn(f"{column}: cannot read {lost[:3]}. Missing in {len(lost)} rows.")
    return values.to_numpy("float64", na_value=float("nan"))`,
  numbers: String.raw`def numbers(column, decimal=".", dash=None):  # also reads $1,234.50, (5) and 10%
    def plain(cell):
        if not isinstance(cell, str):
            return cell
        cell = re.sub(r"\b[A-Z]{3}(?![A-Z])|(?:kr|Rs|Rp|лв|руб|грн)\.?|Kč|zł|Ft|lei|[A-Z]{0,2}\$|[¢-¥₠-₿円元원\s'’]", "", cell)
        if re.fullmatch("[-−–—]", cell):
            return dash
        cell = re.sub(rf"(?<=\d)(?!\{decimal})[.,](?=\d{{3}}\b|\d\d,\d)", "", cell)
        cell = re.sub(r"^\((.*)\)$|^(.*\d)-$|^[−–]", r"-\1\2", cell)
        return cell.replace(decimal, ".").replace("%", "e-2")
    return checked(column, pd.to_numeric(rows[column].map(plain), errors="coerce"))`,
  codes: `def codes(column, decimal=".", dash=None):  # numbers that name categories
    return pd.Series(numbers(column, decimal, dash)).map("{:.16g}".format).to_numpy(object)`,
  texts: `def texts(column):
    return rows[column].convert_dtypes().astype("string").str.strip().to_numpy(object, na_value="")`,
  times: `def times(column):  # times of day
    cells = rows[column].astype("string")
    cells = "1970-01-01 " + cells.where(cells.str.contains(":", na=False))
    clock = pd.to_datetime(cells, format="mixed", errors="coerce", utc=True)
    return checked(column, (clock - pd.Timestamp(0, tz="UTC")) / pd.Timedelta("1ms"))`,
  dates: String.raw`def dates(column, order="", last_year=2068, months=False):
    def in_iso(match):
        field = dict(zip(order, match.groups()))
        year = int(field["y"])
        return f"{year if year > 99 else last_year - (last_year - year) % 100}-{field['m']:0>2}-{field['d']:0>2}"
    cells = rows[column].astype("string")
    def in_full(match):
        year = int(match[2])
        return f"1 {match[1]} {year if year > 99 else last_year - (last_year - year) % 100}"
    if months:
        cells = cells.str.replace(r"^\s*([^\W\d]+)\W+(\d+)\s*$", in_full, regex=True)
    if order:
        cells = cells.str.replace(r"^\s*(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d+)\.?", in_iso, regex=True)
    times = pd.to_datetime(cells, format="mixed", errors="coerce", utc=True)
    return checked(column, (times - pd.Timestamp(0, tz="UTC")) / pd.Timedelta("1ms"))`,
};

/** The call that makes an input from its column. */
export function conversionOf({ column, type }: OnnxInput): string {
  const { dateOrder, lastYear, decimal, notation } = column.preparation ?? {};
  const call = (callee: keyof typeof FUNCTIONS, ...options: unknown[]): string =>
    `${callee}(${[literal(column.name), ...options.filter(Boolean)].join(", ")})`;
  if (type === "time") return call("times");
  if (type === "date" || type === "day")
    return call(
      "dates",
      dateOrder && `order="${dateOrder}"`,
      (dateOrder ?? notation) && lastYear && `last_year=${lastYear}`,
      notation === "months" && "months=True",
    );
  if (column.type === "text") return call("texts");
  return call(
    type === "category" ? "codes" : "numbers",
    decimal === "," && 'decimal=","',
    notation === "accounting" && "dash=0",
  );
}

/** The definitions of the functions that these calls need. */
export function definitionsFor(calls: readonly string[]): string {
  const used = new Set(calls.map((call) => call.slice(0, call.indexOf("("))));
  if (used.has("codes")) used.add("numbers");
  if ([...used].some((name) => name !== "texts")) used.add("checked");
  return Object.entries(FUNCTIONS)
    .flatMap(([name, code]) => (used.has(name) ? code : []))
    .join("\n\n");
}

/** Keeps pandas from making 007 a number, and the category None a gap. */
const AS_WRITTEN = "dtype=object, keep_default_na=False";

/** Commented-out code that reads a file: the one that a table came from, if pandas can read it. */
export function readingHint(origin?: Origin): string {
  const {
    format,
    header,
    headerRows = 1,
    sheet,
    firstLine = 1,
    delimiter,
    encoding,
  } = origin?.detected ?? {};
  const isWorkbook = format === "xlsx";
  if (!origin || !header || headerRows > 1 || !(isWorkbook || format === "delimited")) {
    return `# Or a file of your own. Add skiprows=2 if two lines come before the names.
# rows = pd.read_excel("rows.xlsx", ${AS_WRITTEN})`;
  }
  const options = [
    sheet !== undefined && `sheet_name=${literal(sheet)}`,
    delimiter && delimiter !== "," && `sep=${literal(delimiter === " " ? "\\s+" : delimiter)}`,
    encoding && encoding !== "utf-8" && `encoding=${literal(encoding)}`,
    firstLine > 1 && `skiprows=${firstLine - 1}`,
    AS_WRITTEN,
  ];
  return `# Or the file that the model learnt from, or another like it:
# rows = pd.read_${isWorkbook ? "excel" : "csv"}(${literal(origin.path)},
#     ${options.filter(Boolean).join(", ")})
# rows = rows.rename(columns=lambda name: str(name).strip())`;
}
