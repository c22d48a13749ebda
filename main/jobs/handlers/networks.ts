import type { networkCalls } from "../../ipc/calls/networks";
import type { Handlers } from "../context";

export const networkHandlers: Handlers<typeof networkCalls> = {};
