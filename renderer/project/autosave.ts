// There is no Save button: edits are written within a moment, and before the project closes.
import { onScopeDispose, type Ref, ref, watch } from "vue";
import { call } from "../ipc/gateway";
import { reportError } from "../ui/toasts";

const DELAY_MS = 300;
const RETRY_MS = 5000;

export interface Autosave {
  /** Notes a change. `save` runs soon, even while changes keep coming. */
  touch(): void;
  /** Resolves once every change so far has been saved, or has failed and been reported. */
  flush(): Promise<void>;
}

const savers = new Set<Autosave>();

/** Call before work that reads the project, such as a run. */
export async function flushEdits(): Promise<void> {
  await Promise.all([...savers].map((saver) => saver.flush()));
}

export function useAutosave(save: () => Promise<unknown>): Autosave {
  let timer: number | undefined;
  let dirty = false;
  let saving = Promise.resolve();

  function flush(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    return (saving = saving.then(async () => {
      if (!dirty) return;
      dirty = false;
      await save().catch((error: unknown) => {
        dirty = true;
        if (savers.has(saver)) timer ??= window.setTimeout(flush, RETRY_MS);
        reportError(error);
      });
    }));
  }

  function touch(): void {
    dirty = true;
    timer ??= window.setTimeout(flush, DELAY_MS);
  }

  const saver = { touch, flush };
  savers.add(saver);
  onScopeDispose(() => void flush().then(() => savers.delete(saver)));
  return saver;
}

/**
 * A value that is kept in the project, for an item or (`null`) for the project. `parse` gets what
 * was stored, undefined at first and anything at all from a stranger, and must not throw:
 * a zod schema with `.catch()` serves.
 */
export function useStoredState<Value>(
  item: number | null,
  key: string,
  parse: (stored: unknown) => Value,
): { state: Ref<Value>; loaded: Promise<void> } {
  const state = ref(parse(undefined)) as Ref<Value>;
  let isLoaded = false;
  const saver = useAutosave(() => call("state.set", { item, key, value: state.value }));
  watch(state, () => isLoaded && saver.touch(), { deep: true, flush: "sync" });
  const loaded = call("state.get", { item, key }).then((stored) => {
    if (stored !== undefined) state.value = parse(stored);
    isLoaded = true;
  });
  return { state, loaded };
}
