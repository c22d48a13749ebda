import { on } from "node:events";
import { stat } from "node:fs/promises";
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { ReckonError } from "../../core/base";
import type { ByteSource, OnProgress, ReadOptions, Summaries, SummarySink } from "../../core/data";
import { digestOf } from "../../core/data";
import { describeData, type Description } from "../../core/usecases";
import { startWorker } from "../threads/startWorker";
import { fileSource } from "./fileSource";
import type { SummaryRequest } from "./summary.worker";

/** Below this, starting a thread costs more than it saves. */
const LEAST_BYTES_FOR_THREAD = 20e6;
/** How far parsing may run ahead of the statistics, in blocks. */
const MOST_UNANSWERED = 12;
/** Handing over a buffer costs more with each other one in the message. */
const MOST_TRANSFERRED = 200;

export interface SplitOptions {
  /** Adds this column's rate or mean in each band of the others. */
  outcome?: string;
  /** The outcome's class whose rate is given. By default the one that says yes, or else the rarer. */
  positive?: string;
}

/** Describes a data file in bounded memory. */
export async function describeFile(
  path: string,
  options: ReadOptions,
  { outcome, positive }: SplitOptions = {},
  onProgress?: OnProgress,
): Promise<Description> {
  if (outcome === undefined && positive !== undefined) {
    throw new ReckonError("A positive class needs an outcome.", {
      remedies: [{ text: "Name its column.", options: { outcome: null } }],
    });
  }
  const source = await fileSource(path);
  const size = (await stat(path).catch(() => undefined))?.size ?? 0;
  if (outcome === undefined) return summarise(source, size, options, onProgress);
  const { splitSource } = await import("../../core/usecases/splitData");
  const split = await splitSource(source, options, { column: outcome, positive }, onProgress);
  return { ...(await summarise(source, size, options, onProgress)), split };
}

/** For a large file, a second thread does the statistics. */
async function summarise(
  source: ByteSource,
  size: number,
  options: ReadOptions,
  onProgress?: OnProgress,
): Promise<Description> {
  if (size < LEAST_BYTES_FOR_THREAD || availableParallelism() < 2)
    return describeData(source, options, onProgress);
  // It prints nothing, and joining its output to that of the process takes time.
  const silent = { stdout: true, stderr: true };
  const worker = startWorker(new URL("./summary.worker.js", import.meta.url), silent);
  try {
    return await describeData(source, options, onProgress, summarisersOn(worker));
  } finally {
    void worker.terminate();
  }
}

function summarisersOn(worker: Worker): () => SummarySink {
  const answers = on(worker, "message") as AsyncIterator<unknown[], unknown[]>;
  let unanswered = 0;
  const send = (request: SummaryRequest, buffers: ArrayBuffer[] = []): void => {
    worker.postMessage(request, buffers);
    unanswered++;
  };
  const waitUntil = async (left: number): Promise<unknown> => {
    let answer: unknown;
    for (; unanswered > left; unanswered--) [answer] = (await answers.next()).value;
    return answer;
  };
  return () => {
    send({ do: "start" });
    return {
      async add(parts, { length }, fields) {
        const digests = parts.map(digestOf);
        const buffers = digests.map(({ values }) => values.buffer as ArrayBuffer);
        send({ do: "add", digests, length, fields }, buffers.slice(0, MOST_TRANSFERRED));
        await waitUntil(parts.length > MOST_TRANSFERRED ? 1 : MOST_UNANSWERED);
      },
      finish(columns) {
        send({ do: "finish", columns });
        return waitUntil(0) as Promise<Summaries>;
      },
    };
  };
}
