import { parentPort } from "node:worker_threads";
import { toNotice } from "../../core/base";
import { help, type ThreadTask } from "../../core/learning";
import { useFastKernels } from "./fastKernels";

async function run(task: ThreadTask): Promise<unknown> {
  if ("help" in task) return help(task.help);
  const { runThreadTask } = await import("./trainingTasks");
  return runThreadTask(task, (progress) => parentPort?.postMessage({ progress }));
}

useFastKernels();
parentPort?.on("message", (task: ThreadTask) => {
  run(task).then(
    (result) => parentPort?.postMessage({ result }),
    (error: unknown) => parentPort?.postMessage({ fault: toNotice(error) }),
  );
});
