import type { copyCalls } from "../../ipc/calls/items";
import { writeCleanCopy } from "../../store/cleanCopy";
import { copyItem } from "../../store/copy";
import type { Handlers } from "../context";

export const copyHandlers: Handlers<typeof copyCalls> = {
  "copy.item": ({ item, path }, { store, progress }) => copyItem(store, item, path, progress),
  "copy.project": ({ path }, { store }) => writeCleanCopy(store, path),
};
