// What the questions about all possible rows give. Plain JSON, the same in all three fronts.
import type { Notice } from "../../base";
import type { Example, Json, TestCase } from "../../rules";

export interface Finding {
  found: boolean;
  /** The answer is certain: a real run confirmed the example, or there is proved to be none. */
  proven: boolean;
  inputs: Example | null;
  /** What the confirming run gave. */
  outputs: Record<string, Json> | null;
  /** When a row was to be changed. None, if it does as it is. */
  changes?: InputChange[];
  /** The answer in one sentence. */
  summary: string;
  notices: Notice[];
}

export interface InputChange {
  name: string;
  from: Json;
  to: Json;
  /** Set when every value beyond `to` is proved to do as well. */
  beyond?: "or less" | "or more";
}

export interface Agreement {
  /** No row was found on which the versions differ. Only with `proven` is there none. */
  same: boolean;
  proven: boolean;
  inputs: Example | null;
  differences: { name: string; before: Json; after: Json }[];
  summary: string;
  notices: Notice[];
}

export interface GeneratedCases {
  cases: TestCase[];
  /** The rules that are proved never to fire. */
  unreachable: string[];
  /** Those that no case fires, although that is not proved impossible. */
  notFound: string[];
  notices: Notice[];
}

export interface GuaranteeResult {
  name: string;
  line: number;
  text: string;
  /** No counterexample was found. Only with `proven` is there none. */
  holds: boolean;
  proven: boolean;
  inputs: Example | null;
  summary: string;
}
