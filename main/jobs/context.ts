import type { Notice } from "../../core/base";
import type { Call, CheckedInputOf, ControlOf, OutputOf, ProgressOf } from "../ipc/define";
import type { StoreClient } from "../store/protocol";

/** What a call has while it runs in a job process. */
export interface JobContext<Progress = never, Control = never> {
  store: StoreClient;
  /** At most 30 a second reach the window: of those in between, only the latest. */
  progress(progress: Progress): void;
  /** Controls arrive only while the handler awaits something. */
  onControl(listener: (control: Control) => void): void;
  /** Aborted by Cancel. The process is killed 150 ms later, so watching it is optional. */
  signal: AbortSignal;
  /**
   * Keeps one value in each slot between the calls of a session, and makes it again when `key`
   * differs or the process was restarted.
   */
  remember<Value>(
    slot: string,
    key: string | number,
    make: () => Value | Promise<Value>,
  ): Promise<Value>;
  /**
   * For a result that took long to make: while the disk is full, tells the user and repeats `save`
   * until it works or the job is cancelled. `what` is the subject of a sentence.
   */
  untilSaved<Result>(what: string, save: () => Promise<Result>): Promise<Result>;
}

export type Handlers<Calls extends Record<string, Call>> = {
  [Name in keyof Calls]: (
    input: CheckedInputOf<Calls[Name]>,
    context: JobContext<ProgressOf<Calls[Name]>, ControlOf<Calls[Name]>>,
  ) => OutputOf<Calls[Name]> | Promise<OutputOf<Calls[Name]>>;
};

/** What main may ask of a job process. */
export interface JobMethods {
  run(task: number, name: string, input: unknown): Promise<unknown>;
  control(task: number, control: unknown): void;
  abort(): void;
}

export interface JobListener {
  progress(task: number, progress: unknown): void;
  /** A job cannot go on until the user has dealt with this. */
  waiting(fault: Notice): void;
}
