import type { networkCalls } from "../../ipc/calls/networks";
import type { Handlers } from "../context";
import { inspectionHandlers } from "./networks/inspection";
import { reportHandlers } from "./networks/reports";
import { trainingHandlers } from "./networks/training";
import { useHandlers } from "./networks/use";

export const networkHandlers: Handlers<typeof networkCalls> = {
  ...trainingHandlers,
  ...reportHandlers,
  ...inspectionHandlers,
  ...useHandlers,
};
