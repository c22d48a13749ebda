// A process that hosts core for one job or one session.
import { setTimeout as sleep } from "node:timers/promises";
import { toNotice } from "../../core/base";
import { discardDrafts } from "../files/drafts";
import { connect, portChannel } from "../ipc/rpc";
import type { StoreClient } from "../store/protocol";
import type { Store } from "../store/store";
import { isDiskTrouble } from "../store/storeError";
import type { JobListener, JobMethods } from "./context";
import { handlerOf, loadAhead } from "./features";
import { remember } from "./memory";
import { throttle } from "./throttle";

const PROGRESS_INTERVAL_MS = 1000 / 30;
const IDLE_MS = 200;
const RETRY_MS = 2000;
const REMIND_EVERY = 5;

/** A call's controls wait in `early` until its handler listens. */
interface Inbox {
  listener?: (control: unknown) => void;
  early: unknown[];
}

let store: StoreClient;
const cancellation = new AbortController();
const inboxes = new Map<number, Inbox>();

const methods: JobMethods = {
  async run(task, name, input) {
    const progress = throttle(
      (value) => void main.remote.progress(task, value),
      PROGRESS_INTERVAL_MS,
    );
    const inbox: Inbox = { early: [] };
    inboxes.set(task, inbox);
    const onControl = (listener: (control: unknown) => void): void => {
      inbox.listener = listener;
      for (const control of inbox.early.splice(0)) listener(control);
    };
    const { signal } = cancellation;
    const context = { store, progress: progress.send, onControl, signal, remember, untilSaved };
    try {
      const handler = await handlerOf(name);
      return await handler(input, context);
    } finally {
      progress.flush();
      inboxes.delete(task);
    }
  },
  control(task, control) {
    const inbox = inboxes.get(task);
    if (inbox?.listener) inbox.listener(control);
    else inbox?.early.push(control);
  },
  abort() {
    cancellation.abort();
    discardDrafts();
  },
};

async function untilSaved<Result>(what: string, save: () => Promise<Result>): Promise<Result> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await save();
    } catch (error) {
      if (!isDiskTrouble(error)) throw error;
      const text = `${what} is kept until it can be saved: leave Reckon open.`;
      const trouble = { ...toNotice(error), remedies: [...error.remedies, { text }] };
      if (attempt % REMIND_EVERY === 0) void main.remote.waiting(trouble);
      await sleep(RETRY_MS);
    }
  }
}

function useStore(port: Electron.MessagePortMain): void {
  store = connect<Store>(portChannel(port)).remote;
  port.start();
  setTimeout(() => void loadAhead(), IDLE_MS);
}

const main = connect<JobListener>(portChannel(process.parentPort, useStore), methods);
