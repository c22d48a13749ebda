// The one Undo: it takes back the latest change among those that the user can see.
import { nextTick, onScopeDispose, shallowReactive, shallowRef, watch } from "vue";
import {
  type Direction,
  type History,
  offerUndo,
  projectTimeline,
  type Step,
  Timeline,
  TYPING,
  withdrawOffers,
} from "../project/history";
import { openDialogs } from "../ui/dialogs";
import { shorten } from "../ui/drawing";
import { matchesKeys } from "../ui/keys";
import { dismissToast, reportError, showToast, type Toast } from "../ui/toasts";
import { useCommands } from "./commands";
import { FieldTyping } from "./fieldTyping";
import { useOwnTab } from "./tabs";

const WORDS = {
  undo: { verb: "Undo", done: "Undone", keys: ["Mod+Z"] },
  redo: { verb: "Redo", done: "Redone", keys: ["Mod+Shift+Z", "Mod+Y"] },
};
const DIRECTIONS = ["undo", "redo"] as const;

const sources = shallowReactive(new Set<() => History | undefined>());
const fields = shallowReactive(new Set<() => History | undefined>());
const typing = shallowRef<FieldTyping>();
let travelling: Promise<unknown> = Promise.resolve();

/** Puts a history under Undo while the component is mounted, its tab shows, and `isOpen`. */
export function useHistory<Kind extends History>(history: Kind, isOpen = () => true): Kind {
  const tab = useOwnTab();
  const source = (): History | undefined =>
    tab?.isActive.value !== false && isOpen() ? history : undefined;
  sources.add(source);
  onScopeDispose(() => sources.delete(source));
  return history;
}

/** Gives Undo to a field that is no plain one while it has the focus, in a dialog too. */
export function useFieldHistory(history: History, hasFocus: () => boolean): void {
  const source = (): History | undefined => (hasFocus() ? history : undefined);
  fields.add(source);
  onScopeDispose(() => fields.delete(source));
}

/** `offerUndo` for a part of a view. The offer ends when the view goes out of sight. */
export function useUndoOffer(): (text: string, putBack: () => unknown) => void {
  const tab = useOwnTab();
  const made: Toast[] = [];
  const withdraw = (): void => made.splice(0).forEach(dismissToast);
  watch(() => tab?.isActive.value, withdraw);
  onScopeDispose(withdraw);
  return (text, putBack) => void made.push(offerUndo(text, putBack));
}

/** Gives a function that deletes an entry of a list, such as a saved case, so that it can be undone. */
export function useRemoval<Entry>(list: () => Entry[]): (at: number, name: string) => void {
  const timeline = useHistory(new Timeline());
  const offer = useUndoOffer();
  return (at, name) => {
    const [entry] = list().splice(at, 1);
    const isGone = shallowRef(true);
    function undo(): void {
      list().splice(at, 0, entry);
      isGone.value = false;
    }
    function redo(): void {
      list().splice(list().indexOf(entry), 1);
      isGone.value = true;
    }
    const allows = (way: Direction): boolean =>
      way === "undo" ? isGone.value : list().includes(entry);
    offer(`Deleted ${name}`, undo);
    timeline.record({ title: `Delete ${name}`, undo, redo, allows });
  };
}

function histories(): History[] {
  if (openDialogs.length > 0) return [];
  return [projectTimeline, ...[...sources].flatMap((source) => source() ?? [])];
}

/** The focused field has Undo to itself, until what was typed has become a step of its view. */
function historiesInView(): History[] {
  const focused = [...fields].flatMap((source) => source() ?? []);
  if (focused.length > 0) return focused;
  const field = typing.value;
  const isLater = (history: History): boolean =>
    DIRECTIONS.some((way) => (history.next(way)?.at ?? 0) >= field!.state.typedAt);
  return field?.isIntact() && !histories().some(isLater) ? [field] : histories();
}

const isTyping = (): boolean => historiesInView().some((history) => history === typing.value);
export const leaveField = (): void => void (typing.value = undefined);

export function nextStep(direction: Direction): Step | undefined {
  const latest = (way: Direction): Step | undefined =>
    historiesInView()
      .flatMap((history) => history.next(way) ?? [])
      .sort((a, b) => a.at - b.at)
      .at(-1);
  const step = latest(direction);
  // A new change ends what could be redone, in whichever history.
  return step && step.at >= (latest("undo")?.at ?? 0) ? step : undefined;
}

/** Such as "Undo: Delete 3 rows". */
export function titleOfTravel(direction: Direction): string {
  const step = nextStep(direction);
  return WORDS[direction].verb + (step ? `: ${shorten(step.title, 60)}` : "");
}

/** Steps are taken one after another, however fast the keys come. */
export function travel(direction: Direction): Promise<unknown> {
  async function takeStep(): Promise<void> {
    await nextTick();
    await Promise.all(historiesInView().map((history) => history.settled?.()));
    const step = nextStep(direction);
    if (!step) return;
    await step.run();
    withdrawOffers();
    if (step.title !== TYPING) showToast(`${WORDS[direction].done}: ${step.title}`);
  }
  return (travelling = travelling.then(takeStep).catch(reportError));
}

/** The keys, the entries of the Edit menu, and the typing in plain fields. */
export function useUndoCommands(): void {
  useCommands(() =>
    DIRECTIONS.map((direction) => ({
      id: direction,
      title: titleOfTravel(direction),
      menu: "Edit",
      keys: WORDS[direction].keys[0],
      worksInDialogs: true,
      enabled: () => nextStep(direction) !== undefined,
      run: () => travel(direction),
    })),
  );

  // Taken even with nothing to undo: a change may be under way, and Chromium must never get them.
  function onKey(event: KeyboardEvent): void {
    const direction = DIRECTIONS.find((way) =>
      WORDS[way].keys.some((keys) => matchesKeys(keys, event)),
    );
    if (!direction) return;
    event.preventDefault();
    void travel(direction);
  }
  addEventListener("keydown", onKey, { capture: true });

  addEventListener("beforeinput", ({ target }) => {
    const isField = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
    if (isField && !target.matches("[data-own-undo]") && !isTyping())
      typing.value = new FieldTyping(target);
  });
  addEventListener("input", () => typing.value?.note(), { capture: true });
  for (const type of ["focusin", "focusout"]) addEventListener(type, leaveField);
  watch(() => openDialogs.length, leaveField);
}
