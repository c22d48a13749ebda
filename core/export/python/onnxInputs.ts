// The Python beside an ONNX file, which reads cells as Reckon does. A graph takes any value that it
// does not know as missing, so a cell that is spelt another way would change a prediction silently.
import { bracketed, indented, pythonLiteral, pythonText } from "../../formula";
import type { Model } from "../../learning";
import { onnxInputs } from "../onnx/inputs";
import { pythonModule } from "./library";
import { columnsOfModel } from "./model";
import { quantityReaderOf, settlersDefinition, settlersOf } from "./readers";

/** The name of that module, without `.py`. */
export const inputsModuleName = (onnxFileName: string): string =>
  `${onnxFileName.replace(/\.onnx$/i, "").replaceAll(".", "_")}_inputs`;

export function onnxInputsInPython(model: Model): string {
  const readers = onnxInputs(model).map(({ column, name, type }) => {
    let reader = "_text_of";
    if (type !== "category") reader = quantityReaderOf(column, type);
    else if (column.type !== "text")
      reader = quantityReaderOf(column, column.type === "date" ? "date" : "number");
    const parts = [pythonText(column.name), reader, pythonLiteral(type === "category")];
    return `${pythonText(name)}: ${bracketed("(", parts, ")")}`;
  });
  return pythonModule(
    `The inputs of an ONNX model exported from Reckon. It needs Python 3.10 or later, and numpy.

inputs_of(rows) gives what the session takes. read_rows(path) gives the rows of a file.
`,
    [
      `columns: list[str] = ${pythonLiteral(columnsOfModel(model))}`,
      `def inputs_of(rows: Any) -> dict[str, Any]:
${indented(`"""Takes a pandas data frame, or a list of dicts with raw values by column name.

Raises ReckonError if a column is absent, or holds text where a number or a date is needed.
"""

def values_of(row: Any) -> list[Any]:
    cells = dict(zip(columns, _cells_of(row, columns)))
    values = []
    for column, read, is_text in _INPUTS.values():
        value = None if cells[column] is None else read(cells[column])
        if is_text:
            values.append("" if value is None else _text_of(value).strip(_SPACES))
        else:
            values.append(math.nan if value is None else value)
    return values

is_frame = hasattr(rows, "itertuples")
labels = rows.index if is_frame else itertools.count()
table = _each_row(values_of, _frame_rows(rows) if is_frame else rows, labels)
numpy = importlib.import_module("numpy")
return {
    name: numpy.array([values[at] for values in table], object if is_text else float)[:, None]
    for at, (name, (_, _, is_text)) in enumerate(_INPUTS.items())
}`)}`,
    ],
    [
      settlersDefinition(settlersOf(model)),
      `# For each input: its column, the reader of its cells, and whether it is a string.
_INPUTS: dict[str, tuple[str, _Reader, bool]] = ${bracketed("{", readers, "}")}`,
    ],
    ["read_rows"],
  );
}
