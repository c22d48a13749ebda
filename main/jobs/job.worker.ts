// A process that hosts core for one job or one session.
import type { WorkCalls } from "../ipc/contract";
import { connect, portChannel } from "../ipc/rpc";
import type { StoreClient } from "../store/protocol";
import type { Store } from "../store/store";
import type { Handlers, JobContext, JobListener, JobMethods } from "./context";
import { agentHandlers } from "./handlers/agents";
import { dataHandlers } from "./handlers/data";
import { debugHandlers } from "./handlers/debug";
import { exampleHandlers } from "./handlers/example";
import { fuzzyHandlers } from "./handlers/fuzzy";
import { networkHandlers } from "./handlers/networks";
import { reportHandlers } from "./handlers/reports";
import { rulesetHandlers } from "./handlers/rulesets";
import { runHandlers } from "./handlers/runs";
import { spikingHandlers } from "./handlers/spiking";
import { throttle } from "./throttle";

const PROGRESS_INTERVAL_MS = 1000 / 30;

const handlers: Handlers<WorkCalls> = {
  ...dataHandlers,
  ...networkHandlers,
  ...rulesetHandlers,
  ...runHandlers,
  ...fuzzyHandlers,
  ...debugHandlers,
  ...spikingHandlers,
  ...agentHandlers,
  ...reportHandlers,
  ...exampleHandlers,
};

type AnyHandler = (input: unknown, context: JobContext<unknown, unknown>) => unknown;

let store: StoreClient;
const cancellation = new AbortController();
const controls = new Map<number, { listener?: (control: unknown) => void; early: unknown[] }>();
const remembered = new Map<string, { key: string | number; value: Promise<unknown> }>();

const remember: JobContext["remember"] = <Value>(
  slot: string,
  key: string | number,
  make: () => Value | Promise<Value>,
) => {
  let entry = remembered.get(slot);
  if (entry?.key !== key) {
    const made = (entry = { key, value: Promise.resolve().then(make) });
    remembered.set(slot, made);
    made.value.catch(() => remembered.get(slot) === made && remembered.delete(slot));
  }
  return entry.value as Promise<Value>;
};

const methods: JobMethods = {
  async run(task, name, input) {
    const progress = throttle(
      (value) => void main.remote.progress(task, value),
      PROGRESS_INTERVAL_MS,
    );
    const inbox: NonNullable<ReturnType<typeof controls.get>> = { early: [] };
    controls.set(task, inbox);
    const onControl = (listener: (control: unknown) => void): void => {
      inbox.listener = listener;
      for (const control of inbox.early.splice(0)) listener(control);
    };
    try {
      const handler = handlers[name as keyof WorkCalls] as AnyHandler;
      const { signal } = cancellation;
      return await handler(input, { store, progress: progress.send, onControl, signal, remember });
    } finally {
      progress.flush();
      controls.delete(task);
    }
  },
  control(task, control) {
    const inbox = controls.get(task);
    if (inbox?.listener) inbox.listener(control);
    else inbox?.early.push(control);
  },
  abort: () => cancellation.abort(),
};

function useStore(port: Electron.MessagePortMain): void {
  store = connect<Store>(portChannel(port)).remote;
  port.start();
}

const main = connect<JobListener>(portChannel(process.parentPort, useStore), methods);
