import type { RulesNeeds } from "../../../../main/ipc/calls/runs";
import { call } from "../../../ipc/gateway";
import type { Session } from "../../../ipc/work";

/** A file that a program needs in order to call a ruleset. */
export interface ExportFile {
  /** Unique among the files. */
  what: string;
  name: string;
  write(path: string): Promise<void>;
  /** How `reckon run` is told of it. */
  toArguments(file: string): string[];
}

function fileName(name: string, extension: string): string {
  const safe = name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
  return `${safe.toLowerCase() || "rules"}.${extension}`;
}

export function filesFor(
  target: "node" | "python",
  name: string,
  { models, tables }: RulesNeeds,
  rules: { text: string; plugins: string[] },
  session: Session,
): ExportFile[] {
  const options = { title: `Exporting ${name}` };
  const module: ExportFile = {
    what: "JavaScript module",
    name: fileName(name, "mjs"),
    write: (path) => session.call("runs.exportModule", { ...rules, path }, options),
    toArguments: () => [],
  };
  const text: ExportFile = {
    what: "The rules",
    name: fileName(name, "arl"),
    write: (path) => call("files.write", { path, content: rules.text }),
    toArguments: (file) => [file],
  };
  const resource = (kind: "model" | "table", name: string): ExportFile => ({
    what: `The ${kind} ${name}`,
    name: fileName(name, kind === "model" ? "model.json" : "csv"),
    write: (path) => session.call("runs.saveResource", { ...rules, kind, name, path }, options),
    toArguments: (file) => [`--${kind}`, `${name}=${file}`],
  });
  if (target === "node") return [module];
  return [
    text,
    ...models.map((model) => resource("model", model)),
    ...tables.map((table) => resource("table", table)),
  ];
}
