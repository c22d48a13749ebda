import { parentPort } from "node:worker_threads";
import { type Digest, type SummarisedColumn, Summariser } from "../../core/data";

/** Each request gets one answer, which only for `finish` holds anything. */
export type SummaryRequest =
  | { do: "start" }
  | { do: "add"; digests: Digest[]; length: number; fields?: number[] }
  | { do: "finish"; columns: readonly SummarisedColumn[] };

let summariser = new Summariser();

parentPort?.on("message", (request: SummaryRequest) => {
  if (request.do === "start") summariser = new Summariser();
  if (request.do === "add") summariser.addDigests(request.digests, request.length, request.fields);
  parentPort?.postMessage(request.do === "finish" ? summariser.finish(request.columns) : undefined);
});
