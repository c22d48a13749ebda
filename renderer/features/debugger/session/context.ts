import { inject, type InjectionKey, provide, type Ref, ref } from "vue";
import { type Latest, useLatest } from "../../../ui/useLatest";
import type { Debugger } from "./debugger";

const DEBUGGER: InjectionKey<Debugger> = Symbol("debugger");
const PAGE = 100;

export const provideDebugger = (debug: Debugger): void => provide(DEBUGGER, debug);
export const useDebugger = (): Debugger => inject(DEBUGGER)!;

/** Fetches something again whenever the cursor moves or `input` changes. */
export function useAtCursor<Input, Value>(
  input: () => Input,
  fetchFor: (input: Input) => Promise<Value>,
): Latest<Value> {
  const { moment } = useDebugger();
  return useLatest(
    () => moment.value && { input: input() },
    (wanted) => fetchFor(wanted.input),
  );
}

export interface PageWindow {
  offset: number;
  limit: number;
}

/** The part of a long list that is on show. */
export const usePageWindow = (): Ref<PageWindow> => ref({ offset: 0, limit: PAGE });
