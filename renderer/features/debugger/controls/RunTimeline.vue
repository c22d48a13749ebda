<script setup lang="ts">
import { computed, ref, watch } from "vue";
import { countOf, formatNumber } from "../../../../core/base";
import type { Moment, Recorded } from "../../../../main/ipc/calls/debug";
import { useDebugger } from "../session/context";

const props = defineProps<{ recorded: Recorded; moment: Moment }>();
const debug = useDebugger();

const MOST_ROW_MARKS = 60;

const last = computed(() => props.recorded.overview.lastStep);
const position = computed(() => props.moment.position);
/** Where the thumb is being dragged, which the cursor follows as fast as it can. */
const dragged = ref<number>();
const share = computed(() => (dragged.value ?? position.value.step) / Math.max(1, last.value));

const bars = computed(() => {
  const { timeline } = props.recorded;
  const tallest = Math.max(1, ...timeline.map(({ firings, changes }) => firings + changes));
  const marksRows =
    props.recorded.overview.rows > 1 &&
    timeline.filter(({ cycle }) => cycle).length <= MOST_ROW_MARKS;
  return timeline.map(({ from, to, firings, changes, cycle }) => ({
    x: `${(50 * (from + to)) / Math.max(1, last.value)}%`,
    firings: (16 * firings) / tallest,
    changes: ((firings > 0 ? 16 : 9) * changes) / tallest,
    startsRow: cycle && marksRows,
  }));
});

let isFollowing = false;
watch(dragged, async () => {
  if (isFollowing) return;
  isFollowing = true;
  for (let reached; dragged.value !== reached && dragged.value !== undefined;) {
    reached = dragged.value;
    await debug.jump(reached);
  }
  isFollowing = false;
  dragged.value = undefined;
});

/** Step numbers have gaps, so an arrow key takes a step instead of adding 1. */
function nudge(event: KeyboardEvent): void {
  if (!event.key.startsWith("Arrow")) return;
  event.preventDefault();
  const direction = /Right|Up/.test(event.key) ? "forwards" : "backwards";
  void debug.go({ to: "next", move: "into", direction });
}
</script>

<template>
  <div class="timeline">
    <p class="row">
      <span class="row grow" role="status" aria-label="Current step">
        <span v-if="position.stopped === 'breakpoint'" class="badge bad">Breakpoint</span>
        <span class="truncate medium" :title="position.text">{{ position.text }}</span>
      </span>
      <span class="hint number"
        >Step {{ formatNumber(position.step) }} of {{ formatNumber(last) }} ·
        {{ countOf(recorded.overview.firings, "firing")
        }}<template v-if="recorded.overview.firstRow">
          from row {{ formatNumber(recorded.overview.firstRow) }}</template
        ></span
      >
    </p>
    <div
      class="track"
      title="Drag to travel in time. Strong marks are firings, and faint ones are changes."
    >
      <svg height="20" aria-hidden="true">
        <line class="axis" x2="100%" y1="19" y2="19" />
        <line class="axis past" :x2="`${100 * share}%`" y1="19" y2="19" />
        <g v-for="({ x, firings, changes, startsRow }, at) in bars" :key="at">
          <line v-if="startsRow" class="boundary" :x1="x" :x2="x" y2="18" />
          <line class="changes" :x1="x" :x2="x" :y1="17 - firings" :y2="17 - firings - changes" />
          <line class="firings" :x1="x" :x2="x" y1="17" :y2="17 - firings" />
        </g>
      </svg>
      <input
        type="range"
        min="0"
        :max="last"
        :value="dragged ?? position.step"
        aria-label="Timeline"
        :aria-valuetext="`Step ${position.step}: ${position.text}`"
        @input="dragged = ($event.target as HTMLInputElement).valueAsNumber"
        @keydown="nudge"
      />
    </div>
  </div>
</template>

<style scoped>
.timeline {
  flex: none;
  padding: 6px 16px 8px;
  border-bottom: 1px solid var(--border);
}
.track {
  position: relative;
  height: 24px;
  margin-top: 2px;
}
svg {
  width: calc(100% - 8px);
  margin: 2px 4px;
  overflow: visible;
  stroke-width: 2;
}
.axis {
  stroke: var(--border);
}
.past,
.firings {
  stroke: var(--series-1);
}
.changes {
  stroke: var(--border-strong);
}
.boundary {
  stroke: var(--text-muted);
  stroke-dasharray: 2;
  stroke-width: 1;
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  margin: 0;
  border-radius: 4px;
  outline-offset: 1px;
  background: none;
  cursor: ew-resize;
  appearance: none;
}
input::-webkit-slider-thumb {
  width: 8px;
  height: 26px;
  border: 1.5px solid var(--background);
  border-radius: 4px;
  background: var(--text);
  appearance: none;
}
</style>
