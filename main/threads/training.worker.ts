import { parentPort } from "node:worker_threads";
import { toNotice } from "../../core/base";
import { runThreadTask, type ThreadTask } from "../../core/learning";
import { useFastKernels } from "./fastKernels";

useFastKernels();
parentPort?.on("message", (task: ThreadTask) => {
  runThreadTask(task, (progress) => parentPort?.postMessage({ progress })).then(
    (result) => parentPort?.postMessage({ result }),
    (error: unknown) => parentPort?.postMessage({ fault: toNotice(error) }),
  );
});
