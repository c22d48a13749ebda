import { ref, shallowReactive } from "vue";
import { describeNotice, ReckonError, toNotice } from "../../core/base";
import { Cancelled } from "../ipc/gateway";

interface ToastAction {
  title: string;
  run(): unknown;
}

export interface Toast {
  text: string;
  isError: boolean;
  action?: ToastAction;
}

const MOST_KEPT = 20;

/** The oldest first. Only the newest error and the newest other toast show. */
export const toasts = shallowReactive<Toast[]>([]);

/** Set while the user points at a toast or has the focus in one, so that none goes away. */
export const isReading = ref(false);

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
  return describeNotice(toNotice(error));
}

export async function acceptToast(toast: Toast): Promise<void> {
  dismissToast(toast);
  await toast.action?.run();
}

export function dismissToast(toast: Toast): void {
  if (toasts.includes(toast)) toasts.splice(toasts.indexOf(toast), 1);
}

function add(toast: Toast, shownMs: number): void {
  const expire = (): unknown => (isReading.value ? setTimeout(expire, 2000) : dismissToast(toast));
  setTimeout(expire, shownMs);
  // An earlier error, or an offer such as Undo, comes back once the newer one has gone.
  const isReplaced = ({ text, isError, action }: Toast): boolean =>
    !action && (text === toast.text || !(isError || toast.isError));
  toasts.filter(isReplaced).forEach(dismissToast);
  if (toasts.push(toast) > MOST_KEPT) toasts.shift();
}
