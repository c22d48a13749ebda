import type { Remote } from "../ipc/rpc";
import type { Store } from "./store";
import type { ItemLists, StateChange } from "./types";

/** The project as a job or the main process reaches it. */
export type StoreClient = Remote<Store>;

/** What only the main process may ask of the store's process. */
export interface StoreOwner {
  open(path: string, create: boolean, backupRoot: string): Promise<void>;
  /** Stops serving the port that was handed over with this label. */
  disconnect(client: number): void;
  close(): void;
}

export interface StoreListener {
  itemsChanged(lists: ItemLists, states: StateChange[]): void;
  /** Another program wrote the file. Unless it wrote the same, the work goes on in another. */
  reopened(path: string): void;
}
