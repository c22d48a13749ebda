import { onScopeDispose, type Ref, ref, shallowRef } from "vue";
import { type Notice, toNotice } from "../../../core/base";
import type { WorkCalls } from "../../../main/ipc/contract";
import type { InputOf, OutputOf } from "../../../main/ipc/define";
import { Cancelled } from "../../ipc/gateway";
import { useSession, type WorkName } from "../../ipc/work";

/** The solver takes long to load and much memory to keep. */
const KEPT_IDLE_MS = 30_000;

export type QuestionName = WorkName & `questions.${string}`;

export interface Question<Name extends QuestionName> {
  /** Only ever of the latest asking. */
  answer: Ref<OutputOf<WorkCalls[Name]> | undefined>;
  fault: Ref<Notice | undefined>;
  isBusy: Ref<boolean>;
  wasCancelled: Ref<boolean>;
  /** What the work is at, in words. */
  doing: Ref<string | undefined>;
  /** Cancels the asking before, which then gives nothing. With a title, it shows in the status bar. */
  ask(
    input: InputOf<WorkCalls[Name]> | Promise<InputOf<WorkCalls[Name]>>,
    title?: string,
  ): Promise<OutputOf<WorkCalls[Name]> | undefined>;
  /** Forgets the answer, and cancels the work for one. */
  clear(): void;
  cancel(): void;
}

/** A question for the solver, in a process that does nothing else and ends with the component. */
export function useQuestion<Name extends QuestionName>(name: Name): Question<Name> {
  const session = useSession();
  const answer: Question<Name>["answer"] = shallowRef();
  const fault = shallowRef<Notice>();
  const isBusy = ref(false);
  const wasCancelled = ref(false);
  const doing = ref<string>();
  let turn = 0;
  let idle: number | undefined;

  function clear(): void {
    turn++;
    if (isBusy.value) session.end();
    answer.value = fault.value = doing.value = undefined;
    isBusy.value = wasCancelled.value = false;
  }

  const ask: Question<Name>["ask"] = async (input, title) => {
    clear();
    clearTimeout(idle);
    const own = turn;
    isBusy.value = true;
    try {
      const given = await input;
      if (own !== turn) return undefined;
      const found = await session.call(name, given, {
        title,
        onProgress: (text) => own === turn && (doing.value = text),
      });
      if (own === turn) answer.value = found;
    } catch (error) {
      if (own !== turn) return undefined;
      if (error instanceof Cancelled) wasCancelled.value = true;
      else fault.value = toNotice(error);
    }
    if (own !== turn) return undefined;
    isBusy.value = false;
    idle = window.setTimeout(session.end, KEPT_IDLE_MS);
    return answer.value;
  };

  function cancel(): void {
    clear();
    wasCancelled.value = true;
  }

  onScopeDispose(clear);
  return { answer, fault, isBusy, wasCancelled, doing, ask, clear, cancel };
}
