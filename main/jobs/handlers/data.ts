import type { dataCalls } from "../../ipc/calls/data";
import type { Handlers } from "../context";
import { chartHandlers } from "./data/charts";
import { gridHandlers } from "./data/grid";
import { importHandlers } from "./data/importing";

export const dataHandlers: Handlers<typeof dataCalls> = {
  ...importHandlers,
  ...gridHandlers,
  ...chartHandlers,
};
