// Z3 runs on a thread, because only ending that is sure to stop it.
import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import { messageOf, ReckonError } from "../../core/base";
import type { SolverSession } from "../../core/rules";
import { startWorker } from "../threads/startWorker";

/** Null asks for a new context. */
export type Z3Request = string | null;

/** Loading takes half a second, so a thread waits this long for the next session. */
const SPARE_MILLISECONDS = 10_000;
const LONGEST_TIMER = 2 ** 31 - 1;

let spare: { thread: Worker; timer: NodeJS.Timeout } | undefined;

function takeSpare(): Worker | undefined {
  const thread = spare?.thread;
  clearTimeout(spare?.timer);
  spare = undefined;
  return thread;
}

function keepAsSpare(thread: Worker): void {
  const end = (): void => void takeSpare()?.terminate();
  end();
  spare = { thread, timer: setTimeout(end, SPARE_MILLISECONDS).unref() };
}

/** The thread keeps the process alive only while it works. */
async function ask(thread: Worker, request: Z3Request, signal?: AbortSignal): Promise<string> {
  thread.ref();
  thread.postMessage(request);
  const [printed] = (await once(thread, "message", { signal })) as [string];
  thread.unref();
  return printed;
}

export function openSession(script: URL, signal?: AbortSignal): SolverSession {
  let thread: Worker | undefined;
  let working: AbortController | undefined;

  return {
    async run(commands, seconds) {
      signal?.throwIfAborted();
      const work = (working = new AbortController());
      const stop = (): void => work.abort();
      signal?.addEventListener("abort", stop);
      let timer: NodeJS.Timeout | undefined;
      try {
        if (!thread) {
          // An error is heard by whoever waits for an answer. At other times it must end nothing.
          thread = takeSpare() ?? startWorker(script).on("error", () => {});
          await ask(thread, null, work.signal);
        }
        timer = setTimeout(stop, Math.min(seconds * 1000, LONGEST_TIMER));
        return await ask(thread, commands, work.signal);
      } catch (error) {
        void thread?.terminate();
        thread = undefined;
        signal?.throwIfAborted();
        // Once it has loaded, it fails only for want of time, memory or stack.
        if (timer || work.signal.aborted) return undefined;
        throw new ReckonError(`The solver could not be loaded: ${messageOf(error)}`);
      } finally {
        working = undefined;
        clearTimeout(timer);
        signal?.removeEventListener("abort", stop);
      }
    },
    close() {
      if (working) working.abort();
      else if (thread) keepAsSpare(thread);
      if (!working) thread = undefined;
      return Promise.resolve();
    },
  };
}
