import { createPredictor, type Model } from "../../learning";
import { key, literal, type Snippets } from "./snippets";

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
