<script setup lang="ts">
import { ChevronDown, ChevronUp } from "@lucide/vue";
import { computed } from "vue";
import { formatNumber } from "../../../../core/base";
import type { DiagramColumn, NeuronPlace } from "../../../../core/learning";
import UiButton from "../../../ui/UiButton.vue";

const PITCH = 26;

const props = defineProps<{ columns: DiagramColumn[]; room: number }>();
defineEmits<{ move: [column: number, first: number] }>();
const chosen = defineModel<NeuronPlace | undefined>("chosen", { required: true });

const height = computed(() => PITCH * Math.max(...props.columns.map(({ units }) => units.length)));
const last = computed(() => props.columns.length - 1);
const xOf = (column: number): string => `${(100 * column) / last.value}%`;
const yOf = (column: number, unit: number): number =>
  height.value / 2 + PITCH * (unit - (props.columns[column].units.length - 1) / 2);
const largest = (values: number[]): number => Math.max(...values.map(Math.abs)) || 1;
const colorOf = (value: number): string => `var(--series-${value < 0 ? 2 : 1})`;

const isChosen = (column: number, unit: number): boolean =>
  chosen.value?.layer === column - 1 && chosen.value.neuron === props.columns[column].first + unit;

const lines = computed(() =>
  props.columns.flatMap(({ weights }, column) => {
    const most = largest(weights.flat());
    return weights.flatMap((incoming, to) =>
      incoming.map((weight, from) => {
        const strength = Math.abs(weight) / most;
        const isNear = isChosen(column, to) || isChosen(column - 1, from);
        const emphasis = !chosen.value ? 0.7 : isNear ? 1.6 : 0.15;
        const ends = {
          x1: xOf(column - 1),
          y1: yOf(column - 1, from),
          x2: xOf(column),
          y2: yOf(column, to),
        };
        return {
          ...ends,
          stroke: colorOf(weight),
          "stroke-width": 0.5 + 2 * strength,
          opacity: strength * emphasis,
        };
      }),
    );
  }),
);

function fillOf({ units }: DiagramColumn, value: number | null): string {
  const share = Math.abs(value ?? 0) / largest(units.map((unit) => unit.value ?? 0));
  return `color-mix(in srgb, ${colorOf(value ?? 0)} ${100 * share}%, var(--background))`;
}
</script>

<template>
  <div class="diagram" :style="{ minWidth: `${240 + 72 * last}px` }">
    <div class="heads">
      <div
        v-for="({ size, first, units }, column) in columns"
        :key="column"
        class="head"
        :style="{ left: xOf(column) }"
      >
        <h3>{{ column === 0 ? "Inputs" : column === last ? "Outputs" : "Hidden" }}</h3>
        <p class="hint number">
          {{ size > room ? `${first + 1}–${first + units.length} of ${size}` : size }}
        </p>
        <div v-if="size > room">
          <UiButton
            quiet
            small
            :icon="ChevronUp"
            :label="`Earlier units of column ${column + 1}`"
            :disabled="first === 0"
            @click="$emit('move', column, Math.max(0, first - room))"
          />
          <UiButton
            quiet
            small
            :icon="ChevronDown"
            :label="`Later units of column ${column + 1}`"
            :disabled="first + room >= size"
            @click="$emit('move', column, first + room)"
          />
        </div>
      </div>
    </div>
    <div class="plot" :style="{ height: `${height}px` }">
      <svg aria-hidden="true"><line v-for="(line, at) in lines" :key="at" v-bind="line" /></svg>
      <template v-for="(each, column) in columns" :key="column">
        <div
          v-for="({ name, value }, unit) in each.units"
          :key="unit"
          class="unit"
          :style="{ left: xOf(column), top: `${yOf(column, unit)}px` }"
          :title="`${name}: ${formatNumber(value, 3)}`"
        >
          <span
            v-if="column === 0"
            class="dot input"
            :style="{ background: fillOf(each, value) }"
          />
          <button
            v-else
            :aria-label="name"
            :aria-pressed="isChosen(column, unit)"
            @click="
              chosen = isChosen(column, unit)
                ? undefined
                : { layer: column - 1, neuron: each.first + unit }
            "
          >
            <span class="dot" :style="{ background: fillOf(each, value) }" />
          </button>
          <span
            v-if="column === 0 || column === last"
            class="name truncate"
            :class="column === 0 ? 'before' : 'after'"
            >{{ name }}</span
          >
        </div>
      </template>
    </div>
  </div>
</template>

<style scoped>
.diagram {
  padding: 0 96px 0 144px;
}
.heads,
.plot {
  position: relative;
}
.heads {
  height: 66px;
}
.head {
  position: absolute;
  text-align: center;
  white-space: nowrap;
  translate: -50%;
}
svg {
  width: 100%;
  height: 100%;
}
.unit {
  position: absolute;
  display: grid;
  place-items: center;
  translate: -50% -50%;
}
button {
  display: grid;
  padding: 4px;
  border-radius: 50%;
  cursor: pointer;
}
button:hover,
button[aria-pressed="true"] {
  box-shadow: inset 0 0 0 2px var(--accent-text);
}
.dot {
  width: 16px;
  height: 16px;
  border: 1px solid var(--text-muted);
  border-radius: 50%;
}
.input {
  width: 12px;
  height: 12px;
  border-radius: 3px;
}
.name {
  position: absolute;
  font-size: var(--text-small);
}
.before {
  right: 18px;
  max-width: 134px;
}
.after {
  left: 26px;
  max-width: 88px;
}
</style>
