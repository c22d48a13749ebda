import type { networkCalls } from "../../ipc/calls/networks";
import type { Handlers } from "../context";
import { inspectionHandlers } from "./networks/inspection";
import { evaluationHandlers } from "./networks/reports";
import { trainingHandlers } from "./networks/training";
import { useHandlers } from "./networks/use";

export const networkHandlers: Handlers<typeof networkCalls> = {
  ...trainingHandlers,
  ...evaluationHandlers,
  ...inspectionHandlers,
  ...useHandlers,
};
