<script setup lang="ts">
import { type FlowProps, Handle, Position, useVueFlow, VueFlow } from "@vue-flow/core";
import "@vue-flow/core/dist/style.css";
import { computed, type CSSProperties, shallowRef, useTemplateRef, watch } from "vue";
import { clamp } from "../../core/base";
import { ARROWS, type Point } from "./drawing";

const GRID = 10;
const MARGIN = 20;
/** Selection and keys are handled here: the library would listen to the whole window for them. */
const OPTIONS: FlowProps = {
  deleteKeyCode: null,
  selectionKeyCode: null,
  multiSelectionKeyCode: null,
  panActivationKeyCode: null,
  zoomActivationKeyCode: null,
  disableKeyboardA11y: true,
  elementsSelectable: false,
  nodesFocusable: false,
  connectOnClick: false,
  connectionRadius: 0,
  zoomOnScroll: false,
  zoomOnPinch: false,
  zoomOnDoubleClick: false,
  minZoom: 0.01,
  maxZoom: 1,
  snapGrid: [GRID, GRID],
};

// Nodes and links. A link is drawn by dragging from a node's dot, or by pressing the dot and then
// a node. The selection is a node's name or a link's index.
const props = defineProps<{
  label: string;
  /** A node's place is its top left corner. No link can leave an end. */
  nodes: readonly (Point & { name: string; label?: string; isEnd?: boolean })[];
  links: readonly { from: string; to: string; label: string; style?: CSSProperties }[];
  size: { width: number; height: number };
  /** The SVG path of a link between nodes at these places. */
  route: (from: Point, to: Point, link: number) => string;
  /** Why these two cannot be linked, if they cannot. */
  refuse?: (from: string, to: string) => string | undefined;
  /** Shrinks to show every node. Otherwise the canvas scrolls, and nodes keep to its grid. */
  fit?: boolean;
  /** Nodes can be moved and selected, but nothing added or removed. */
  locked?: boolean;
  /** Nothing can be changed. The canvas is one stop for Tab, and the arrow keys go from node to node. */
  fixed?: boolean;
  isLinkFaded?: (link: number) => boolean;
}>();
const selected = defineModel<string | number | undefined>({ required: true });
const emit = defineEmits<{
  move: [name: string, to: Point];
  link: [from: string, to: string];
  remove: [chosen: string | number];
}>();

const { setNodes, setEdges, dimensions, viewport, fitBounds, panBy } = useVueFlow();
const canvas = useTemplateRef("canvas");
const linkingFrom = shallowRef<string>();
const hovered = shallowRef<string>();
const refused = shallowRef<string>();
const refusalOf = (name: string | undefined): string | undefined =>
  linkingFrom.value === undefined || name === undefined
    ? undefined
    : props.refuse?.(linkingFrom.value, name);
const objection = computed(() => refused.value ?? refusalOf(hovered.value));
const indexOf = (name: unknown): number => props.nodes.findIndex((node) => node.name === name);

/** Around all nodes, with room for captions. A canvas that scrolls starts at 0. */
const bounds = computed(() => {
  const margin = props.fit ? 2 * MARGIN : MARGIN;
  const span = (axis: keyof Point, side: "width" | "height"): number[] => {
    const places = props.nodes.map((node) => node[axis]);
    const end = Math.max(...places) + props.size[side] + margin;
    const start = Math.min(...places) - margin;
    return props.fit
      ? [start, end - start]
      : [0, Math.max(end, dimensions.value[side] || Infinity)];
  };
  const [[x, width], [y, height]] = [span("x", "width"), span("y", "height")];
  return { x, y, width, height };
});

// Ids are indices, because the library puts them into selectors as they are.
watch(
  () => [props.nodes, props.links],
  () => {
    setNodes(
      props.nodes.map((data, at) => ({ id: `${at}`, position: { x: data.x, y: data.y }, data })),
    );
    setEdges(
      props.links.map((data, at) => ({
        id: `${at}`,
        source: `${indexOf(data.from)}`,
        target: `${indexOf(data.to)}`,
        data,
        focusable: false,
        domAttributes: { role: "none", "aria-label": undefined, "aria-roledescription": undefined },
      })),
    );
  },
  { immediate: true },
);
watch([selected, () => props.locked], () => (refused.value = undefined));
// A new node may lie past the edge, and the view may narrow when a node is selected.
watch(
  [bounds, selected, dimensions],
  () => (props.fit ? fitBounds(bounds.value, { padding: 0 }) : reveal(selected.value)),
  { flush: "post" },
);

/** Scrolls to the node if there is one, and back from beyond the edge if the view has widened. */
function reveal(name: unknown): void {
  if (props.fit || !dimensions.value.width) return;
  const node = props.nodes.find((each) => each.name === name);
  const shift = (axis: keyof Point, side: "width" | "height"): number => {
    const [now, room] = [viewport.value[axis], dimensions.value[side]];
    const wanted = node
      ? clamp(now, MARGIN - node[axis], room - MARGIN - node[axis] - props.size[side])
      : now;
    return clamp(wanted, room - bounds.value[side], 0) - now;
  };
  panBy({ x: shift("x", "width"), y: shift("y", "height") });
}

function move(name: string, { x, y }: Point): void {
  const least = props.fit ? -Infinity : 0;
  emit("move", name, { x: Math.max(least, Math.round(x)), y: Math.max(least, Math.round(y)) });
  selected.value = name;
}

/** The node of a fixed canvas that Tab stops at. */
const focused = shallowRef<string>();
const tabStop = computed(() => props.nodes[Math.max(0, indexOf(focused.value))]?.name);

/** Goes to the nearest node that lies that way. Across, a linked one comes first. */
function stepFocus(name: string, step: Point): void {
  const from = props.nodes[indexOf(name)];
  const ahead = ({ x, y }: Point): number => (x - from.x) * step.x + (y - from.y) * step.y;
  const aside = ({ x, y }: Point): number =>
    Math.abs((x - from.x) * step.y + (y - from.y) * step.x);
  const ends = props.links.flatMap(({ from, to }) =>
    from === name ? to : to === name ? from : [],
  );
  const beyond = props.nodes.filter((node) => ahead(node) > 0);
  const near = beyond.filter((node) => (step.x ? ends.includes(node.name) : aside(node) === 0));
  const [next] = (near.length > 0 ? near : beyond).toSorted(
    (a, b) => ahead(a) + aside(a) - ahead(b) - aside(b),
  );
  if (!next) return;
  reveal(next.name);
  const selector = `[data-node="${CSS.escape(next.name)}"]`;
  canvas.value?.querySelector<HTMLElement>(selector)?.focus({ preventScroll: true });
}

/** The focus alone selects nothing, or tabbing to the settings would change what they show. */
function onKey(event: KeyboardEvent, part: string | number, place?: Point): void {
  const step = ARROWS.get(event.key);
  if (step && props.fixed) stepFocus(`${part}`, step);
  else if (step && place)
    move(`${part}`, { x: place.x + GRID * step.x, y: place.y + GRID * step.y });
  else if (event.key === "Enter" || event.key === " ") choose(part);
  else if (["Delete", "Backspace"].includes(event.key) && !props.locked && !props.fixed) {
    canvas.value?.focus(); // So that the keyboard does not lose its place.
    emit("remove", part);
  } else return;
  event.preventDefault();
}

function endLink(to: string | undefined): void {
  const from = linkingFrom.value;
  refused.value = refusalOf(to);
  linkingFrom.value = undefined;
  if (from !== undefined && to !== undefined && !refused.value) emit("link", from, to);
}

function choose(part: string | number | undefined): void {
  if (linkingFrom.value === undefined) selected.value = part;
  else endLink(typeof part === "string" ? part : undefined);
}
</script>

<template>
  <div
    ref="canvas"
    class="canvas"
    role="group"
    tabindex="-1"
    :aria-label="label"
    :style="{ backgroundPosition: fit ? undefined : `${viewport.x + 10}px ${viewport.y + 10}px` }"
    @keydown.esc="choose(undefined)"
    @pointerdown.capture="refused = undefined"
  >
    <VueFlow
      v-bind="OPTIONS"
      :nodes-draggable="!fixed"
      :snap-to-grid="!fit && !fixed"
      :pan-on-drag="!fit"
      :pan-on-scroll="!fit"
      :auto-pan-on-connect="!fit"
      :auto-pan-on-node-drag="!fit"
      :translate-extent="
        fit
          ? undefined
          : [
              [0, 0],
              [bounds.width, bounds.height],
            ]
      "
      :connection-line-style="{ stroke: objection ? 'var(--bad)' : 'var(--accent-text)' }"
      @pane-click="choose(undefined)"
      @node-drag-stop="({ node }) => move(node.data.name, node.position)"
      @connect-start="({ nodeId }) => (linkingFrom = nodes[Number(nodeId)].name)"
      @connect-end="endLink(hovered)"
    >
      <template #node-default="{ data: node }">
        <button
          type="button"
          class="node"
          :class="{ barred: linkingFrom !== node.name && refusalOf(node.name) }"
          :style="{ width: `${size.width}px`, height: `${size.height}px` }"
          :data-node="node.name"
          :aria-label="node.label"
          :aria-pressed="fixed ? undefined : selected === node.name"
          :tabindex="fixed && node.name !== tabStop ? -1 : undefined"
          @focus="focused = node.name"
          @mouseenter="hovered = node.name"
          @mouseleave="hovered = undefined"
          @keyup="reveal(node.name)"
          @click="choose(node.name)"
          @keydown="onKey($event, node.name, node)"
        >
          <slot :node="node.name" />
        </button>
        <Handle
          v-show="!node.isEnd && !locked && !fixed"
          type="source"
          :position="Position.Right"
          role="button"
          tabindex="0"
          :aria-label="`Link from ${node.name}`"
          title="Drag to another node to link them"
          @click="linkingFrom = node.name"
          @keydown.enter.space.prevent="linkingFrom = node.name"
        />
      </template>
      <template #edge-default="{ id, data: link, sourceNode: from, targetNode: to }">
        <g
          class="link"
          :class="{ faded: isLinkFaded?.(+id) }"
          :role="fixed ? 'img' : 'button'"
          :tabindex="fixed ? undefined : 0"
          :aria-label="link.label"
          :aria-pressed="fixed ? undefined : selected === +id"
          @click="choose(+id)"
          @keydown="onKey($event, +id)"
        >
          <title v-if="fixed">{{ link.label }}</title>
          <path class="reach" :d="route(from.position, to.position, +id)" />
          <path class="line" :d="route(from.position, to.position, +id)" :style="link.style" />
          <slot name="link" :link="+id" :from="from.position" :to="to.position" />
        </g>
      </template>
    </VueFlow>
    <p role="status" class="message badge" :class="objection ? 'bad' : 'accent'">
      {{
        objection ?? (linkingFrom && `Choose the node that ${linkingFrom} leads to. Esc cancels.`)
      }}
    </p>
  </div>
</template>

<style scoped>
.canvas {
  position: relative;
  flex: 1;
  min-width: 0;
  min-height: 0;
  outline: none;
  background:
    radial-gradient(var(--border) 1px, transparent 1.5px) 10px 10px / 20px 20px,
    var(--surface);
}
.vue-flow {
  position: absolute;
}
.node {
  display: block;
  border-radius: 8px;
  cursor: inherit;
}
.faded {
  opacity: 0.2;
}
.barred {
  opacity: 0.45;
}
.vue-flow__handle {
  width: 24px;
  height: 24px;
  border-radius: 50%;
  background: radial-gradient(var(--raised) 3px, var(--series-8) 3.5px 5px, transparent 5.5px);
}
.vue-flow__handle:is(:hover, :focus-visible) {
  background: radial-gradient(var(--accent) 6px, transparent 6.5px);
}
.link {
  outline: none;
  fill: none;
  stroke-width: 1.5;
  stroke-linejoin: round;
  pointer-events: visibleStroke;
}
.line {
  stroke: var(--link, var(--series-8));
}
.link:is([aria-pressed="true"], :focus-visible) .line {
  stroke: var(--accent-text);
}
.reach {
  stroke-width: 12;
}
.link:is(:hover, :focus-visible) .reach {
  stroke: var(--selected);
}
.message {
  position: absolute;
  bottom: 12px;
  left: 16px;
  padding: 4px 10px;
  font-size: var(--text-small);
}
.message:empty {
  padding: 0;
}
</style>
