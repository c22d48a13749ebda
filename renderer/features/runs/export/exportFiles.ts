import type { RulesNeeds } from "../../../../main/ipc/calls/runs";
import { call } from "../../../ipc/gateway";
import type { Session } from "../../../ipc/work";
import { fileStem } from "../../export/wording";

/** A file that the command needs in order to run a ruleset. */
export interface ExportFile {
  /** Unique among the files. */
  what: string;
  name: string;
  write(path: string): Promise<void>;
  /** How `reckon run` is told of it. */
  toArguments(file: string): string[];
}

const fileName = (name: string, extension: string): string => `${fileStem(name)}.${extension}`;

export function filesFor(
  name: string,
  { models, tables }: RulesNeeds,
  rules: { text: string; plugins: string[] },
  session: Session,
): ExportFile[] {
  const options = { title: `Exporting ${name}` };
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
  return [
    text,
    ...models.map((model) => resource("model", model)),
    ...tables.map((table) => resource("table", table)),
  ];
}
