import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { type Notice, ReckonError } from "../../core/base";
import type { EpochProgress, Threads } from "../../core/learning";
import { useFastKernels } from "./fastKernels";
import { startWorker } from "./startWorker";

interface Message {
  progress?: EpochProgress;
  result?: unknown;
  fault?: Notice;
}

/** Lends `work` up to `count` threads, this one included. Each starts when it is first needed. */
export async function withThreads<Result>(
  count: number | undefined,
  work: (threads: Threads) => Promise<Result>,
  script = new URL("./training.worker.js", import.meta.url),
): Promise<Result> {
  useFastKernels();
  const helpers = (count ?? availableParallelism()) - 1;
  const started: Worker[] = [];
  // A task waits for a thread that is about to be free, which is sooner than a new one would start.
  const idle = Array<Worker | undefined>(Math.max(1, helpers)).fill(undefined);
  const waiting: ((worker?: Worker) => void)[] = [];
  const free = (worker?: Worker): unknown =>
    waiting.length > 0 ? waiting.shift()!(worker) : idle.push(worker);

  const run: Threads["run"] = (task, onProgress) =>
    new Promise((resolve, reject) => {
      const begin = (worker = started[started.push(startWorker(script)) - 1]): void => {
        const fail = (error: Error): void => (free(), reject(error));
        const hear = ({ progress, result, fault }: Message): void => {
          if (progress) return onProgress?.(progress);
          free(worker.off("error", fail).off("message", hear));
          if (fault) reject(ReckonError.from(fault));
          else resolve(result as never);
        };
        worker.once("error", fail).on("message", hear).postMessage(task);
      };
      if (idle.length > 0) begin(idle.pop());
      else waiting.push(begin);
    });

  try {
    return await work({ helpers, run });
  } finally {
    waiting.length = 0;
    for (const worker of started) void worker.terminate();
  }
}
