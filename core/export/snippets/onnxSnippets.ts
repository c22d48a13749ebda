import { type Origin, quantityReader } from "../../data";
import { createPredictor, type Model, scoreNames } from "../../learning";
import { onnxInputs } from "../onnx/inputs";
import { conversionOf, definitionsFor, readingHint } from "./pandasColumns";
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

/** Scores a pandas data frame, which is how most people hold their rows. */
function onnxInPython(model: Model, fileName: string, origin?: Origin): string {
  const { typical } = createPredictor(model);
  const inputs = onnxInputs(model);
  const calls = inputs.map(conversionOf);
  const hasClass = model.output.task === "classification";
  return `# pip install onnxruntime pandas openpyxl
import re, warnings
import onnxruntime
import pandas as pd

# Put your own rows here. Cells may be blank.
rows = pd.DataFrame([{
${Object.entries(typical)
  .map(([name, value]) => `    ${literal(name)}: ${literal(value)},`)
  .join("\n")}
}])
${readingHint(origin)}

${definitionsFor(calls)}

session = onnxruntime.InferenceSession(${literal(fileName)})
prediction, scores = session.run(["prediction", "scores"], {
${inputs.map(({ name }, at) => `    ${literal(name)}: ${calls[at]}[:, None],`).join("\n")}
})
names = [${scoreNames(model.output).map(literal).join(", ")}]
result = pd.DataFrame(${hasClass ? "scores" : "prediction"}, columns=names, index=rows.index)
${hasClass ? 'result.insert(0, "prediction", prediction, allow_duplicates=True)\n' : ""}print(result)
`;
}
