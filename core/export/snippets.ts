import type { Model } from "../networks/model/model";
import { createPredictor } from "../networks/predict/predictor";
import { onnxInputs } from "./onnx/columns";

/** Programs that load an export from the current folder and predict for a typical row. */
export interface Snippets {
  python: string;
  node: string;
}

// JSON's strings and numbers are Python's too.
const literal = (value: string | number): string => JSON.stringify(value);

export function onnxSnippets(model: Model, fileName: string): Snippets {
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
  const arrays = inputs.map(
    ({ name, isText, value }) =>
      `    ${literal(name)}: np.array([[${value}]], dtype=${isText ? "object" : "np.float64"}),`,
  );
  const tensors = inputs.map(
    ({ name, isText, value }) =>
      `  ${key(name)}: new Tensor("${isText ? "string" : "float64"}", [${value}], [1, 1]),`,
  );
  return {
    python: `# pip install onnxruntime
import numpy as np
import onnxruntime

session = onnxruntime.InferenceSession(${literal(fileName)})
prediction, scores = session.run(["prediction", "scores"], {
${arrays.join("\n")}
})
print(prediction, scores)
`,
    node: `// npm install onnxruntime-web
import { readFileSync } from "node:fs";
import { InferenceSession, Tensor } from "onnxruntime-web";

const session = await InferenceSession.create(readFileSync(${literal(fileName)}));
const { prediction, scores } = await session.run({
${tensors.join("\n")}
});
console.log(prediction.data, scores.data);
`,
  };
}

export function moduleSnippets(model: Model, fileName: string): Snippets {
  const row = Object.entries(createPredictor(model).typical);
  const path = literal(`./${encodeURIComponent(fileName)}`);
  const script = `import { predict } from ${path}; import { readFileSync } from "node:fs"; console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(predict)));`;
  return {
    python: `# Runs the module in Node. The ONNX export needs no Node.
import json
import subprocess

rows = [{
${row.map(([name, value]) => `    ${literal(name)}: ${literal(value)},`).join("\n")}
}]
script = ${literal(script)}
answer = subprocess.check_output(["node", "--input-type=module", "-e", script], input=json.dumps(rows).encode())
print(json.loads(answer))
`,
    node: `import { predict } from ${path};

const { prediction, scores } = predict({
${row.map(([name, value]) => `  ${key(name)}: ${literal(value)},`).join("\n")}
});
console.log(prediction, scores);
`,
  };
}

/** In an object literal, a plain `"__proto__"` would set the prototype. */
const key = (name: string): string => (name === "__proto__" ? `[${literal(name)}]` : literal(name));
