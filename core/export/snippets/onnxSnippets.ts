import { type Origin, quantityReader } from "../../data";
import { createPredictor, type Model, scoreNames } from "../../learning";
import { onnxInputs } from "../onnx/inputs";
import { inputsModuleName } from "../python/onnxInputs";
import { importOf, rowsInPython } from "./pythonRows";
import { key, literal, type Snippets } from "./snippets";

/** `origin` is that of the table which the model learnt from. */
export function onnxSnippets(model: Model, fileName: string, origin?: Origin): Snippets {
  return { python: onnxInPython(model, fileName, origin), node: onnxInNode(model, fileName) };
}

function onnxInNode(model: Model, fileName: string): string {
  const { typical } = createPredictor(model);
  const tensors = onnxInputs(model).map(({ column, name, type }) => {
    const value = typical[column.name];
    const cell = type === "category" ? String(value) : (quantityReader(type)(value) ?? NaN);
    const element = type === "category" ? "string" : "float64";
    return `  ${key(name)}: new Tensor("${element}", [${literal(cell)}], [1, 1]),`;
  });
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

/** The cells are read by the module that is written beside the graph. */
function onnxInPython(model: Model, fileName: string, origin?: Origin): string {
  const hasClass = model.output.task === "classification";
  return `# pip install onnxruntime pandas openpyxl
import onnxruntime
import pandas as pd
${importOf(inputsModuleName(fileName), ["inputs_of", "read_rows"])}

${rowsInPython(createPredictor(model).typical, origin)}

session = onnxruntime.InferenceSession(${literal(fileName)})
prediction, scores = session.run(["prediction", "scores"], inputs_of(rows))  # or of a data frame
names = [${scoreNames(model.output).map(literal).join(", ")}]
result = pd.DataFrame(${hasClass ? "scores" : "prediction"}, columns=names)
${hasClass ? 'result.insert(0, "prediction", prediction, allow_duplicates=True)\n' : ""}print(result)
`;
}
