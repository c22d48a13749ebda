import { type Ref, ref } from "vue";
import type { FuzzyDefinition } from "../../../../core/rules/language/checked";
import {
  type Handle,
  moveHandle,
  shiftSet,
  snap,
  stepOf,
} from "../../../../core/rules/language/fuzzy/handles";
import { ARROWS } from "../../../ui/drawing";
import { clampTo } from "../plot/scale";

/** New numbers for one set of a variable. */
export interface Reshape {
  set: number;
  numbers: number[];
}

interface Reshaping {
  /** The shape under the pointer, until it is released. */
  draft: Ref<Reshape | undefined>;
  /** Without a handle, the whole set is dragged. */
  startDrag(event: PointerEvent, set: number, handle?: Handle): void;
  nudge(event: KeyboardEvent, set: number, handle: Handle): void;
}

/** Turns drags and arrow keys into new numbers. A drag commits once, so one Undo takes it back. */
export function useReshaping(
  definition: () => FuzzyDefinition,
  locate: (event: PointerEvent) => { x: number; y: number },
  commit: (reshape: Reshape) => void,
): Reshaping {
  const draft = ref<Reshape>();

  function startDrag(down: PointerEvent, index: number, handle?: Handle): void {
    if (down.button !== 0) return;
    const range = definition();
    const set = range.sets[index];
    const step = stepOf(range);
    const start = locate(down);
    const target = down.currentTarget as SVGElement;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };

    function follow(event: PointerEvent): void {
      const hasMoved = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > 2;
      if (!hasMoved && !draft.value) return;
      const { x, y } = locate(event);
      const numbers = handle
        ? moveHandle(set, handle, { x: clampTo(range, snap(x, step)), y }, range)
        : shiftSet(set, snap(clampTo(range, x) - start.x, step));
      draft.value = { set: index, numbers };
    }

    function finish(keep: boolean): void {
      listening.abort();
      if (keep && draft.value) commit(draft.value);
      draft.value = undefined;
    }

    target.setPointerCapture(down.pointerId);
    addEventListener("pointermove", follow, options);
    addEventListener("pointerup", () => finish(true), options);
    addEventListener("pointercancel", () => finish(false), options);
    addEventListener("keydown", ({ key }) => key === "Escape" && finish(false), options);
  }

  function nudge(event: KeyboardEvent, index: number, handle: Handle): void {
    const arrow = ARROWS.get(event.key);
    if (!arrow || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const range = definition();
    const set = range.sets[index];
    const [right, up] = [arrow.x, -arrow.y].map((sign) => sign * (event.shiftKey ? 10 : 1));
    // Up and Down act as on any slider, except where a point has a height of its own.
    const lifts = set.shape === "Segments" && !event.altKey;
    const distance = (lifts ? right : right + up) * stepOf(range);
    const reach = { low: Math.min(range.low, handle.x), high: Math.max(range.high, handle.x) };
    const x = clampTo(reach, handle.x + distance);
    const numbers = event.altKey
      ? shiftSet(set, x - handle.x)
      : moveHandle(set, handle, { x, y: handle.y + 0.01 * up }, range);
    commit({ set: index, numbers });
  }

  return { draft, startDrag, nudge };
}
