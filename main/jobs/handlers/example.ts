import type { exampleCalls } from "../../ipc/calls/example";
import type { Handlers } from "../context";

export const exampleHandlers: Handlers<typeof exampleCalls> = { "example.fill": () => {} };
