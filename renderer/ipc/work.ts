// Runs core in job processes: once as a job, or call after call as a session.
import { getCurrentScope, onScopeDispose, shallowReactive } from "vue";
import type { WorkCalls } from "../../main/ipc/contract";
import type { ControlOf, InputOf, OutputOf, ProgressOf } from "../../main/ipc/define";
import { onEvent, request } from "./gateway";

export type WorkName = keyof WorkCalls;

export interface WorkOptions<Name extends WorkName> {
  /** With a title, the work shows in the status bar, with Cancel. */
  title?: string;
  onProgress?(progress: ProgressOf<WorkCalls[Name]>): void;
  /** How much is done, from 0 to 1, for the status bar. */
  fraction?(progress: ProgressOf<WorkCalls[Name]>): number | undefined;
}

export interface Job<Name extends WorkName> {
  /** Fails with a `ReckonError`, or with `Cancelled`. */
  result: Promise<OutputOf<WorkCalls[Name]>>;
  control(control: ControlOf<WorkCalls[Name]>): void;
  cancel(): void;
}

export interface RunningJob {
  task: number;
  title: string;
  fraction: number | undefined;
  cancel(): void;
}

export const runningJobs = shallowReactive(new Set<RunningJob>());

/** The names of what runs until it is stopped. Leaving the project asks about them first. */
export const standingJobs = new Set<() => string>();

let taskCount = 0;

/** Runs one call in a process of its own. It goes on if the view that started it closes. */
export function startJob<Name extends WorkName>(
  name: Name,
  input: InputOf<WorkCalls[Name]>,
  options: WorkOptions<Name> = {},
): Job<Name> {
  const job = startIn(crypto.randomUUID(), name, input, options);
  job.result.then(job.cancel, job.cancel);
  return job;
}

export interface Session {
  call<Name extends WorkName>(
    name: Name,
    input: InputOf<WorkCalls[Name]>,
    options?: WorkOptions<Name>,
  ): Promise<OutputOf<WorkCalls[Name]>>;
  start<Name extends WorkName>(
    name: Name,
    input: InputOf<WorkCalls[Name]>,
    options?: WorkOptions<Name>,
  ): Job<Name>;
  /** Cancels its calls and ends the process. A later call starts a new one. */
  end(): void;
}

/** A process that keeps state between calls, such as an open table. It ends with the component. */
export function useSession(): Session {
  const process = crypto.randomUUID();
  let disposed = false;
  const start: Session["start"] = (name, input, options = {}) =>
    disposed ? startJob(name, input, options) : startIn(process, name, input, options);
  const end = (): void => void request({ type: "end", process });
  if (getCurrentScope()) {
    onScopeDispose(() => {
      disposed = true;
      end();
    });
  }
  return { call: (name, input, options) => start(name, input, options).result, start, end };
}

function startIn<Name extends WorkName>(
  process: string,
  name: Name,
  input: InputOf<WorkCalls[Name]>,
  { title, onProgress, fraction }: WorkOptions<Name>,
): Job<Name> {
  const task = taskCount++;
  const cancel = (): void => void request({ type: "end", process });
  const shown = shallowReactive<RunningJob>({
    task,
    title: title ?? "",
    fraction: undefined,
    cancel,
  });
  if (title) runningJobs.add(shown);
  const stopListening = onEvent("progress", (event) => {
    if (event.task !== task) return;
    const progress = event.progress as ProgressOf<WorkCalls[Name]>;
    shown.fraction = fraction?.(progress);
    onProgress?.(progress);
  });
  const result = request({ type: "work", name, input, process, task }).finally(() => {
    stopListening();
    runningJobs.delete(shown);
  });
  return {
    result: result as Job<Name>["result"],
    control: (control) => void request({ type: "control", name, control, process, task }),
    cancel,
  };
}
