// A flattened ruleset as one Python function, with a statement for each step that it needs.
import type { Call, Formula, PythonScope } from "../../formula";
import {
  bracketed,
  columnsOf,
  indented,
  isCall,
  isColumn,
  isConstant,
  isNeverUnknown,
  printPython,
} from "../../formula";
import { pythonComment, pythonLiteral, pythonNamer, pythonText, typeOf } from "../../formula";
import { type FlatInput, type FlatStep, formulasIn, type ModelStep } from "../../rules";
import type { FlatValue, Type } from "../../rules";
import type { RulesDecision } from "../decision";
import { textSettlerOf } from "./codes";
import { pythonModule } from "./library";
import { lookupIn } from "./lookups";
import { columnsOfModel, modelDefinitions } from "./model";
import { annotationOf, outputOf } from "./outputs";
import { settlersDefinition } from "./readers";

const FAILURE = "The rules end in an error for this row. Reckon's own run tells where.";

const COMPARISONS = ["eq", "ne", "lt", "le", "gt", "ge"];

/** Some lines of `run`. */
interface Passage {
  line?: number;
  statements: string[];
}

class RunWriter {
  /** Functions, and the constants that follow the helpers. */
  readonly models: string[] = [];
  readonly data: string[] = [];
  private readonly namer = pythonNamer("row", "cells", "columns", "Decimal", "math", "ReckonError");
  private readonly variables = new Map<string, string>();
  private readonly formulas = new Map<string, Formula>();
  private readonly uses = new Map<string, number>();
  private readonly known = new Set<string>();
  /** The steps that the code so far reads. It is written from the end. */
  private readonly read = new Set<string>();
  private readonly modelNames = new Map<string, string>();
  /** For each question to a model: the first step that asks it, and its answer's name if that is read. */
  private readonly questions = new Map<string, { first: FlatStep; variable?: string }>();
  private statements: string[] = [];
  private partCount = 0;
  private tableCount = 0;

  private readonly scope: PythonScope = {
    column: (name) => this.comparison(name) ?? (this.read.add(name), this.variables.get(name)!),
    assign: (code) => {
      const name = this.namer(`part ${++this.partCount}`);
      this.statements.push(`${name} = ${code}`);
      return name;
    },
    known: this.known,
    special: (call, write) => this.lookup(call, write),
  };

  constructor(private readonly decision: RulesDecision) {
    const { inputs, steps, fails } = decision.flat;
    for (const { name } of inputs) this.variables.set(name, this.namer(name));
    const count = (formula: Formula): void => {
      for (const { name } of columnsOf(formula))
        this.uses.set(name, (this.uses.get(name) ?? 0) + 1);
    };
    steps.forEach((step, at) => {
      this.variables.set(step.name, this.namer(`s${at + 1}`));
      if ("formula" in step) {
        this.formulas.set(step.name, step.formula);
        if (isNeverUnknown(step.formula, this.known)) this.known.add(step.name);
      } else if (!this.questions.has(questionOf(step)))
        this.questions.set(questionOf(step), { first: step });
      ("formula" in step ? [step.formula] : Object.values(step.inputs)).forEach(count);
    });
    [fails, ...outputsOf(decision).flatMap(({ value }) => formulasIn(value))].forEach(count);
  }

  body(): string {
    const { ruleset, flat } = this.decision;
    const passages: Passage[] = [{ statements: this.ending() }];
    for (const step of flat.steps.toReversed()) {
      const statements: string[] = (this.statements = []);
      if ("formula" in step) {
        if (this.read.has(step.name)) this.set(step, this.print(step.formula));
      } else this.ask(step);
      if (statements.length > 0) passages.push({ line: step.line, statements });
    }
    const source = ruleset.xmlLines ? [] : ruleset.source.split(/\r\n?|\n/);
    const lines = passages.reverse().flatMap(({ line, statements }, at) => {
      if (at > 0 && line === passages[at - 1].line) return statements;
      const text = line && source[line - 1] ? `: ${source[line - 1].slice(0, 200)}` : "";
      return ["", ...(line ? [pythonComment(`Line ${line}${text}`)] : []), ...statements];
    });
    const reading = flat.inputs.flatMap((input, at) =>
      readingOf(input, this.variables.get(input.name)!, at),
    );
    return [
      `${reading.length > 0 ? "cells = " : ""}_cells_of(row, columns)`,
      ...reading,
      ...lines,
    ].join("\n");
  }

  private readonly print = (formula: Formula): string => printPython(formula, this.scope);

  /** A test has a step of its own, but reads better in the one place that needs it. */
  private comparison(name: string): string | undefined {
    const formula = this.formulas.get(name);
    if (!formula || this.uses.get(name) !== 1 || !isCall(formula)) return undefined;
    const isLeaf = (arg: Formula): boolean =>
      isConstant(arg) || (isColumn(arg) && arg.type !== "flag");
    if (!COMPARISONS.includes(formula.op) || !formula.args.every(isLeaf)) return undefined;
    return this.known.has(name) ? `(${this.print(formula)})` : this.print(formula);
  }

  private set({ name }: FlatStep, code: string): void {
    this.statements.push(`${this.variables.get(name)} = ${code}`);
  }

  private ending(): string[] {
    const { ruleset, flat } = this.decision;
    const fails = this.print(flat.fails);
    if (fails !== "False")
      this.statements.push(`if ${fails}:`, `    raise ReckonError(${pythonText(FAILURE)})`);
    const scope = { classes: ruleset.classes, print: this.print, assign: this.scope.assign };
    const pairs = outputsOf(this.decision).map(
      ({ name, value, type }) => `${pythonText(name)}: ${outputOf(value, type, scope)}`,
    );
    return [...this.statements, `return ${bracketed("{", pairs, "}")}`];
  }

  /** A model is asked once about a row, however many of its scores are read. */
  private ask(step: ModelStep): void {
    const question = this.questions.get(questionOf(step))!;
    const isRead = this.read.has(step.name);
    if (isRead) question.variable ??= this.namer("answer");
    const { first, variable } = question;
    if (variable && first === step) {
      const cells = columnsOfModel(this.decision.models.get(step.model)!).map((column) => {
        const [code, type] = [this.print(step.inputs[column]), typeOf(step.inputs[column])];
        return type === "date" || type === "decimal" ? `_${type}_text(${code})` : code;
      });
      this.statements.push(
        `${variable} = ${bracketed("_ask(", [this.modelNamed(step), ...cells], ")")}`,
      );
    }
    if (!isRead) return;
    if (step.score !== undefined)
      return this.set(step, `_score(${variable}, ${pythonText(step.score)})`);
    const prediction = `_prediction(${variable})`;
    this.set(step, step.type === "number" ? `_as_float(${prediction})` : prediction);
  }

  private modelNamed({ model, line }: ModelStep): string {
    if (!this.modelNames.has(model)) {
      const name = `_model${this.modelNames.size + 1}`;
      const { code, data } = modelDefinitions(this.decision.models.get(model)!, name, line);
      this.modelNames.set(model, name);
      this.models.push(`${pythonComment(`The model ${model}`)}\n${code}`);
      for (const each of data) this.data.push(each);
    }
    return this.modelNames.get(model)!;
  }

  private lookup(call: Call, write: (part: Formula) => string): string | undefined {
    const resolve = (formula: Formula): Formula =>
      isColumn(formula) ? (this.formulas.get(formula.column) ?? formula) : formula;
    const lookup = lookupIn(call, resolve, (formula) =>
      isColumn(formula) && this.uses.get(formula.column) === 1 ? resolve(formula) : formula,
    );
    if (!lookup) return undefined;
    const pairs = new Map<string, string>();
    for (const [key, value] of lookup.entries) {
      const code = this.print(key);
      if (!pairs.has(code)) pairs.set(code, `${code}: ${this.print(value)}`);
    }
    const name = `_TABLE_${++this.tableCount}`;
    this.data.push(`${name}: dict[Any, Any] = ${bracketed("{", [...pairs.values()], "}")}`);
    return `${name}.get(${write(lookup.key)}, ${write(lookup.otherwise)})`;
  }
}

const questionOf = ({ model, inputs }: ModelStep): string => JSON.stringify([model, inputs]);

function outputsOf({
  ruleset,
  flat,
}: RulesDecision): { name: string; type: Type; value: FlatValue }[] {
  return [...new Set(ruleset.outputs)].map((index) => {
    const { name, type } = ruleset.variables[index];
    return {
      name,
      type,
      value: Object.hasOwn(flat.values, name) ? flat.values[name] : flat.compounds[name],
    };
  });
}

/** The formulas would refuse a value outside its domain too, but could not say why. */
function readingOf({ name, type, domain }: FlatInput, variable: string, at: number): string[] {
  const given = `${pythonText(name)}, ${variable}`;
  const read = `${variable} = _${type}_input(${pythonText(name)}, cells[${at}])`;
  if (!domain) return [read];
  return domain.kind === "continuous"
    ? [
        read,
        `_check_between(${given}, ${pythonLiteral(domain.low)}, ${pythonLiteral(domain.high)})`,
      ]
    : [read, `_check_among(${given}, ${pythonLiteral(domain.values)})`];
}

function settlerOf(input: FlatInput, decision: RulesDecision): string | undefined {
  if (input.type === "boolean") return undefined;
  if (input.type === "string") return textSettlerOf(input, decision);
  return input.type === "date" ? "_date_column" : "_number_column";
}

export function rulesInPython(decision: RulesDecision): string {
  const { inputs } = decision.flat;
  const writer = new RunWriter(decision);
  const body = writer.body();
  const fields = outputsOf(decision).map(
    ({ name, type }) => `${pythonText(name)}: ${annotationOf(type)}`,
  );
  return pythonModule(
    `A ruleset exported from Reckon. It needs only Python 3.10 or later.

run(row) gives the outputs for one row, and run_frame(frame) for a pandas data frame.
read_rows(path) gives the rows of a file.
`,
    [
      `columns: list[str] = ${pythonLiteral(inputs.map(({ name }) => name))}`,
      `Outputs = TypedDict("Outputs", ${bracketed("{", fields, "}")})`,
      `def run(row: Mapping[str, object]) -> Outputs:
    """Takes raw values by input. None is unknown, in the outputs too, where a date is ISO text.

    Raises ReckonError if an input is absent or does not fit, or if the rules end in an error.
    """
${indented(body)}`,
      `def run_frame(frame: Any) -> Any:
    """A data frame with the same index, and a column for each output."""
    outputs = _each_row(run, _frame_rows(frame), frame.index)
    names = list(Outputs.__annotations__)
    return importlib.import_module("pandas").DataFrame(outputs, frame.index, names)`,
      ...writer.models,
    ],
    [
      settlersDefinition(inputs.map((input) => [input.name, settlerOf(input, decision)])),
      ...writer.data,
    ],
    ["read_rows"],
  );
}
