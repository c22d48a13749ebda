<script setup lang="ts">
import { computed, shallowRef, useTemplateRef, watch } from "vue";
import { ARROWS, type Point } from "./drawing";

interface CanvasNode extends Point {
  name: string;
  /** No link can leave it. */
  isEnd?: boolean;
}

interface CanvasLink {
  from: string;
  to: string;
  label?: string;
  dashed?: boolean;
}

const [WIDTH, HEIGHT, GRID, MARGIN] = [136, 52, 10, 20];

// Boxes and arrows. A link is drawn by dragging from a node's dot, or by pressing the dot and then
// a node. The selection is a node's name or a link's index.
const props = defineProps<{
  label: string;
  nodes: readonly CanvasNode[];
  links: readonly CanvasLink[];
  /** Why these two cannot be linked, if they cannot. */
  refuse: (from: string, to: string) => string | undefined;
  /** Nodes can be moved and selected, but nothing added or removed. */
  locked?: boolean;
}>();
const selected = defineModel<string | number | undefined>({ required: true });
const emit = defineEmits<{
  move: [name: string, to: Point];
  link: [from: string, to: string];
  remove: [chosen: string | number];
}>();

const sheet = useTemplateRef("sheet");
const linking = shallowRef<{ from: CanvasNode; end?: Point; over?: string }>();
const refused = shallowRef<string>();
let grip: Point | undefined;

const extent = computed(() => ({
  width: `${Math.max(0, ...props.nodes.map(({ x }) => x)) + WIDTH + MARGIN}px`,
  height: `${Math.max(0, ...props.nodes.map(({ y }) => y)) + HEIGHT + MARGIN}px`,
}));
const outOf = ({ x, y }: Point): Point => ({ x: x + WIDTH, y: y + HEIGHT / 2 });
const placed = ({ x, y }: Point): Record<string, string> => ({ left: `${x}px`, top: `${y}px` });

function curve(start: Point, end: Point): string {
  const reach = Math.max(30, Math.min(120, Math.abs(end.x - start.x) / 2));
  return `M${start.x},${start.y} C${start.x + reach},${start.y} ${end.x - reach},${end.y} ${end.x},${end.y} m-6,-4 l6,4 l-6,4`;
}

const arrows = computed(() =>
  props.links.flatMap((link, index) => {
    const [from, to] = [link.from, link.to].map((end) =>
      props.nodes.find(({ name }) => name === end),
    );
    if (!from || !to) return [];
    const [start, end] = [outOf(from), { x: to.x - 1, y: to.y + HEIGHT / 2 }];
    const middle = { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 };
    return [{ ...link, index, path: curve(start, end), middle }];
  }),
);
const refusalOf = (name: string | undefined): string | undefined =>
  linking.value && name !== undefined ? props.refuse(linking.value.from.name, name) : undefined;
const objection = computed(() => {
  const { from, over } = linking.value ?? {};
  return refused.value ?? (over === from?.name ? undefined : refusalOf(over));
});

watch([selected, () => props.locked], () => (refused.value = undefined));
// A new node may lie past the edge, and the view may narrow when a node is selected.
watch(
  selected,
  () => {
    const box = sheet.value?.querySelector(".box[aria-pressed=true]");
    box?.scrollIntoView({ block: "nearest", inline: "nearest" });
  },
  { flush: "post" },
);

function pointOf({ clientX, clientY }: PointerEvent): Point {
  const { left, top } = sheet.value!.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

function moveTo(name: string, x: number, y: number): void {
  const snap = (value: number): number => Math.max(0, Math.round(value / GRID) * GRID);
  emit("move", name, { x: snap(x), y: snap(y) });
}

function grab(event: PointerEvent, node: CanvasNode): void {
  if (linking.value || event.button !== 0) return;
  const { x, y } = pointOf(event);
  grip = { x: x - node.x, y: y - node.y };
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
}

function drag(event: PointerEvent, { name }: CanvasNode): void {
  const { x, y } = pointOf(event);
  if (grip) moveTo(name, x - grip.x, y - grip.y);
}

function nudge(event: KeyboardEvent, { name, x, y }: CanvasNode): void {
  const step = ARROWS.get(event.key);
  if (!step) return;
  event.preventDefault();
  moveTo(name, x + GRID * step.x, y + GRID * step.y);
}

function beginLink(from: CanvasNode): void {
  [linking.value, refused.value] = [{ from }, undefined];
}

function stretch(event: PointerEvent): void {
  if (!linking.value) return;
  const end = pointOf(event);
  const covers = ({ x, y }: Point): boolean =>
    end.x >= x - GRID && end.x <= x + WIDTH + GRID && end.y >= y && end.y <= y + HEIGHT;
  linking.value = { ...linking.value, end, over: props.nodes.findLast(covers)?.name };
}

function endLink(to: string | undefined): void {
  const from = linking.value?.from.name;
  refused.value = refusalOf(to);
  linking.value = undefined;
  if (from !== undefined && to !== undefined && !refused.value) emit("link", from, to);
}

/** A release on the dot itself was a click, and the link waits for its other end. */
function release(): void {
  const { from, end, over } = linking.value ?? {};
  if (end && over !== from?.name) endLink(over);
}

/** The focus stays on the canvas, so that the keyboard does not lose its place. */
function remove(chosen: string | number): void {
  if (props.locked) return;
  sheet.value?.focus({ preventScroll: true });
  emit("remove", chosen);
}

function choose(chosen: string | number | undefined): void {
  if (linking.value) return endLink(typeof chosen === "string" ? chosen : undefined);
  selected.value = chosen;
}
</script>

<template>
  <div class="canvas" role="group" :aria-label="label" @keydown.esc="choose(undefined)">
    <div class="scroll">
      <div
        ref="sheet"
        class="sheet dotted"
        tabindex="-1"
        :style="extent"
        @pointerdown.capture="refused = undefined"
        @pointerdown.self="choose(undefined)"
        @pointermove="stretch"
        @pointerup="release"
      >
        <svg aria-hidden="true">
          <path
            v-for="{ index, path, dashed } in arrows"
            :key="index"
            :d="path"
            :class="{ dashed, chosen: selected === index }"
          />
          <path
            v-if="linking?.end"
            :d="curve(outOf(linking.from), linking.end)"
            :class="objection ? 'bad' : 'chosen'"
          />
        </svg>
        <div
          v-for="node in nodes"
          :key="node.name"
          class="node"
          :class="{ barred: linking && linking.from.name !== node.name && refusalOf(node.name) }"
          :style="{ ...placed(node), width: `${WIDTH}px`, height: `${HEIGHT}px` }"
        >
          <button
            type="button"
            class="box"
            :data-node="node.name"
            :aria-pressed="selected === node.name"
            @pointerdown="grab($event, node)"
            @pointermove="drag($event, node)"
            @lostpointercapture="grip = undefined"
            @click="choose(node.name)"
            @keydown="nudge($event, node)"
            @keydown.delete="remove(node.name)"
          >
            <slot :node="node.name" />
          </button>
          <button
            v-if="!node.isEnd && !locked"
            type="button"
            class="dot"
            :aria-label="`Link from ${node.name}`"
            title="Drag to another node to link them"
            @pointerdown="beginLink(node)"
            @click="beginLink(node)"
          />
        </div>
        <button
          v-for="{ index, from, to, middle, label: text } in arrows"
          :key="index"
          type="button"
          class="tag number"
          :style="placed(middle)"
          :aria-label="`Link ${from} to ${to}${text ? `: ${text}` : ''}`"
          :aria-pressed="selected === index"
          @click="choose(index)"
          @keydown.delete="remove(index)"
        >
          {{ text }}
        </button>
      </div>
    </div>
    <p role="status" class="message badge" :class="objection ? 'bad' : 'accent'">
      {{
        objection ?? (linking && `Choose the node that ${linking.from.name} leads to. Esc cancels.`)
      }}
    </p>
  </div>
</template>

<style scoped src="./styles/dotted.css"></style>
<style scoped src="./styles/nodeCanvas.css"></style>
