// The one process that has the project file open. Every client, main too, has a port to it.
import type Database from "better-sqlite3";
import { connect, portChannel } from "../ipc/rpc";
import { closeProjectFile, openProjectFile } from "./projectFile";
import type { StoreListener, StoreOwner } from "./protocol";
import { Store } from "./store";
import { storeError } from "./storeError";

const IDLE_MS = 1000;

let database: Database.Database;
let methods: object;
let idleTimer: NodeJS.Timeout | undefined;
const clients = new Map<unknown, Electron.MessagePortMain>();

const owner: StoreOwner = {
  open(path, create) {
    database = openProjectFile(path, { create });
    const store: Store = new Store(
      database,
      (states) => void main.remote.itemsChanged(store.listAll(), states),
    );
    methods = inUsersWords(store, path);
  },
  disconnect(client) {
    clients.get(client)?.removeAllListeners("message").close();
    clients.delete(client);
  },
  close() {
    clearTimeout(idleTimer);
    for (const port of clients.values()) port.removeAllListeners("message");
    closeProjectFile(database);
  },
};

function serve(port: Electron.MessagePortMain, client: unknown): void {
  clients.set(client, port);
  port.on("close", () => clients.delete(client));
  connect(portChannel(port), methods);
  port.start();
}

/** The store's methods, with SQLite's errors translated. */
function inUsersWords(store: Store, path: string): object {
  const names = Object.getOwnPropertyNames(Store.prototype).filter(
    (name) => name !== "constructor",
  );
  const translated =
    (name: string) =>
    (...args: unknown[]): unknown => {
      try {
        return Reflect.apply(store[name as keyof Store], store, args);
      } catch (error) {
        throw storeError(error, path);
      } finally {
        clearTimeout(idleTimer);
        idleTimer = setTimeout(checkpoint, IDLE_MS);
      }
    };
  return Object.fromEntries(names.map((name) => [name, translated(name)]));
}

/** Brings the file itself up to date, since people copy it without the log that lies beside it. */
function checkpoint(): void {
  try {
    database.pragma("wal_checkpoint(PASSIVE)");
  } catch {
    // The log still holds everything.
  }
}

const main = connect<StoreListener>(portChannel(process.parentPort, serve), owner);
