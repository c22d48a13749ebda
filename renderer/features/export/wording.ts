import type { ExportFormat } from "../../../core/usecases";

export const FORMATS: Record<ExportFormat, { brief: string; about: string }> = {
  python: {
    brief: "One module",
    about:
      "One typed module that needs only Python’s standard library. It reads raw cells as Reckon does.",
  },
  sql: {
    brief: "One SELECT",
    about:
      "One SELECT that adds the answers to each row of a table, so the data stays where it is.",
  },
  js: {
    brief: "One module",
    about: "One module for Node or a browser. It needs nothing else, not even Reckon.",
  },
  onnx: {
    brief: "For ONNX Runtime",
    about: "For Triton, C#, Java and anything else with ONNX Runtime. It takes raw column values.",
  },
};

export const LANGUAGES = { python: "Python", node: "JavaScript", shell: "Shell" };

/** An item's name, made safe for a file, a command line and Python's `import`. */
export const fileStem = (name: string): string =>
  name
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "")
    .toLowerCase() || "decision";
