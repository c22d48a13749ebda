/** DMN's decision tables as those of the rule language. */
import { claimName, countOf, type XmlElement } from "../../../base";
import { printTable } from "../../language/print/tables";
import { quoteName, quoteTypeName } from "../../language/syntax/names";
import { HIT_POLICIES, type HitPolicy, isHitPolicy } from "../../language/tables/policies";
import type { TableOutput, TableRow } from "../../language/tables/table";
import { oneLine } from "../translation";
import type { Boxes, Target } from "./boxes";
import {
  inputCell,
  listsTexts,
  literalCell,
  literalsIn,
  outputCell,
  simplified,
  takesNull,
} from "./cells";
import {
  ANY,
  call,
  type Code,
  common,
  type FeelType,
  field,
  isVague,
  listOf,
  NULL,
  NUMBER,
  orElse,
  settled,
  stringCode,
} from "./code";
import { childOf, childrenOf, docLines, extension, nameOf, type Site, textIn } from "./draft";
import { holds, translate } from "./expressions";
import { readTests, type Tests } from "./feel";
import { guard } from "./itemTypes";
import { classFor, conform, fieldType, structureCode } from "./values";

interface Column {
  heading: string;
  cells: string[];
}

interface Output {
  name: string;
  type: FeelType;
  cells: string[];
  heading: Omit<TableOutput, "name">;
}

/** Writes the table and the rules that call it, and gives its result. */
export function translateTable(
  boxes: Boxes,
  element: XmlElement,
  caller: Site,
  target: Target,
): Code {
  const { draft } = caller;
  const site = caller.apart();
  const policy = policyOf(element, site);
  const rules = childrenOf(element, "rule");
  const [inputs, outputs] = ["input", "output"].map((name) => childrenOf(element, name));
  if (outputs.length === 0) site.refuse("The table has no output.");
  const entriesOf = (name: string, count: number): XmlElement[][] =>
    rules.map((rule) => {
      const entries = childrenOf(rule, `${name}Entry`);
      if (entries.length === count) return entries;
      const found = countOf(entries.length, `${name} cell`);
      return site.in(rule).refuse(`A rule has ${found}, but the table has ${count}.`);
    });
  const [tests, results] = [entriesOf("input", inputs.length), entriesOf("output", outputs.length)];
  const columns = inputs.flatMap((input, at) =>
    inputColumns(
      boxes,
      input,
      tests.map((row) => row[at]),
      site,
      caller,
    ),
  );
  const { gives } = HIT_POLICIES[policy];
  const declared = target.type ?? boxes.types.of(element, site);
  const item = declared?.kind === "list" && gives === "list" ? declared.item : declared;
  if (outputs.length > 1 && gives !== "one" && gives !== "list" && !isSeparate(element))
    site.refuse(`The hit policy ${policy} takes one output.`);
  const read = outputs.map((output, at) => {
    const name = nameOf(output);
    if (outputs.length > 1 && !name) site.in(output).refuse("An output has no name.");
    const component = boxes.types.components(target.element).find((each) => nameOf(each) === name);
    const entries = results.map((row) => row[at]);
    const typed = outputs.length > 1 ? component : target.element;
    const type = outputs.length > 1 ? fieldType(item, name) : item;
    return outputColumn(boxes, output, entries, policy, site, { name, type, element: typed });
  });

  const name = claimName(oneLine(extension(element, "table") ?? target.name), draft.takenBlocks);
  const [parameters, values] = site.passed();
  const run = (): void => caller.act(`${quoteName(name)}(${values});`);
  const { result, places } = store(read, gives === "list", element, caller, target, name, run);
  const rows = rules.map((rule, row) => ({
    ...remarksOf(rule, site),
    cells: [...columns, ...read].map(({ cells }) => cells[row]),
  }));
  const text = printTable(
    {
      name,
      parameters: parameters && `(${parameters})`,
      policy,
      inputs: columns.map(({ heading }) => heading),
      outputs: read.map(({ heading }, at) => ({ ...heading, name: places[at].text })),
      rows,
    },
    "",
  );
  draft.blocks.push([
    ...docLines(element),
    ...text.split("\n").map((line, at) => ({ text: line, at: (rules[at - 2] ?? element).start })),
  ]);
  return result;
}

/** An exported table says so where its outputs were variables of their own. */
export const isSeparate = (table: XmlElement): boolean =>
  extension(table, "outputs") === "separate";

function policyOf({ attributes }: XmlElement, site: Site): HitPolicy {
  const { hitPolicy = "UNIQUE", aggregation } = attributes;
  const written = hitPolicy === "COLLECT" && aggregation ? `COLLECT ${aggregation}` : hitPolicy;
  const policy = written.toLowerCase().replace("_", " ");
  return isHitPolicy(policy) ? policy : site.refuse(`There is no hit policy ${written}.`);
}

function remarksOf(rule: XmlElement, site: Site): Omit<TableRow, "cells"> {
  const notes = [
    childOf(rule, "description")?.text.trim(),
    ...childrenOf(rule, "annotationEntry").map(textIn),
  ];
  const label = oneLine(rule.attributes.label ?? "");
  return {
    label: label && claimName(label, site.draft.takenLabels),
    note: [...new Set(notes.filter(Boolean))].join("\n"),
  };
}

/** An input's column. A test that no cell can hold gets a column of its own. */
function inputColumns(
  boxes: Boxes,
  input: XmlElement,
  entries: XmlElement[],
  table: Site,
  caller: Site,
): Column[] {
  const expression = childOf(input, "inputExpression") ?? input;
  const site = table.in(expression);
  const alias = extension(input, "inputVariable") ?? "cellInput";
  const all = entries.map((entry): Tests | undefined => {
    const where = table.in(entry);
    boxes.checkLanguage(entry, where);
    const read = readTests(textIn(entry), site.draft.names, where.refuse);
    return read && simplified(renamed(read, site.find(alias) ? "?" : alias));
  });
  const tested = all.flatMap((tests) => tests ?? []);
  const type =
    boxes.types.of(expression, site) ??
    tested
      .flatMap(literalsIn)
      .reduce((type, feel) => common(type, translate(feel, site).type), NULL.type);
  if (!textIn(expression) && tested.length === 0) return [];
  const feel = textIn(expression) ? boxes.feelIn(expression, site) : undefined;
  let subject = feel ? settled(translate(feel, site, type)) : site.lookUp(alias, type);
  if (subject.type.kind === "any" && type.kind === "number")
    subject = call("toDecimal", NUMBER, subject);
  const allowed = childOf(input, "inputValues");
  if (allowed && boxes.hasInputData) guard(subject, allowed, caller);
  if (subject.type.kind === "string" && tested.some(takesNull) && tested.every(listsTexts))
    subject = orElse(subject, stringCode(""));

  const blank = (): string[] => entries.map(() => "-");
  const columns = new Map([[subject.text, blank()]]);
  all.forEach((tests, row) => {
    if (!tests) return;
    const where = table.in(entries[row]);
    const cell = inputCell(tests, subject, where);
    const heading = cell ? subject.text : settled(holds(tests, subject, where)).text;
    if (!columns.has(heading)) columns.set(heading, blank());
    columns.get(heading)![row] = cell ?? "true";
  });
  return [...columns].map(([heading, cells]) => ({ heading, cells }));
}

/** With `?` for the name that Camunda gives the input. */
function renamed<Part>(part: Part, alias: string): Part {
  if (!(part instanceof Object)) return part;
  if (Array.isArray(part)) return part.map((each: unknown) => renamed(each, alias)) as Part;
  if ("kind" in part && part.kind === "name" && "text" in part && part.text === alias)
    return { ...part, text: "?" };
  const entries = Object.entries(part).map(([key, each]) => [key, renamed<unknown>(each, alias)]);
  return Object.fromEntries(entries) as Part;
}

function outputColumn(
  boxes: Boxes,
  output: XmlElement,
  entries: XmlElement[],
  policy: HitPolicy,
  site: Site,
  { name, ...target }: Target,
): Output {
  const { gives, ranks } = HIT_POLICIES[policy];
  const own = boxes.types.of(output, site);
  // Tools differ on whether the output of a collecting table has the type of the list or of an item.
  const ofRow = gives === "list" && own?.kind === "list" ? own.item : own;
  const declared = gives === "count" ? undefined : (target.type ?? ofRow);
  const valueIn = (entry: XmlElement): Code => {
    const where = site.in(entry);
    if (/^-?$/.test(textIn(entry))) return NULL;
    const code = translate(boxes.feelIn(entry, where), where, declared);
    return declared ? conform(code, declared, where) : code;
  };
  const values = entries.map(valueIn);
  const fallbackEntry = childOf(output, "defaultOutputEntry");
  const fallback = fallbackEntry ? valueIn(fallbackEntry) : NULL;
  const found = [...values, fallback].reduce((type, each) => common(type, each.type), NULL.type);
  const type = declared && !isVague(declared) ? declared : isVague(found) ? ANY : found;
  const cells = values.map((value) => outputCell(value, type));
  if (gives === "count") return { name, type: NUMBER, cells, heading: {} };

  const heading: Output["heading"] =
    fallback === NULL ? {} : { default: outputCell(fallback, type) };
  const allowed = childOf(output, "outputValues");
  const listing = textIn(allowed)
    ? allowed
    : ranks && (boxes.types.allowed(output) ?? boxes.types.allowed(target.element));
  const tests = listing
    ? readTests(textIn(listing), site.draft.names, site.in(listing).refuse)
    : undefined;
  const listed = tests?.tests.map((test) =>
    test.kind === "value" && !tests.negated
      ? literalCell(translate(test.value, site), type)
      : undefined,
  );
  const isListed = (value: Code, at: number): boolean =>
    value.literal === undefined || listed!.includes(cells[at]);
  if (listed?.every(Boolean) && (ranks || values.every(isListed)))
    heading.values = listed.join(", ");
  return { name, type, cells, heading };
}

/** Declares what a table's columns assign, calls it, and makes its result of them. */
function store(
  outputs: Output[],
  isList: boolean,
  element: XmlElement,
  site: Site,
  target: Target,
  table: string,
  run: () => void,
): { result: Code; places: Code[] } {
  const held = (type: FeelType): FeelType => (isList ? listOf(type) : type);
  const placeFor = (type: FeelType): Code =>
    target.declare?.(type) ?? site.global(`${table} result`, type);
  if (outputs.length === 1) {
    const result = placeFor(held(outputs[0].type));
    // A knowledge model may be called again.
    if (!site.body.isProcess) site.assign(result, NULL);
    run();
    return { result, places: [result] };
  }
  const named = (codes: Code[]): Map<string, Code> =>
    new Map(outputs.map(({ name }, at) => [name, codes[at]]));
  const item = target.type?.kind === "list" && isList ? target.type.item : target.type;
  if (target.declare && isSeparate(element)) {
    const places = outputs.map(({ name, type }) => site.global(name, held(type), true));
    run();
    return { result: { ...NULL, parts: named(places) }, places };
  }
  const samples = outputs.map(({ type }): Code => ({ ...NULL, type }));
  const type = classFor(named(samples), site, item, `${table} result`);
  const result = placeFor(held(type));
  if (!isList) {
    site.act(`${result.text} = new ${quoteTypeName(type.name)}();`);
    run();
    site.act(`if (rulesFired(${stringCode(table).text}) == 0) then ${result.text} = null;`);
    return { result, places: outputs.map(({ name, type }) => field(result, name, type)) };
  }
  const places = outputs.map(({ name, type }) => site.global(`${table} ${name}`, listOf(type)));
  const { text: at } = site.local("at", NUMBER);
  const items = places.map(({ text }, column) => ({
    text: `${text}[${at}]`,
    type: outputs[column].type,
  }));
  run();
  site.act(`${result.text} = [];`);
  site.act(
    `for (int ${at} = 0; ${at} < ${places[0].text}.size(); ${at}++) { ${result.text}.add(${structureCode(type, named(items), site).text}); }`,
  );
  return { result, places };
}
