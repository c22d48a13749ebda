import type { debugCalls } from "../../ipc/calls/debug";
import type { Handlers } from "../context";

export const debugHandlers: Handlers<typeof debugCalls> = {};
