import { parentPort } from "node:worker_threads";
import { toNotice } from "../../core/base/errors";
import { runThreadTask, type ThreadTask } from "../../core/learning/training/threads";

parentPort?.on("message", (task: ThreadTask) => {
  runThreadTask(task).then(
    (result) => parentPort?.postMessage({ result }),
    (error: unknown) => parentPort?.postMessage({ fault: toNotice(error) }),
  );
});
