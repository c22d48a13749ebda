import { crispTest } from "./fuzzy/fuzzyOutput";
import { scriptWhen } from "./rete/scriptWhen";

/** Run-time helpers of engines, which generated code reaches as `rt.kit`. */
export const KIT = { crispTest, scriptWhen };
