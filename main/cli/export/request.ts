import type { Notice } from "../../../core/base";
import type { ModelFormat } from "../../../core/usecases";
import type { RunFlags } from "../rules/runOptions";

export interface ExportFlags extends RunFlags {
  format: ModelFormat | "html";
  out: string;
  run?: boolean;
  cases?: string;
  by?: string[];
}

/** Files to write into the folder of `--out`. The first has its name. */
export interface Exported {
  files: { name: string; content: string | Uint8Array }[];
  notices: Notice[];
}
