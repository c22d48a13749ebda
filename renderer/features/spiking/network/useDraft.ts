import {
  computed,
  inject,
  type InjectionKey,
  provide,
  reactive,
  type Ref,
  shallowReactive,
  shallowRef,
  watch,
} from "vue";
import type { NetworkBody } from "../../../../core/spiking/itemSchema";
import { type Network, parseNetwork, printNetwork } from "../../../../core/spiking/networkSchema";
import { messageOf } from "../../../ui/toasts";
import type { Point } from "../../../ui/drawing";

const MOST_UNDONE = 200;

/** A node by its name, or a synapse by its position. */
export type Selection = string | number | undefined;

/** The network that is being edited. Its text is the truth; the canvas rewrites it. */
export interface Draft {
  /** Undefined while the text has a fault. */
  readonly network: Network | undefined;
  readonly fault: string | undefined;
  /** Why the last edit was not made. */
  readonly refusal: string | undefined;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  selection: Selection;
  /** Applies `change` to copies, and keeps them if they are valid. Edits of one `gesture` undo as one. */
  edit(change: (network: Network, places: Map<string, Point>) => void, gesture?: symbol): void;
  undo(): void;
  redo(): void;
}

const DRAFT: InjectionKey<Draft> = Symbol("draft");

export const useDraft = (): Draft => inject(DRAFT)!;

export const placesOf = ({ places }: NetworkBody): Map<string, Point> =>
  new Map(places.map(([name, x, y]) => [name, { x, y }]));

export function provideDraft(body: Ref<NetworkBody>): Draft {
  const [past, future] = [shallowReactive<NetworkBody[]>([]), shallowReactive<NetworkBody[]>([])];
  const selection = shallowRef<Selection>();
  const refusal = shallowRef<string>();
  const text = computed(() => body.value.text);
  let lastGesture: symbol | undefined;
  let editedText = text.value;

  const parsed = computed((): { network?: Network; fault?: string } => {
    try {
      return { network: parseNetwork(text.value) };
    } catch (thrown) {
      return { fault: messageOf(thrown) };
    }
  });

  const edit: Draft["edit"] = (change, gesture) => {
    try {
      const network = parseNetwork(text.value);
      const places = placesOf(body.value);
      change(network, places);
      const printed = printNetwork(network);
      parseNetwork(printed);
      if (!gesture || gesture !== lastGesture) past.push(body.value);
      if (past.length > MOST_UNDONE) past.shift();
      lastGesture = gesture;
      editedText = printed;
      future.length = 0;
      refusal.value = undefined;
      body.value = {
        ...body.value,
        text: printed,
        places: [...places].map(([name, { x, y }]) => [name, x, y]),
      };
    } catch (thrown) {
      refusal.value = messageOf(thrown);
    }
  };

  function travel(from: NetworkBody[], to: NetworkBody[]): void {
    const restored = from.pop();
    if (!restored) return;
    to.push(body.value);
    lastGesture = undefined;
    editedText = restored.text;
    refusal.value = undefined;
    body.value = { ...restored, until: body.value.until };
  }

  watch(selection, () => (refusal.value = undefined));
  // Undoing an older edit would throw away what was typed since.
  watch(text, (typed) => {
    if (typed !== editedText) past.length = future.length = 0;
  });

  const draft = reactive({
    network: computed(() => parsed.value.network),
    fault: computed(() => parsed.value.fault),
    canUndo: computed(() => past.length > 0),
    canRedo: computed(() => future.length > 0),
    refusal,
    selection,
    edit,
    undo: () => travel(past, future),
    redo: () => travel(future, past),
  });
  provide(DRAFT, draft);
  return draft;
}
