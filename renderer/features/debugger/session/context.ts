import { inject, type InjectionKey, provide, type Ref, ref } from "vue";
import type { WorkCalls } from "../../../../main/ipc/contract";
import type { InputOf, OutputOf } from "../../../../main/ipc/define";
import type { WorkName } from "../../../ipc/work";
import { type Latest, useLatest } from "../../../ui/useLatest";
import type { Debugger } from "./debugger";

const DEBUGGER: InjectionKey<Debugger> = Symbol("debugger");
const PAGE = 100;

export const provideDebugger = (debug: Debugger): void => provide(DEBUGGER, debug);
export const useDebugger = (): Debugger => inject(DEBUGGER)!;

/** Makes a call again whenever the cursor moves or `input` changes. */
export function useAtCursor<Name extends WorkName>(
  name: Name,
  input: () => InputOf<WorkCalls[Name]>,
): Latest<OutputOf<WorkCalls[Name]>> {
  const { moment, session } = useDebugger();
  return useLatest(
    () => moment.value && { input: input() },
    (wanted) => session.call(name, wanted.input),
  );
}

export interface PageWindow {
  offset: number;
  limit: number;
}

/** The part of a long list that is on show. */
export const usePageWindow = (): Ref<PageWindow> => ref({ offset: 0, limit: PAGE });
