import type { runCalls } from "../../ipc/calls/runs";
import type { Handlers } from "../context";

export const runHandlers: Handlers<typeof runCalls> = {};
