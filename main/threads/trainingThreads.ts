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
  const started: Worker[] = [];
  const idle: Worker[] = [];

  const run: Threads["run"] = (task, onProgress) => {
    const worker = idle.pop() ?? started[started.push(startWorker(script)) - 1];
    return new Promise((resolve, reject) => {
      const hear = ({ progress, result, fault }: Message): void => {
        if (progress) return onProgress?.(progress);
        worker.off("error", reject).off("message", hear);
        idle.push(worker);
        if (fault) reject(ReckonError.from(fault));
        else resolve(result as never);
      };
      worker.once("error", reject).on("message", hear).postMessage(task);
    });
  };

  try {
    return await work({ helpers: (count ?? availableParallelism()) - 1, run });
  } finally {
    for (const worker of started) void worker.terminate();
  }
}
