import { placed, ReckonError } from "../../base";
import { checkColumnCount } from "../read/limits";
import { linesOf } from "../read/lines";
import type { ReadOptions } from "../read/options";
import { distinctNames, type Field, type Sheet } from "../read/sheet";
import { extensionOf } from "../read/source";
import { TextSource } from "../read/text";
import type { ColumnKind, ColumnRole } from "../table";
import { quoted } from "../values/words";
import { cellText } from "./delimited/cellText";
import { delimitedSheet, readFirstLines } from "./delimited/delimitedSheet";
import { sampleRows, type Start } from "./delimited/dialect";
import type { Layout } from "./grid/layout";

const KINDS = "continuous|discrete|categorical";
/** These two also stand where a type does, and leave the kind to the values. */
const USAGES = "ignore|predicted";
/** The first that fits a line holds. */
const FORMS = [
  `(?<name>.*\\S) (?<kind>${KINDS}) (?<usage>input|output|${USAGES})`,
  `(?<kind>${KINDS}) (?<name>.+)`,
  `(?<name>.*\\S) (?<kind>${KINDS})`,
  `(?<name>.*\\S) (?<usage>${USAGES}) (?:input|output|${USAGES})`,
  `(?<usage>${USAGES}) (?<name>.+)`,
  `(?<name>.*\\S) (?<usage>${USAGES})`,
].map((form) => new RegExp(`^${form.replaceAll(" ", "\\s+")}$`, "i"));
const LONGEST_LINE = 2000;

/** A definition, and the rows without a header that it describes. Either file finds the other. */
export async function openDfn(opened: TextSource, options: ReadOptions): Promise<Sheet> {
  const [definition, data] = await findPair(opened, options);
  const fields = await readFields(definition).catch((error: unknown) => {
    throw placed(error, { file: definition.source.name });
  });
  const start = await readFirstLines(data, options);
  const delimiter = options.delimiter ?? delimiterFor(start, fields.length);
  const firstLine = options.firstLine ?? 1;
  const dataLine = options.header ? firstLine + 1 : firstLine;
  const startsWithQuantity = fields[0].type === "number";
  const layout: Layout = {
    fields,
    width: fields.length,
    firstLine,
    dataLine,
    startsWithQuantity,
    report: () => undefined,
  };
  const sheet = delimitedSheet(data, delimiter, layout, options);
  return { ...sheet, detected: () => ({ ...sheet.detected(), format: "dfn" }) };
}

async function findPair(
  opened: TextSource,
  { encoding }: ReadOptions,
): Promise<[definition: TextSource, data: TextSource]> {
  const isDefinition = extensionOf(opened.source.name) === "dfn";
  const wanted = isDefinition ? "dat" : "dfn";
  const source = await opened.source.companion?.(wanted);
  if (!source) {
    throw new ReckonError(`There is no .${wanted} file of the same name beside it.`, {
      hint: "A .dfn file describes the rows of a .dat file; keep the two together.",
    });
  }
  const other = new TextSource(source, encoding);
  return isDefinition ? [opened, other] : [other, opened];
}

/** The separator that gives most rows the right number of values. */
function delimiterFor(start: Start, count: number): string {
  const candidates = count > 1 ? ["\t", ";", " ", ",", "|"] : [" "];
  const fits = candidates.map((delimiter) => {
    const rows = sampleRows(start, delimiter, true);
    const isRight = (cells: string[]): boolean =>
      cells.length === count && (delimiter !== " " || !cells[0].endsWith(","));
    return (
      rows.reduce((sum, { cells }) => sum + (isRight(cells) ? 1 : -1 / 2), 0) +
      rows.filter(({ cells }) => cells.length > 1).length / 1000
    );
  });
  return candidates[fits.indexOf(Math.max(...fits))];
}

async function readFields(definition: TextSource): Promise<Field[]> {
  const fields: Field[] = [];
  for await (const [first, lines] of linesOf(definition)) {
    lines.forEach((written, at) => {
      const text = written.trim();
      if (text !== "" && !/^(#|\/\/|```)/.test(text))
        checkColumnCount(fields.push(readField(text, first + at)));
    });
  }
  if (fields.length === 0) throw new ReckonError("It defines no fields.", { hint: HINT });
  return distinctNames(fields.map(({ name }) => name)).map((name, at) => ({ ...fields[at], name }));
}

const HINT = 'Write a line such as "age continuous input" or "continuous age" for each field.';

function readField(text: string, line: number): Field {
  const form = text.length <= LONGEST_LINE ? FORMS.find((each) => each.test(text)) : undefined;
  if (!form)
    throw new ReckonError(`${quoted(text)} does not define a field.`, { line, hint: HINT });
  const parts = form.exec(text)!.groups as { name: string; kind?: string; usage?: string };
  const { name, usage = name === "ClassField" ? "output" : "input" } = parts;
  const role = /^ignore$/i.test(name)
    ? "ignore"
    : usage.toLowerCase().replace("predicted", "output");
  const kind = parts.kind?.toLowerCase() as ColumnKind | undefined;
  const field = { name: cellText(name), kind, role: role as ColumnRole };
  if (kind === "categorical") return { ...field, type: "text", declared: true };
  // The format has no type for dates, and discrete fields may be words, so the values decide.
  return field;
}
