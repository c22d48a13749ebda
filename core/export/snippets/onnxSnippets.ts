import { type Model, scoreNames } from "../../networks/model/model";
import { createPredictor } from "../../networks/predict/predictor";
import { onnxInputs } from "../onnx/inputs";
import { key, literal, type Snippets } from "./snippets";

export function onnxSnippets(model: Model, fileName: string): Snippets {
  return { python: onnxInPython(model, fileName), node: onnxInNode(model, fileName) };
}

function onnxInNode(model: Model, fileName: string): string {
  const { typical } = createPredictor(model);
  const inputs = onnxInputs(model).map(({ column, name, type }) => {
    const value = typical[column];
    const number = typeof value === "number" ? value : Date.parse(`${value}Z`);
    return {
      name,
      isText: type === "string",
      value: literal(type === "string" ? String(value) : number),
    };
  });
  const tensors = inputs.map(
    ({ name, isText, value }) =>
      `  ${key(name)}: new Tensor("${isText ? "string" : "float64"}", [${value}], [1, 1]),`,
  );
  return `// npm install onnxruntime-web
import { readFileSync } from "node:fs";
import { InferenceSession, Tensor } from "onnxruntime-web";

const session = await InferenceSession.create(readFileSync(${literal(fileName)}));
const { prediction, scores } = await session.run({
${tensors.join("\n")}
});
console.log(prediction.data, scores.data);
`;
}

/** How a column of a data frame becomes an input. */
const CONVERTERS = {
  numbers: `def numbers(column):  # anything but a number counts as missing
    return pd.to_numeric(rows[column], errors="coerce").to_numpy("float64", na_value=float("nan"))`,
  texts: `def texts(column):
    return rows[column].convert_dtypes().astype("string").str.strip().to_numpy(object, na_value="")`,
  dates: `def dates(column):
    since_1970 = pd.to_datetime(rows[column], utc=True) - pd.Timestamp(0, tz="UTC")
    return (since_1970 / pd.Timedelta("1ms")).to_numpy("float64")`,
};

/** Scores a pandas data frame, which is how most people hold their rows. */
function onnxInPython(model: Model, fileName: string): string {
  const { typical } = createPredictor(model);
  const inputs = onnxInputs(model).map(({ column, name, type }) => {
    const kind = typeof typical[column] === "number" ? "numbers" : "dates";
    return { column, name, converter: type === "string" ? "texts" : kind };
  });
  const converters = Object.entries(CONVERTERS)
    .filter(([name]) => inputs.some(({ converter }) => converter === name))
    .map(([, code]) => code);
  const hasClass = model.output.task === "classification";
  return `# pip install onnxruntime pandas openpyxl
import onnxruntime
import pandas as pd

# Put your own rows here, such as pd.read_excel("rows.xlsx"). Add header=2 if two
# lines come before the names of the columns. Cells may be blank.
rows = pd.DataFrame([{
${inputs.map(({ column }) => `    ${literal(column)}: ${literal(typical[column])},`).join("\n")}
}])

${converters.join("\n\n")}

session = onnxruntime.InferenceSession(${literal(fileName)})
prediction, scores = session.run(["prediction", "scores"], {
${inputs.map(({ column, name, converter }) => `    ${literal(name)}: ${converter}(${literal(column)})[:, None],`).join("\n")}
})
names = [${scoreNames(model.output).map(literal).join(", ")}]
result = pd.DataFrame(${hasClass ? "scores" : "prediction"}, columns=names, index=rows.index)
${hasClass ? 'result.insert(0, "prediction", prediction, allow_duplicates=True)\n' : ""}print(result)
`;
}
