import { MessageChannelMain, type MessagePortMain } from "electron";
import { ReckonError } from "../../core/base";
import { connect, type Connection, portChannel } from "../ipc/rpc";
import { type Forked, forkWorker } from "../jobs/fork";
import type { StoreClient, StoreListener, StoreOwner } from "./protocol";
import type { Store } from "./store";

export interface StoreEvents extends StoreListener {
  /** The process died without being asked to. */
  lost(): void;
}

/** Main's handle on the process that owns one project file. */
export class StoreProcess {
  private readonly connection: Connection<Store>;
  private clientCount = 0;
  private closing = false;

  private constructor(
    private readonly process: Forked<StoreOwner>,
    events: StoreEvents,
  ) {
    const { port } = this.addClient();
    this.connection = connect<Store>(portChannel(port));
    port.start();
    process.child.once("exit", () => {
      this.connection.close(stopped());
      if (!this.closing) events.lost();
    });
  }

  static async open(
    path: string,
    create: boolean,
    backupRoot: string,
    events: StoreEvents,
  ): Promise<StoreProcess> {
    const { itemsChanged, reopened } = events;
    const process = forkWorker<StoreOwner>("store", { itemsChanged, reopened });
    process.child.once("exit", () => process.close(stopped()));
    try {
      await process.remote.open(path, create, backupRoot);
    } catch (error) {
      process.kill();
      throw error;
    }
    return new StoreProcess(process, events);
  }

  get client(): StoreClient {
    return this.connection.remote;
  }

  /** A port straight to the store, so that a job's data never passes through main. */
  addClient(): { port: MessagePortMain; disconnect(): Promise<void> } {
    const { port1, port2 } = new MessageChannelMain();
    const client = this.clientCount++;
    this.process.child.postMessage(client, [port1]);
    return {
      port: port2,
      disconnect: () => this.process.remote.disconnect(client).catch(() => {}),
    };
  }

  async close(): Promise<void> {
    this.closing = true;
    // Closing only tidies up: what was saved is safe even if it fails.
    await this.process.remote.close().catch(() => {});
    this.process.kill();
  }
}

function stopped(): ReckonError {
  return new ReckonError("The process for saving stopped.", {
    hint: "Everything up to your last action is saved. Try that action again.",
  });
}
