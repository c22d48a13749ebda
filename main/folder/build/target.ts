// What a build makes, and what it has to make that with.
import type { Notice } from "../../../core/base";
import type { JobContext } from "../../jobs/context";
import type { Loader } from "../intoStore";
import type { Hashes } from "../lock";
import type { FolderProject, Reference } from "../project";
import type { Root } from "../root";

export interface Site {
  root: Root;
  project: FolderProject;
  /** Has loaded a target's `needs` before it is made. */
  loader: Loader;
  /** For one of the window's jobs. */
  job(): JobContext<unknown>;
  plugins: string[];
  /** Of the plug-ins, for whatever runs rules. */
  code: Hashes;
  seconds?: number;
}

export interface Made {
  files: string[];
  /** A few words, such as "344 rows". */
  summary?: string;
  notices: Notice[];
}

export interface Target {
  kind: "table" | "model" | "tests" | "export";
  name: string;
  /** The file to mend, if it fails. */
  file: string;
  /** The chief file that it writes. */
  output: string;
  needs: Reference[];
  inputs(): Promise<Hashes>;
  make(): Promise<Made>;
}
