import { Worker, type WorkerOptions } from "node:worker_threads";

/** A thread without the flags of its process: one such as `--input-type` would stop it loading. */
export function startWorker(script: URL, options?: WorkerOptions): Worker {
  return new Worker(script, { ...options, execArgv: [] });
}
