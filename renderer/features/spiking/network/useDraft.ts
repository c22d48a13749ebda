import { computed, inject, type InjectionKey, provide, reactive, shallowRef, watch } from "vue";
import type { Network, NetworkBody } from "../../../../core/spiking";
import { parseNetwork, printNetwork } from "../../../../core/spiking";
import type { Change } from "../../../project/history";
import { messageOf } from "../../../ui/toasts";
import type { Point } from "../../../ui/drawing";

/** A node by its name, or a synapse by its position. */
export type Selection = string | number | undefined;

/** The network that is being edited. Its text is the truth; the canvas rewrites it. */
export interface Draft {
  /** Undefined while the text has a fault. */
  readonly network: Network | undefined;
  readonly fault: string | undefined;
  /** Why the last edit was not made. */
  readonly refusal: string | undefined;
  selection: Selection;
  /** Applies `change` to copies, and keeps them if they are valid. Undo calls it `title`. */
  edit(
    title: string,
    change: (network: Network, places: Map<string, Point>) => void,
    gesture?: Change["gesture"],
  ): void;
}

const DRAFT: InjectionKey<Draft> = Symbol("draft");

export const useDraft = (): Draft => inject(DRAFT)!;

export const placesOf = ({ places }: NetworkBody): Map<string, Point> =>
  new Map(places.map(([name, x, y]) => [name, { x, y }]));

export function provideDraft(
  body: () => NetworkBody,
  save: (body: NetworkBody, title: string, gesture?: Change["gesture"]) => void,
): Draft {
  const selection = shallowRef<Selection>();
  const refusal = shallowRef<string>();
  const text = computed(() => body().text);

  const parsed = computed((): { network?: Network; fault?: string } => {
    try {
      return { network: parseNetwork(text.value) };
    } catch (thrown) {
      return { fault: messageOf(thrown) };
    }
  });

  const edit: Draft["edit"] = (title, change, gesture) => {
    try {
      const network = parseNetwork(text.value);
      const places = placesOf(body());
      change(network, places);
      const printed = printNetwork(network);
      parseNetwork(printed);
      refusal.value = undefined;
      const placed: NetworkBody["places"] = [...places].map(([name, { x, y }]) => [name, x, y]);
      save({ ...body(), text: printed, places: placed }, title, gesture);
    } catch (thrown) {
      refusal.value = messageOf(thrown);
    }
  };

  watch([selection, text], () => (refusal.value = undefined));

  const draft = reactive({
    network: computed(() => parsed.value.network),
    fault: computed(() => parsed.value.fault),
    refusal,
    selection,
    edit,
  });
  provide(DRAFT, draft);
  return draft;
}
