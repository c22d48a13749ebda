import { type Notice, ReckonError } from "../base";
import type { Origin } from "../data";
import type { Snippets } from "../export";
import {
  inputsModuleName,
  moduleSnippets,
  onnxInputsInPython,
  onnxNotices,
  onnxSnippets,
  toDeclarations,
  toModule,
  toOnnx,
} from "../export";
import { columnFromHistory, type Model } from "../learning";

type ModelFormat = "onnx" | "js";

interface ModelExport {
  /** To be written into one folder. The first has the name that was asked for. */
  files: { name: string; content: string | Uint8Array }[];
  snippets: Snippets;
  notices: Notice[];
}

/** The model with its preprocessing, for use without Reckon. `fileName` has no folder. */
export function exportModel(
  model: Model,
  format: ModelFormat,
  fileName: string,
  origin?: Origin,
): ModelExport {
  refuseHistory(model);
  if (format === "onnx") {
    return {
      files: [
        { name: fileName, content: toOnnx(model) },
        { name: `${inputsModuleName(fileName)}.py`, content: onnxInputsInPython(model) },
      ],
      snippets: onnxSnippets(model, fileName, origin),
      notices: onnxNotices(model),
    };
  }
  const stem = fileName.replace(/\.m?js$/i, "");
  // For a module named .mjs, TypeScript looks only at .d.mts.
  const endings = /\.mjs$/i.test(fileName) ? [".d.ts", ".d.mts"] : [".d.ts"];
  const declarations = endings.map((ending) => ({
    name: stem + ending,
    content: toDeclarations(model),
  }));
  return {
    files: [{ name: fileName, content: toModule(model) }, ...declarations],
    snippets: moduleSnippets(model, fileName),
    notices: [],
  };
}

export function refuseHistory(model: Model): void {
  const historic = columnFromHistory(model);
  if (historic !== undefined) {
    throw new ReckonError(
      `The column "${historic}" is derived from earlier rows, but an export sees one row at a time.`,
      {
        hint: "Train without it, or on a file that holds it as an ordinary column.",
      },
    );
  }
}
