import { UnknownMatches } from "./patterns/unknownMatches";
import { scriptWhen } from "./script/scriptWhen";

/** Run-time helpers of engines, which generated code reaches as `rt.kit`. */
export const KIT = { scriptWhen, UnknownMatches };
