import type { Exported as Deployment, ExportFormat, ExportOptions } from "../../../core/usecases";
import type { RunFlags } from "../rules/runOptions";

export interface ExportFlags extends RunFlags, Omit<ExportOptions, "format"> {
  format: ExportFormat | "html";
  out: string;
  run?: boolean;
  cases?: string;
  by?: string[];
}

export type Exported = Pick<Deployment, "files" | "notices" | "check">;
