import type { dataCalls } from "../../ipc/calls/data";
import type { Handlers } from "../context";

export const dataHandlers: Handlers<typeof dataCalls> = {};
