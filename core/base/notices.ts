/** Where a notice points. Lines and columns count from 1; rows count from 0. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  row?: number;
  /** In a spreadsheet: `Pricing!C7`, or `C7` in a CSV file. */
  cell?: string;
}

/** One way to go on. */
export interface Remedy<Options extends object = object> {
  /** Whole sentences, which name no flag and no button. */
  text: string;
  /** What carries it out, by the library's names. `null` is a value for the user to choose. */
  options?: Options;
}

/** A warning or an error, as plain data. Code decides by `code`, never by `message`. */
export interface Notice<Options extends object = object> {
  /** Stable, in kebab case. */
  code: string;
  /** Whole sentences. */
  message: string;
  place: Place;
  remedies: Remedy<Options>[];
  /** With the code `drift`: how one input's values are spread over so many new rows. */
  drift?: { column: string; rows: number; shares: ShareChange[] };
}

/** The share of the rows whose value is as `label` says, in training and now. */
export interface ShareChange {
  label: string;
  was: number;
  is: number;
}

/** How a front words a remedy's options: the command as flags, the library as they are. */
export type WordOptions = (options: object) => string;

export function notice<Options extends object>(
  code: string,
  message: string,
  { remedies = [], ...place }: Place & { remedies?: Remedy<Options>[] } = {},
): Notice<Options> {
  return { code, message, place, remedies };
}

/** `orders.csv, line 41: 5 fields where the header has 4. A comma inside a value needs …` */
export function describeNotice(
  { message, place, remedies }: Notice,
  wordOptions?: WordOptions,
): string {
  const where = describePlace(place);
  const text = `${message} ${describeRemedies(remedies, wordOptions)}`.trimEnd();
  return where ? `${where}: ${text}` : text;
}

export function describePlace({ file, line, column, row, cell }: Place): string {
  const parts = [
    file,
    line !== undefined && !cell?.includes("!") && `line ${line}`,
    cell === undefined ? column !== undefined && `column ${column}` : `cell ${cell}`,
    row !== undefined && `row ${row}`,
  ];
  return parts.filter(Boolean).join(", ");
}

export function describeRemedies(remedies: readonly Remedy[], wordOptions?: WordOptions): string {
  const sentences = remedies.map(({ text, options }) => {
    const how = options && wordOptions?.(options);
    return how ? `${text.replace(/\.$/, "")} (${how}).` : text;
  });
  return sentences.join(" ");
}

/** `ignore: ["id"]`, as a program would write it. */
export const asOptions: WordOptions = (options) =>
  Object.entries(options)
    .map(([name, value]) => (value === null ? name : `${name}: ${JSON.stringify(value)}`))
    .join(", ");

/** A result as JSON and the library give it: its notices also as sentences. */
export function withWarnings<Result extends { notices: readonly Notice[] }>(
  result: Result,
  wordOptions: WordOptions = asOptions,
): WithWarnings<Result> {
  return { ...result, warnings: result.notices.map((each) => describeNotice(each, wordOptions)) };
}

/** A result as `withWarnings` gives it. */
export type WithWarnings<Result> = Result & { warnings: string[] };
