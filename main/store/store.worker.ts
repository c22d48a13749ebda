// The one process that has the project file open. Every client, main too, has a port to it.
import { connect, portChannel } from "../ipc/rpc";
import { collectGarbage } from "./garbage";
import { GuardedProject, ProjectLost } from "./guardedProject";
import type { StoreListener, StoreOwner } from "./protocol";
import { Store } from "./store";
import { storeError } from "./storeError";

const IDLE_MS = 1000;

let project: GuardedProject;
let store: Store;
let idleTimer: NodeJS.Timeout | undefined;
const clients = new Map<unknown, Electron.MessagePortMain>();

const owner: StoreOwner = {
  async open(path, create, backupRoot) {
    project = await GuardedProject.open(path, create, backupRoot, (now) => {
      store = newStore();
      void main.remote.reopened(now);
    });
    store = newStore();
    idleTimer = setInterval(settle, IDLE_MS);
  },
  disconnect(client) {
    clients.get(client)?.removeAllListeners("message").close();
    clients.delete(client);
  },
  close() {
    clearInterval(idleTimer);
    for (const port of clients.values()) port.removeAllListeners("message");
    project.close();
  },
};

function serve(port: Electron.MessagePortMain, client: unknown): void {
  clients.set(client, port);
  port.on("close", () => clients.delete(client));
  connect(portChannel(port), methods);
  port.start();
}

function newStore(): Store {
  return new Store(
    project.database,
    (states) => void main.remote.itemsChanged(store.listAll(), states),
  );
}

/** Uses the project, with SQLite's errors translated. */
function guarded(action: () => unknown): unknown {
  try {
    project.check();
    return action();
  } catch (error) {
    // Main opens the file afresh. Leaving in good order would write the log into it.
    if (error instanceof ProjectLost) process.kill(process.pid, "SIGKILL");
    throw storeError(error, project.database.name);
  } finally {
    idleTimer?.refresh();
  }
}

function settle(): void {
  try {
    guarded(() => project.settle());
  } catch {
    // The next action meets the same trouble, and reports it.
  }
}

const methods = Object.fromEntries(
  Object.getOwnPropertyNames(Store.prototype)
    .filter((name) => name !== "constructor")
    .map((name) => [
      name,
      (...args: unknown[]) => {
        if (name === "getChunks" || name === "putChunks") collectGarbage("young");
        return guarded(() => Reflect.apply(store[name as keyof Store], store, args));
      },
    ]),
);

const main = connect<StoreListener>(portChannel(process.parentPort, serve), owner);
