import type { rulesetCalls } from "../../ipc/calls/rulesets";
import type { Handlers } from "../context";

export const rulesetHandlers: Handlers<typeof rulesetCalls> = {};
