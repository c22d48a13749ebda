import { notice, ReckonError } from "../../../base";
import { checkColumnCount } from "../../read/limits";
import { linesOf } from "../../read/lines";
import type { Notices } from "../../read/notices";
import { type Block, distinctNames, type Field, type Sheet } from "../../read/sheet";
import type { TextSource } from "../../read/text";
import { rowsPerBlock, type Value, valueBlock, type ValueRow } from "../../read/valueBlock";
import { formatDate } from "../../values/dates";
import { joinAccents, quoted } from "../../values/words";
import { dateReader, zoneTest } from "./datePattern";
import { isSign, type Token, tokensOf, valuesOf } from "./tokens";

interface Attribute {
  field: Field;
  /** What a sparse row means by leaving it out. */
  zero: Value;
  read(text: string, line: number): Value;
}

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;

export async function openArff(text: TextSource): Promise<Sheet> {
  const { relation, attributes, dataLine } = await readHeader(text);
  const names = distinctNames(attributes.map(({ field }) => field.name));
  const size = rowsPerBlock(attributes.length);
  async function* blocks(notices: Notices): AsyncGenerator<Block> {
    let rows: ValueRow[] = [];
    let weighted: number | undefined;
    for await (const [first, lines] of linesOf(text)) {
      for (let line = Math.max(first, dataLine); line < first + lines.length; line++) {
        const tokens = tokensOf(lines[line - first], line);
        if (tokens.length === 0 || tokens[0].text === "```") continue;
        if (removeWeight(tokens)) weighted ??= line;
        const isSparse = isSign(tokens[0], "{");
        const cells = isSparse
          ? sparseRow(tokens, attributes, line)
          : denseRow(tokens, attributes, line, notices);
        if (rows.push({ line, cells }) < size) continue;
        yield valueBlock(rows);
        rows = [];
      }
    }
    yield valueBlock(rows);
    if (weighted)
      notices.add(
        notice("left-out", "Rows have weights, which were left out.", { line: weighted }),
      );
    notices.add(...text.notices());
  }
  return {
    file: text.source.name,
    fields: attributes.map(({ field }, at) => ({ ...field, name: names[at] })),
    relation,
    blocks,
    detected: () => ({ format: "arff", encoding: text.encoding }),
    fractionRead: () => text.source.fractionRead(),
  };
}

async function readHeader(
  text: TextSource,
): Promise<{ relation?: string; attributes: Attribute[]; dataLine: number }> {
  const attributes: Attribute[] = [];
  let relation: string | undefined;
  let unfinished: Token[] = [];
  for await (const [first, lines] of linesOf(text)) {
    for (let line = first; line < first + lines.length; line++) {
      const tokens = unfinished.concat(tokensOf(lines[line - first], line));
      const isOpen =
        tokens.some((token) => isSign(token, "{")) && !tokens.some((token) => isSign(token, "}"));
      if (unfinished.length > 0 && /^\s*@/.test(lines[line - first]))
        throw fault('A "{" is never closed.', line - 1);
      unfinished = isOpen ? tokens : [];
      if (isOpen || tokens.length === 0 || tokens[0].text.startsWith("```")) continue;
      const [keyword, ...rest] = tokens;
      const word = keyword.text.toLowerCase();
      if (word === "@data" && attributes.length > 0 && rest.length === 0)
        return { relation, attributes, dataLine: line + 1 };
      if (word === "@relation") relation = rest.map((token) => token.text).join(" ");
      else if (word === "@attribute")
        checkColumnCount(attributes.push(readAttribute(rest, line)), line);
      else throw fault(`${quoted(keyword.text)} is out of place.`, line);
    }
  }
  throw fault("There is no @data line.");
}

function fault(reason: string, line?: number): ReckonError {
  const hint =
    "An ARFF file has @relation, then an @attribute line with the name and type of each column, then @data and the rows.";
  return new ReckonError(reason, { line, hint });
}

function readAttribute([nameToken, typeToken, ...rest]: Token[], line: number): Attribute {
  if (!typeToken) throw fault("The attribute lacks a name or a type.", line);
  const name = joinAccents(nameToken.text);
  const misfit = (text: string, what: string, at: number): ReckonError =>
    new ReckonError(`${quoted(text)} in ${quoted(name)} is not ${what}.`, {
      line: at,
      hint: `Correct the value, or the attribute on line ${line}.`,
    });
  const type = typeToken.text.toLowerCase();
  if (isSign(typeToken, "{")) {
    const listed = valuesOf(
      rest.slice(
        0,
        rest.findIndex((token) => isSign(token, "}")),
      ),
    );
    const categories = listed
      .filter(({ text, isQuoted }) => text !== "" || isQuoted)
      .map(({ text }) => joinAccents(text));
    const known = new Set(categories);
    const read = (text: string, at: number): Value => {
      if (known.has(text) || known.has(joinAccents(text))) return text;
      throw misfit(text, "one of its declared values", at);
    };
    return {
      field: { name, type: "text", declared: true, isLiteral: true, categories },
      zero: categories[0],
      read,
    };
  }
  if (["numeric", "real", "integer"].includes(type)) {
    const read = (text: string): Value =>
      NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
    return { field: { name, type: "number" }, zero: 0, read };
  }
  if (type === "string")
    return { field: { name, type: "text", isLiteral: true }, zero: null, read: (text) => text };
  if (type !== "date") {
    throw new ReckonError(`${quoted(typeToken.text)} is not a type that Reckon reads.`, {
      line,
      hint: "The types are numeric, string, date and {a,b,c}. A name with spaces needs quotes.",
    });
  }
  const pattern = rest.length > 0 ? rest.map(({ text }) => text).join(" ") : undefined;
  const [readDate, isZoned] = [dateReader(pattern, line), zoneTest(pattern)];
  const read = (text: string, at: number): Value => {
    const date = readDate(text);
    if (!(Math.abs(date) < 2.54e14)) throw misfit(text, "a date of its declared pattern", at);
    return isZoned(text) ? `${formatDate(date, true)}Z` : formatDate(date);
  };
  return { field: { name, type: "date" }, zero: formatDate(0), read };
}

/** Takes a closing `, {2.5}` off a row. */
function removeWeight(tokens: Token[]): boolean {
  if (tokens.length < 4 || !isSign(tokens.at(-3), "{") || !isSign(tokens.at(-1), "}")) return false;
  tokens.length -= isSign(tokens.at(-4), ",") ? 4 : 3;
  return true;
}

function readValue({ text, isQuoted }: Token, attribute: Attribute, line: number): Value {
  return !isQuoted && (text === "?" || text === "") ? null : attribute.read(text, line);
}

function denseRow(
  tokens: Token[],
  attributes: Attribute[],
  line: number,
  notices: Notices,
): Value[] {
  const values = valuesOf(tokens, attributes.length);
  while (values.length > attributes.length && isSign(values.at(-1), "")) values.pop();
  if (values.length > attributes.length) {
    throw new ReckonError(
      `${values.length} values where there are ${attributes.length} attributes.`,
      {
        line,
        hint: "A comma inside a value needs quotes around the value.",
      },
    );
  }
  if (values.length < attributes.length) notices.line("short", line);
  return values.map((token, at) => readValue(token, attributes[at], line));
}

function sparseRow(tokens: Token[], attributes: Attribute[], line: number): Value[] {
  const cells = attributes.map(({ zero }) => zero);
  const words = tokens.slice(1, -1).filter((token) => !isSign(token, ","));
  const hint = `Write it as {index value, …}, with indices from 0 to ${attributes.length - 1}.`;
  if (!isSign(tokens.at(-1), "}") || words.length % 2 === 1)
    throw new ReckonError("The sparse row is incomplete.", { line, hint });
  for (let at = 0; at < words.length; at += 2) {
    const index = /^\d+$/.test(words[at].text) ? Number(words[at].text) : Infinity;
    if (index >= attributes.length)
      throw new ReckonError(`There is no attribute ${quoted(words[at].text)}.`, { line, hint });
    cells[index] = readValue(words[at + 1], attributes[index], line);
  }
  return cells;
}
