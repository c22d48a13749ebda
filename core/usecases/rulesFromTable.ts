import { ReckonError } from "../base";
import { type Column, holdsAmounts, needsHistory, rawColumnsOf, type Table } from "../data";
import {
  type ClassOutput,
  type LabelOutput,
  type Model,
  columnOf,
  reasonToIgnore,
  scoreNames,
  targetNames,
} from "../learning";
import { formatRules, printNumber, printString, quoteName } from "../rules";

const TYPES = { integer: "Double", number: "Double", date: "Date", text: "String" };

const plainTypeOf = (column: Column): string =>
  holdsAmounts(column) ? "Decimal" : TYPES[column.type];

function typeOf(column: Column): string {
  const words = column.type === "text" ? column.dictionary : [];
  const isBoolean = words.length > 0 && words.every((word) => /^(true|false)$/i.test(word));
  return isBoolean ? "Boolean" : plainTypeOf(column);
}

interface NamedModel {
  name: string;
  model: Model;
}

/** What a ruleset has besides its inputs and its decision. */
interface Extras {
  declarations: string[];
  outputs: string[];
  block: string;
  test?: string;
}

/**
 * A working ruleset whose inputs are a table's columns, with one rule to build on. With a model, that
 * rule tests its answer, and its targets are no inputs, as new rows will not have them.
 */
export function startRulesFor(name: string, table: Table, used?: NamedModel): string {
  const targets = used ? targetNames(used.model.output) : [];
  const read = rawColumnsOf(used?.model.inputs.map(columnOf) ?? [], needsHistory).map(
    ({ name }) => name,
  );
  const lacking = read.find((wanted) => !table.columns.some(({ name }) => name === wanted));
  if (used && lacking !== undefined)
    throw new ReckonError(
      `The model "${used.name}" needs the column "${lacking}", which the table lacks.`,
    );
  // The model computes its own formulas, and new rows lack what its targets are computed from.
  const absent = [
    ...targets,
    ...rawColumnsOf(used?.model.derivedTargets ?? []).map(({ name }) => name),
  ];
  const columns = table.columns.filter(
    ({ name, preparation }) =>
      read.includes(name) || !(absent.includes(name) || (used && preparation?.derived)),
  );
  const names = columns.map((column) => quoteName(column.name));
  const unique = (wanted: string): string => {
    let free = wanted;
    for (let suffix = 2; names.includes(free); suffix++) free = `${wanted}${suffix}`;
    return free;
  };
  const output = unique("decision");
  // A model knows its categories by their spelling, which a Boolean would not keep.
  const declarations = columns.map(
    (column, at) =>
      `${read.includes(column.name) ? plainTypeOf(column) : typeOf(column)} ${names[at]};`,
  );
  const extras: Extras = used
    ? consult(used, unique)
    : { declarations: [], outputs: [], block: "", test: testOfColumns(columns) };
  const target = table.columns.find((column) => targets.includes(column.name));
  const advice = target
    ? `// To test the actual value, declare ${plainTypeOf(target)} ${quoteName(target.name).replace(/[\r\n]/g, " ")}; and list it here.\n`
    : "";
  const text = `ruleset ${quoteName(name)} {
    variables { ${[...declarations, ...extras.declarations].join(" ")} String ${output}; }
    ${advice}inputs { ${names.join(", ")} };
    outputs { ${[...extras.outputs, output].join(", ")} };
    ${extras.block}
    /** MutEx fires only the best-ranked rule that holds. */
    void process() using MutEx {
      Example: if (${extras.test ?? "false"}) then ${output} = "yes";
      Otherwise [0]: if (true) then ${output} = "no";
    }
  }`;
  return formatRules(text, "text");
}

/** Puts the model's answer for each row into variables. */
function consult(
  { name, model: { output } }: NamedModel,
  unique: (wanted: string) => string,
): Extras {
  const [model, prediction, score] = ["model", "prediction", "score"].map(unique);
  const scored = scoreNames(output);
  const scoreOf = (index: number): string => `${model}.score(this, ${printString(scored[index])})`;
  const answers: [label: string, type: string, variable: string, value: string][] = [];
  if (output.task === "classification") {
    const type = typeof output.classes[0] === "number" ? "Double" : "String";
    answers.push(
      ["Predict", type, prediction, `${model}.predict(this)`],
      ["Score", "Double", score, scoreOf(watchedClass(output))],
    );
  } else if (output.task === "regression") {
    answers.push(["Predict", "Double", prediction, scoreOf(0)]);
  } else answers.push(["Score", "Double", score, scoreOf(0)]);
  const meaning = output.task === "regression" ? "" : " A higher score means likelier.";
  return {
    declarations: [
      `static Model ${model} = new Model(${printString(name)});`,
      ...answers.map(([, type, variable]) => `${type} ${variable};`),
    ],
    outputs: answers.map(([, , variable]) => variable),
    block: `/** Asks the model about this row.${meaning} */
      void preProcess() {
        ${answers.map(([label, , variable, value]) => `${label}: ${variable} = ${value};`).join(" ")}
      }`,
    test:
      output.task === "regression"
        ? `${prediction} >= ${printNumber(Number(output.targets[0].center.toPrecision(3)))}`
        : output.task === "classification"
          ? classTest(output, prediction, score)
          : labelTest(output, model, score),
  };
}

/** The class with a cut-off, or that is dearest to miss, or else the last. */
function watchedClass({ classes, positive, costs = [] }: ClassOutput): number {
  const [dearest] = costs.filter(([actual, guess]) => actual !== guess).sort((a, b) => b[2] - a[2]);
  return positive?.index ?? dearest?.[0] ?? classes.length - 1;
}

/** Holds just when the model predicts the watched class. */
function classTest(output: ClassOutput, prediction: string, score: string): string {
  const { classes, positive, priors, costs } = output;
  const isPlain = classes.length === 2 && !priors && !costs;
  if (positive || isPlain) return `${score} >= ${printNumber(positive?.cutoff ?? 0.5)}`;
  const name = classes[watchedClass(output)];
  return `${prediction} == ${typeof name === "number" ? printNumber(name) : printString(name)}`;
}

/** Holds just when the model predicts the first label. A learnt threshold follows all the scores. */
function labelTest({ labels, threshold }: LabelOutput, model: string, score: string): string {
  const terms = labels.flatMap((label, at) =>
    threshold[at] === 0
      ? []
      : `${printNumber(threshold[at])} * ${model}.score(this, ${printString(label)})`,
  );
  return `${score} > ${[printNumber(threshold[labels.length]), ...terms].join(" + ")}`;
}

/** By preference of a measurement, and not of an identifier. */
function testOfColumns(columns: readonly Column[]): string | undefined {
  const telling = columns.filter((column) => !reasonToIgnore(column, columns.length));
  const candidates = [
    ...telling.filter(({ kind }) => kind === "continuous"),
    ...telling.filter(({ type }) => type !== "text"),
    ...telling,
    ...columns,
  ];
  return candidates.reduce<string | undefined>(
    (found, column) => found ?? exampleTest(column),
    undefined,
  );
}

/** A test that some of the rows pass. */
function exampleTest(column: Column): string | undefined {
  const name = quoteName(column.name);
  if (typeOf(column) === "Boolean") return name;
  if (column.type === "date") return undefined;
  if (column.type === "text")
    return column.dictionary.length > 0
      ? `${name} == ${printString(column.dictionary[0])}`
      : undefined;
  const known = column.values.slice(0, 10_000).filter(Number.isFinite).sort();
  return known.length > 0 ? `${name} >= ${printNumber(known[known.length >> 1])}` : undefined;
}
