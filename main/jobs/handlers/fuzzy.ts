import { fuzzyResponse } from "../../../core/usecases";
import type { fuzzyCalls } from "../../ipc/calls/fuzzy";
import type { Handlers } from "../context";

export const fuzzyHandlers: Handlers<typeof fuzzyCalls> = { "fuzzy.response": fuzzyResponse };
