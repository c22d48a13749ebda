import type { Origin } from "../../data/explore/editSchema";
import { rawColumnsOf } from "../../data/preparation";
import { columnOf, type Model, scoreNames } from "../../learning/model/model";
import { createPredictor } from "../../learning/predict/predictor";
import { onnxInputs } from "../onnx/inputs";
import { conversionOf, definitionsFor, readingHint } from "./pandasColumns";
import { key, literal, type Snippets } from "./snippets";

/** `origin` is that of the table which the model learnt from. */
export function onnxSnippets(model: Model, fileName: string, origin?: Origin): Snippets {
  return { python: onnxInPython(model, fileName, origin), node: onnxInNode(model, fileName) };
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

/** Scores a pandas data frame, which is how most people hold their rows. */
function onnxInPython(model: Model, fileName: string, origin?: Origin): string {
  const { typical } = createPredictor(model);
  const columns = rawColumnsOf(model.inputs.map(columnOf));
  const categories = new Map(
    model.inputs.map((input) => [input.name, "categories" in input ? input.categories : undefined]),
  );
  const calls = columns.map((column) => conversionOf(column, categories.get(column.name)));
  const hasClass = model.output.task === "classification";
  return `# pip install onnxruntime pandas openpyxl
import re, warnings
import onnxruntime
import pandas as pd

# Put your own rows here. Cells may be blank.
rows = pd.DataFrame([{
${columns.map(({ name }) => `    ${literal(name)}: ${literal(typical[name])},`).join("\n")}
}])
${readingHint(origin)}

${definitionsFor(calls)}

session = onnxruntime.InferenceSession(${literal(fileName)})
prediction, scores = session.run(["prediction", "scores"], {
${onnxInputs(model)
  .map(({ name }, at) => `    ${literal(name)}: ${calls[at]}[:, None],`)
  .join("\n")}
})
names = [${scoreNames(model.output).map(literal).join(", ")}]
result = pd.DataFrame(${hasClass ? "scores" : "prediction"}, columns=names, index=rows.index)
${hasClass ? 'result.insert(0, "prediction", prediction, allow_duplicates=True)\n' : ""}print(result)
`;
}
