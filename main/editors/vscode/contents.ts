// The JSON files of the VS Code extension, which scripts/package/extension.js packs.
import type { Option } from "commander";
import { license, version } from "../../../package.json";
import { launchOptions, OWN_ATTRIBUTES } from "../dap/launch";
import { GRAMMAR } from "./grammar";
import { OPEN_FILE } from "./openFile";

const BRACKETS = ["{}", "[]", "()"].map((pair) => [...pair]);
const PAIRS = [...BRACKETS, ['"', '"'], ["`", "`"]];

const LANGUAGE = {
  comments: { lineComment: "//", blockComment: ["/*", "*/"] },
  brackets: BRACKETS,
  // A cell's range, such as [50..500), is no pair.
  colorizedBracketPairs: [["{", "}"]],
  autoClosingPairs: PAIRS.map(([open, close]) => ({ open, close, notIn: ["string", "comment"] })),
  surroundingPairs: PAIRS,
};

function schemaOf({ flags, required, description }: Option): object {
  if (!required) return { type: "boolean", description };
  const many = description.endsWith("may repeat") ? ["array"] : [];
  return {
    type: flags.includes("=") ? ["object", "array", "string"] : ["string", "number", ...many],
    description,
  };
}

const MANIFEST = {
  name: "reckon",
  displayName: "Reckon",
  description: "Edit and debug Reckon's rulesets",
  publisher: "reckon",
  version,
  license,
  engines: { vscode: "^1.91.0" },
  categories: ["Programming Languages", "Debuggers"],
  main: "./extension.js",
  activationEvents: ["onLanguage:arl", "onDebugResolve:reckon"],
  contributes: {
    languages: [
      {
        id: "arl",
        aliases: [GRAMMAR.name],
        extensions: [".arl"],
        configuration: "./language-configuration.json",
      },
    ],
    grammars: [{ language: "arl", scopeName: GRAMMAR.scopeName, path: "./arl.tmLanguage.json" }],
    breakpoints: [{ language: "arl" }],
    debuggers: [
      {
        type: "reckon",
        label: "Reckon",
        languages: ["arl"],
        configurationAttributes: {
          launch: {
            required: ["program"],
            properties: {
              ...OWN_ATTRIBUTES,
              ...Object.fromEntries(
                [...launchOptions()].map(([name, option]) => [name, schemaOf(option)]),
              ),
            },
          },
        },
        initialConfigurations: [OPEN_FILE],
      },
    ],
    configuration: {
      title: "Reckon",
      properties: {
        "reckon.command": {
          type: "string",
          default: "",
          // A stranger's workspace must not choose what runs.
          scope: "machine",
          description:
            "The path of the reckon command or of the app. Empty means reckon on the PATH.",
        },
        "reckon.engines": {
          type: "array",
          items: { type: "string" },
          default: [],
          description: "The names of the engines that your plug-ins add.",
        },
      },
    },
  },
};

export const CONTENTS = {
  "package.json": MANIFEST,
  "language-configuration.json": LANGUAGE,
  "arl.tmLanguage.json": GRAMMAR,
};
