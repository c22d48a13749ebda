import type { networkCalls } from "../../ipc/calls/networks";
import type { Handlers } from "../context";
import { examiningHandlers } from "./networks/examining";
import { trainingHandlers } from "./networks/training";
import { useHandlers } from "./networks/use";

export const networkHandlers: Handlers<typeof networkCalls> = {
  ...trainingHandlers,
  ...examiningHandlers,
  ...useHandlers,
};
