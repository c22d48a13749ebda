import { shallowReactive } from "vue";
import { describeFault, ReckonError, toFault } from "../../core/base/errors";
import { withoutFlags } from "../../core/base/flags";
import { Cancelled } from "../ipc/gateway";

export { withoutFlags };

interface ToastAction {
  title: string;
  run(): unknown;
}

export interface Toast {
  text: string;
  isError: boolean;
  action?: ToastAction;
}

const MOST_SHOWN = 4;

export const toasts = shallowReactive<Toast[]>([]);

/** Says that something was done, and goes away by itself. */
export function showToast(text: string, action?: ToastAction): void {
  add({ text, isError: false, action }, action ? 15_000 : 4000);
}

/** Shows an error for long enough to read twice. A view that has a place for it uses `messageOf`. */
export function reportError(error: unknown): void {
  const text = messageOf(error);
  if (text !== undefined) add({ text, isError: true }, 20_000);
}

/** What to tell the user about anything thrown: nothing, if they cancelled. */
export function messageOf(error: unknown): string | undefined {
  if (error instanceof Cancelled) return undefined;
  if (!(error instanceof ReckonError)) console.error(error);
  return withoutFlags(describeFault(toFault(error)));
}

export function dismissToast(toast: Toast): void {
  if (toasts.includes(toast)) toasts.splice(toasts.indexOf(toast), 1);
}

function add(toast: Toast, shownMs: number): void {
  setTimeout(() => dismissToast(toast), shownMs);
  const repeated = toasts.find((other) => other.text === toast.text && !other.action);
  if (repeated) dismissToast(repeated);
  if (toasts.push(toast) > MOST_SHOWN) toasts.shift();
}
