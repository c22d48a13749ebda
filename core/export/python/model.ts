// A model as a Python function of its raw cells.
import { ReckonError } from "../../base";
import { type ColumnInfo, needsHistory, quantityOf, rawColumnsOf, sourceOf } from "../../data";
import type { ValueType } from "../../formula";
import {
  bracketed,
  indented,
  printPython,
  pythonCall,
  pythonLiteral,
  pythonNamer,
} from "../../formula";
import { columnOf, kindOf, type Model, type ModelOutput, scoreNames } from "../../learning";
import { pythonModule } from "./library";
import {
  categoryReaderOf,
  quantityReaderOf,
  settlersDefinition,
  settlersOf,
  textReaderOf,
} from "./readers";

/** The columns that a row must have, in the order of the function's arguments. */
export const columnsOfModel = ({ inputs }: Model): string[] =>
  rawColumnsOf(inputs.map(columnOf), needsHistory).map(({ name }) => name);

/** The function `name`, and the constants that it reads, whose names start like its own. */
export function modelDefinitions(
  model: Model,
  name: string,
  line?: number,
): { code: string; data: string[] } {
  const forward = kindOf(model.algorithm).exports.python?.(model);
  if (!forward) {
    throw new ReckonError(`A model by ${model.algorithm} cannot be exported as Python.`, {
      line,
      code: "no-form",
      remedies: [{ text: "Export it as JavaScript.", options: { format: "js" } }],
    });
  }
  const prefix = name.toUpperCase();
  const [local, global] = [pythonNamer("Decimal", "math"), pythonNamer("FORWARD", "ANSWER")];
  const parameters = new Map(columnsOfModel(model).map((column) => [column, local(column)]));
  const [data, lines]: string[][] = [[], []];
  const variables = new Map<string, string>();

  /** Code that was assigned before is not worked out again. */
  function assign(code: string, wanted = "part", write = () => code): string {
    if (!variables.has(code)) {
      const value = write();
      variables.set(code, local(wanted));
      lines.push(`${variables.get(code)} = ${value}`);
    }
    return variables.get(code)!;
  }
  function reading(reader: string, column: string, cell: string): string {
    const constant = `${prefix}_${global(column.toUpperCase())}`;
    data.push(`${constant} = ${reader}`);
    return `${constant}(${cell})`;
  }
  function valueOf(column: ColumnInfo, as?: ValueType): string {
    const derived = needsHistory(column) ? undefined : column.preparation?.derived;
    if (derived) {
      const code = printPython(derived.formula, {
        column: (source, type) => valueOf(sourceOf(derived, source), type),
        assign,
        textLimit: "_short",
      });
      return assign(`_derived(${code})`, column.name);
    }
    const cell = parameters.get(column.name)!;
    if (as === undefined && column.type === "text") return cell;
    const type = as === "text" ? as : quantityOf({ column, as });
    const reader = type === "text" ? textReaderOf(column) : quantityReaderOf(column, type);
    return assign(`${reader}(${cell})`, `${column.name} ${type}`, () =>
      reading(reader, column.name, cell),
    );
  }

  const values = model.inputs.map((input) => {
    const value = valueOf(columnOf(input));
    return input.type === "category" ? reading(categoryReaderOf(input), input.name, value) : value;
  });
  lines.push(`return ${prefix}_ANSWER(${prefix}_FORWARD(${bracketed("[", values, "]")}))`);
  const head = bracketed(
    `def ${name}(`,
    [...parameters.values()].map((each) => `${each}: Any`),
    ")",
  );
  return {
    code: `${head} -> Any:\n${indented(lines.join("\n"))}`,
    data: [
      ...data,
      `${prefix}_ANSWER = ${answerOf(model.output)}`,
      `${prefix}_FORWARD = ${forward}`,
    ],
  };
}

function answerOf(output: ModelOutput): string {
  if (output.task === "regression")
    return pythonCall("_regressor", [], { targets: output.targets });
  if (output.task === "multilabel")
    return pythonCall("_labeller", [], { labels: output.labels, threshold: output.threshold });
  const { classes, normalise, temperature, priors, positive, costs } = output;
  const names = classes.some((each) => typeof each === "number") ? scoreNames(output) : undefined;
  return pythonCall("_classifier", [], {
    classes,
    names,
    normalise,
    temperature,
    priors,
    positive,
    costs,
  });
}

function predictionType(output: ModelOutput): string {
  if (output.task === "multilabel") return "list[str]";
  if (output.task === "regression")
    return output.targets.length === 1 ? "float" : "dict[str, float]";
  const { classes } = output;
  const areLiterals = classes.every(
    (each) => typeof each === "string" || Number.isSafeInteger(each),
  );
  return areLiterals ? bracketed("Literal[", classes.map(pythonLiteral), "]") : "float";
}

/** What `predict_frame` gives, and its code for any column besides the scores. */
function frameOf(output: ModelOutput): [summary: string, insertion: string] {
  if (output.task === "regression") return ["a column for each target", ""];
  return [
    "the prediction and a column for each score",
    '\n    result.insert(0, "prediction", [answer["prediction"] for answer in answers], True)',
  ];
}

export function modelInPython(model: Model): string {
  const { code, data } = modelDefinitions(model, "_model");
  const [summary, insertion] = frameOf(model.output);
  return pythonModule(
    `A model exported from Reckon. It needs only Python 3.10 or later.

predict(row) answers for one row, and predict_frame(frame) for a pandas data frame.
read_rows(path) gives the rows of a file.
`,
    [
      `columns: list[str] = ${pythonLiteral(columnsOfModel(model))}`,
      `class Prediction(TypedDict):
${indented(`prediction: ${predictionType(model.output)}`)}
    scores: dict[str, float]`,
      `def predict(row: Mapping[str, object]) -> Prediction:
    """Takes raw values by column name. None and NaN are missing, and other keys are ignored.

    Raises ReckonError if a column is absent, or holds text where a number or a date is needed.
    """
    answer: Prediction = _model(*_cells_of(row, columns))
    return answer`,
      `def predict_frame(frame: Any) -> Any:
    """A data frame with the same index, and ${summary}."""
    answers = _each_row(predict, _frame_rows(frame), frame.index)
    scores = [answer["scores"] for answer in answers]
    names = ${indented(pythonLiteral(scoreNames(model.output))).trimStart()}
    result = importlib.import_module("pandas").DataFrame(scores, frame.index, names)${insertion}
    return result`,
      code,
    ],
    [settlersDefinition(settlersOf(model)), ...data],
    ["read_rows"],
  );
}
