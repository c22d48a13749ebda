import { parentPort } from "node:worker_threads";
import { toFault } from "../../core/base/errors";
import { runThreadTask, type ThreadTask } from "../../core/networks/training/threads";

parentPort?.on("message", (task: ThreadTask) => {
  runThreadTask(task).then(
    (result) => parentPort?.postMessage({ result }),
    (error: unknown) => parentPort?.postMessage({ fault: toFault(error) }),
  );
});
