import type { copyCalls } from "../../ipc/calls/items";
import { copyItem } from "../../store/copy";
import type { Handlers } from "../context";

export const copyHandlers: Handlers<typeof copyCalls> = {
  "copy.item": ({ item, path }, { store, progress }) => copyItem(store, item, path, progress),
};
