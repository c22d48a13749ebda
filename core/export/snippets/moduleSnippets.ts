import { createPredictor, type Model } from "../../learning";
import { key, literal, type Snippets } from "./snippets";

export function moduleSnippets(model: Model, fileName: string): Snippets {
  const row = Object.entries(createPredictor(model).typical);
  const path = literal(`./${encodeURIComponent(fileName)}`);
  return {
    node: `import { predict } from ${path};

const { prediction, scores } = predict({
${row.map(([name, value]) => `  ${key(name)}: ${literal(value)},`).join("\n")}
});
console.log(prediction, scores);
`,
  };
}
