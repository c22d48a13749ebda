import type { Json } from "../../../../core/rules";
import type { RulesNeeds } from "../../../../main/ipc/calls/runs";

const WIDTH = 60;

const quote = (text: string): string => JSON.stringify(text);

function braces(parts: string[], indent: string, step: string, pad: string): string {
  if (parts.length === 0) return "{}";
  if (parts.join(", ").length <= WIDTH) return `{${pad}${parts.join(", ")}${pad}}`;
  return `{\n${parts.map((part) => `${indent}${step}${part},\n`).join("")}${indent}}`;
}

function javaScriptObject(entries: [name: string, code: string][], indent = "  "): string {
  const keyOf = (name: string): string => {
    if (name === "__proto__") return `[${quote(name)}]`;
    return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
  };
  const parts = entries.map(([name, code]) => `${keyOf(name)}: ${code}`);
  return braces(parts, indent, "  ", " ");
}

function valuesObject(entries: [string, Json][], indent?: string): string {
  return javaScriptObject(
    entries.map(([name, value]) => [name, JSON.stringify(value)]),
    indent,
  );
}

/** A program that calls the exported module, which lies beside it as `file`. */
export function nodeSnippet({ inputs, classes, functions }: RulesNeeds, file: string): string {
  const parameters = (count: number): string =>
    Array.from({ length: count }, (_, at) => `x${at + 1}`).join(", ");
  const options = {
    set: valuesObject(inputs.map(({ name, example }) => [name, example])),
    facts: javaScriptObject(classes.map((c) => [c.name, `[${valuesObject(c.example, "    ")}]`])),
    functions: javaScriptObject(functions.map((f) => [f.name, `(${parameters(f.arity)}) => null`])),
  };
  const lines = Object.entries(options)
    .filter(([, code]) => code !== "{}")
    .map(([name, code]) => `  ${name}: ${code},\n`);
  const path = `./${file.replace(/[%#?]/g, encodeURIComponent)}`;
  return `import { run } from ${quote(path)};

const result = run(${lines.length > 0 ? `{\n${lines.join("")}}` : ""});
console.log(result.outputs, result.fired);
`;
}

function python(value: Json): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (Array.isArray(value)) return `[${value.map(python).join(", ")}]`;
  if (typeof value !== "object") return JSON.stringify(value);
  const parts = Object.entries(value).map(([name, part]) => `${quote(name)}: ${python(part)}`);
  return braces(parts, "", "    ", "");
}

/** A program that keeps `reckon run` going, with these arguments, and asks it for decisions. */
export function pythonSnippet({ inputs }: RulesNeeds, commandArguments: string[]): string {
  const example = Object.fromEntries(inputs.map(({ name, example }) => [name, example]));
  return `import json, shutil, subprocess

rules = subprocess.Popen(
    [shutil.which("reckon") or "reckon", "run", "--stream",
     ${commandArguments.map(quote).join(", ")}],
    stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

def decide(inputs):
    print(json.dumps(inputs), file=rules.stdin, flush=True)
    return json.loads(rules.stdout.readline())

print(decide(${python(example)}))
rules.communicate()
`;
}
