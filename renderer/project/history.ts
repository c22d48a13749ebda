// What can be undone, and what is kept. shell/undo.ts chooses among the histories that are in view.
import { shallowReactive } from "vue";
import type { Item, KeepingUse, VersionInfo } from "../../main/store/types";
import { call } from "../ipc/gateway";
import { dismissToast, reportError, showToast, type Toast, toasts } from "../ui/toasts";
import { useLatest } from "../ui/useLatest";
import { flushEdits, saveFailure } from "./autosave";

export type Direction = "undo" | "redo";

export interface Step {
  /** What the user did, such as "Delete 3 rows". */
  title: string;
  /** When it was done or, for a step to redo, when it was undone. */
  at: number;
  run(): unknown;
}

export interface History {
  /** Reactive. */
  next(direction: Direction): Step | undefined;
  /** Resolves once `next` knows of the changes that are under way. */
  settled?(): Promise<unknown>;
}

export interface Change extends Record<Direction, () => unknown> {
  title: string;
  /** Changes of one gesture, such as a drag, undo as one. So do quick repeats with the same text. */
  gesture?: symbol | string;
  /** False once something else has made the step pointless or impossible. */
  allows?(direction: Direction): boolean;
}

export const TYPING = "Typing";
const MOST_STEPS = 200;
const REPEAT_MS = 1000;

/** A history of changes that know how to take themselves back. */
export class Timeline implements History {
  private readonly steps = {
    undo: shallowReactive<(Change & { doneAt: number; undoneAt?: number })[]>([]),
    redo: shallowReactive<(Change & { doneAt: number; undoneAt?: number })[]>([]),
  };

  /** Notes a change that has been made. */
  record(change: Change): void {
    const { undo: past, redo: future } = this.steps;
    const last = past.at(-1);
    const continues =
      last?.gesture !== undefined &&
      last.gesture === change.gesture &&
      last.undoneAt === undefined &&
      future.length === 0 &&
      (typeof last.gesture === "symbol" || Date.now() - last.doneAt < REPEAT_MS);
    const { undo } = continues ? past.pop()! : change;
    if (past.push({ ...change, undo, doneAt: Date.now() }) > MOST_STEPS) past.shift();
    future.length = 0;
  }

  clear(): void {
    this.steps.undo.length = this.steps.redo.length = 0;
  }

  next(direction: Direction): Step | undefined {
    const from = this.steps[direction];
    const change = from.findLast(({ allows }) => allows?.(direction) ?? true);
    if (!change) return undefined;
    const run = async (): Promise<void> => {
      await change[direction]();
      if (!from.includes(change)) return;
      from.splice(from.indexOf(change), 1);
      change.undoneAt = Date.now();
      this.steps[direction === "undo" ? "redo" : "undo"].push(change);
    };
    return {
      title: change.title,
      at: direction === "undo" ? change.doneAt : change.undoneAt!,
      run,
    };
  }
}

/** Of the items in the sidebar, which is always in view. */
export const projectTimeline = new Timeline();

/** An item's stored versions, so it lasts across restarts. It stops where `isEdit` says no. */
export function useVersionHistory(
  item: () => Item,
  select: (version: number) => Promise<unknown>,
  isEdit: (version: VersionInfo) => boolean = () => true,
): Required<History> {
  const read = (): Promise<VersionInfo[]> => call("items.versions", { item: item().id });
  const { value: versions } = useLatest(() => item().version, read);
  const undoneAt = new Map<number, number>();

  function next(direction: Direction): Step | undefined {
    const isUndo = direction === "undo";
    const made = versions.value?.find(
      ({ id, parent }) => (isUndo ? id : parent) === item().version,
    );
    if (!made?.parent || !isEdit(made)) return undefined;
    const { id, parent, note, createdAt } = made;
    function run(): Promise<unknown> {
      undoneAt.set(id, Date.now());
      return select(isUndo ? parent : id);
    }
    return { title: note, at: isUndo ? createdAt : (undoneAt.get(id) ?? createdAt), run };
  }

  return { next, settled: async () => (versions.value = await read()) };
}

/** Saves an item as it is now, and keeps that version. The work goes on even if that fails. */
export async function keepVersion(item: number, use: KeepingUse): Promise<void> {
  await flushEdits();
  if (!saveFailure.value) await call("items.keepVersion", { item, use }).catch(reportError);
}

const offers = new Set<Toast>();

/** Says what was deleted, with a button that puts just that back and leaves later work alone. */
export function offerUndo(text: string, putBack: () => unknown): Toast {
  showToast(text, { title: "Undo", run: putBack });
  const toast = toasts.at(-1)!;
  offers.add(toast);
  return toast;
}

/** After Undo or Redo, what they offer may be back already. */
export function withdrawOffers(): void {
  offers.forEach(dismissToast);
  offers.clear();
}
