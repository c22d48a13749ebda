import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { type Notice, ReckonError } from "../../core/base";
import type { Threads, ThreadTask, Trial } from "../../core/learning";
import { useRelaxedSimd } from "./relaxedSimd";
import { startWorker } from "./startWorker";

/** Lends `work` up to `count` threads, this one included. Each starts when it is first needed. */
export async function withThreads<Result>(
  count: number | undefined,
  work: (threads: Threads) => Promise<Result>,
  script = new URL("./training.worker.js", import.meta.url),
): Promise<Result> {
  useRelaxedSimd();
  const started: Worker[] = [];
  const idle: Worker[] = [];

  function run(task: ThreadTask): Promise<Trial | undefined> {
    const worker = idle.pop() ?? started[started.push(startWorker(script)) - 1];
    return new Promise((resolve, reject) => {
      worker.once("error", reject);
      worker.once("message", ({ result, fault }: { result?: Trial; fault?: Notice }) => {
        worker.off("error", reject);
        idle.push(worker);
        if (fault) reject(ReckonError.from(fault));
        else resolve(result);
      });
      worker.postMessage(task);
    });
  }

  try {
    return await work({ helpers: (count ?? availableParallelism()) - 1, run });
  } finally {
    for (const worker of started) void worker.terminate();
  }
}
