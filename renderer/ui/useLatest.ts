import { computed, onScopeDispose, ref, type Ref, shallowRef, watch } from "vue";
import { ReckonError } from "../../core/base";
import { Cancelled } from "../ipc/gateway";
import { messageOf } from "./toasts";

export const CANCELLED = "This was cancelled.";

/** For a fetch whose cancelling must show as its error, since the last answer is out of date. */
export function failIfCancelled(thrown: unknown): never {
  throw thrown instanceof Cancelled ? new ReckonError(CANCELLED) : thrown;
}

/** For a fetch: cancelled work gives nothing, so that an older answer does not pass for its own. */
export function nothingIfCancelled(thrown: unknown): undefined {
  if (!(thrown instanceof Cancelled)) throw thrown;
}

export interface Latest<Value> {
  /** The last answer, which stays while the next is fetched. */
  value: Ref<Value | undefined>;
  error: Ref<string | undefined>;
  busy: Ref<boolean>;
  retry(): void;
}

/**
 * Fetches a value whenever `input` changes, one request at a time: while a slider is dragged,
 * the positions in between are skipped. An input of undefined clears the value.
 */
export function useLatest<Input, Value>(
  input: () => Input | undefined,
  fetchFor: (input: Input) => Promise<Value>,
): Latest<Value> {
  const value = shallowRef<Value>();
  const error = ref<string>();
  const busy = ref(false);
  let outdated = false;

  async function refresh(): Promise<void> {
    outdated = true;
    if (busy.value) return;
    busy.value = true;
    while (outdated) {
      outdated = false;
      const wanted = input();
      try {
        value.value = wanted === undefined ? undefined : await fetchFor(wanted);
        error.value = undefined;
      } catch (thrown) {
        if (!outdated) error.value = messageOf(thrown);
      }
    }
    busy.value = false;
  }

  // A deep watcher fires whenever its getter runs again. The computed spares an unchanged input.
  watch(computed(input), refresh, { deep: true, immediate: true });
  onScopeDispose(() => (outdated = false));
  return { value, error, busy, retry: () => void refresh() };
}

/** Whether work has gone on for long enough to notice. */
export function useSlow(busy: () => boolean, noticeableMs: number): Ref<boolean> {
  const isSlow = ref(false);
  watch(
    busy,
    (isBusy, _, onCleanup) => {
      isSlow.value = false;
      if (!isBusy) return;
      const timer = setTimeout(() => (isSlow.value = true), noticeableMs);
      onCleanup(() => clearTimeout(timer));
    },
    { immediate: true },
  );
  return isSlow;
}
