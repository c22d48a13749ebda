import { ref } from "vue";
import { type Notice, toNotice } from "../../../../core/base";
import { Cancelled } from "../../../ipc/gateway";
import { type Session, useSession } from "../../../ipc/work";

/** A view's one long task at a time, which ends with the view. */
export class Work {
  readonly session = useSession();
  readonly isBusy = ref(false);
  readonly fraction = ref<number>();
  readonly fault = ref<Notice>();
  readonly cancel = this.session.end;

  /** Gives nothing if the task fails or is cancelled, or if another is running. */
  readonly run = async <Value>(
    task: (session: Session) => Promise<Value>,
  ): Promise<Value | undefined> => {
    if (this.isBusy.value) return undefined;
    this.isBusy.value = true;
    this.fraction.value = this.fault.value = undefined;
    try {
      return await task(this.session);
    } catch (error) {
      if (!(error instanceof Cancelled)) this.fault.value = toNotice(error);
      return undefined;
    } finally {
      this.isBusy.value = false;
    }
  };

  /** For a call's `fraction` option. */
  readonly count = ({ done, total }: { done: number; total: number }): number =>
    (this.fraction.value = done / total);
}
