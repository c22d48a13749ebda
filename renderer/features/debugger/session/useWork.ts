import { type Ref, ref } from "vue";
import { type Notice, toNotice } from "../../../../core/base";
import { Cancelled } from "../../../ipc/gateway";
import { type Session, useSession } from "../../../ipc/work";

interface Work {
  isBusy: Ref<boolean>;
  fraction: Ref<number | undefined>;
  fault: Ref<Notice | undefined>;
  /** Gives nothing if the task fails or is cancelled, or if another is running. */
  run<Value>(task: (session: Session) => Promise<Value>): Promise<Value | undefined>;
  /** For a call's `fraction` option. */
  count(progress: { done: number; total: number }): number;
  cancel(): void;
}

/** A view's one long task at a time, which ends with the view. */
export function useWork(): Work {
  const session = useSession();
  const isBusy = ref(false);
  const fraction = ref<number>();
  const fault = ref<Notice>();
  return {
    isBusy,
    fraction,
    fault,
    async run(task) {
      if (isBusy.value) return undefined;
      isBusy.value = true;
      fraction.value = undefined;
      fault.value = undefined;
      try {
        return await task(session);
      } catch (error) {
        if (!(error instanceof Cancelled)) fault.value = toNotice(error);
        return undefined;
      } finally {
        isBusy.value = false;
      }
    },
    count: ({ done, total }) => (fraction.value = done / total),
    cancel: session.end,
  };
}
