// There is no Save button: edits are written within a moment, and before the project closes.
import { computed, nextTick, onScopeDispose, type Ref, ref, shallowReactive, watch } from "vue";
import { ReckonError } from "../../core/base";
import { call, onEvent } from "../ipc/gateway";
import { messageOf, reportError } from "../ui/toasts";

const DELAY_MS = 300;
const RETRY_MS = 2000;
const STILL_KEPT = "Your latest edits are kept until they can be saved: leave Reckon open.";

export interface Autosave {
  /** Notes a change. `save` runs soon, even while changes keep coming. */
  touch(): void;
  /** Resolves once every change so far has been saved, or has failed and been reported. */
  flush(): Promise<void>;
  /** Resolves once every change so far has been saved, however many tries that takes. */
  saved(): Promise<void>;
}

const savers = new Set<Autosave>();
const failures = shallowReactive(new Map<Autosave, string | undefined>());

/** Why some edits are not in the project. They are kept, and tried again until they are. */
export const saveFailure = computed(() => [...failures.values()].at(0));

/** Commits what is half typed, and waits for it. Gives the reason if that is refused. */
type Finish = () => void | Promise<string | undefined | void>;

const typists = new Set<Finish>();

/** For a field that holds its text back until it is left, and for edits that take a while. */
export function useTyping(finish: Finish): void {
  typists.add(finish);
  onScopeDispose(() => typists.delete(finish));
}

/** Gives the reason if something that is half typed cannot be committed. */
export async function finishTyping(): Promise<string | undefined> {
  const refusals = await Promise.all([...typists].map(async (finish) => finish()));
  await nextTick();
  return refusals.find((refusal): refusal is string => Boolean(refusal));
}

/** Call before work that reads the project, such as a run. Gives the reason if an edit is not in it. */
export async function flushEdits(): Promise<string | undefined> {
  const refusal = await finishTyping();
  await Promise.all([...savers].map((saver) => saver.flush()));
  return saveFailure.value ?? refusal;
}

export function useAutosave(save: () => Promise<unknown>): Autosave {
  let timer: number | undefined;
  let dirty = false;
  let saving = Promise.resolve();
  const waiting: (() => void)[] = [];

  async function attempt(): Promise<void> {
    if (!dirty) return;
    dirty = false;
    try {
      await save();
      failures.delete(saver);
      for (const resolve of waiting.splice(0)) resolve();
    } catch (error) {
      dirty = true;
      timer ??= window.setTimeout(flush, RETRY_MS);
      const message = messageOf(error);
      if (message !== saveFailure.value) reportError(new ReckonError(`${message} ${STILL_KEPT}`));
      failures.set(saver, message);
    }
  }

  function flush(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    return (saving = saving.then(attempt));
  }

  async function saved(): Promise<void> {
    await flush();
    if (failures.has(saver)) await new Promise<void>((resolve) => waiting.push(resolve));
  }

  function touch(): void {
    dirty = true;
    timer ??= window.setTimeout(flush, DELAY_MS);
  }

  const saver = { touch, flush, saved };
  savers.add(saver);
  onScopeDispose(() => void saved().then(() => savers.delete(saver)));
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
  const stop = onEvent("items", ({ states }) => {
    for (const change of states)
      if (change.item === item && change.key === key) state.value = parse(change.value);
  });
  onScopeDispose(stop);
  return { state, loaded };
}
