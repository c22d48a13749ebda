<script setup lang="ts">
import { computed, ref } from "vue";
import { countOf } from "../../../../core/base/words";

const MOST_SHOWN = 200;
const FILTER_FROM = 12;

const props = defineProps<{
  label: string;
  names: string[];
  checked: string[];
  /** A remark beside some of the names. */
  notes?: Map<string, string>;
}>();
const emit = defineEmits<{ change: [names: string[], checked: boolean] }>();

const filter = ref("");
const matching = computed(() =>
  props.names.filter((name) => name.toLowerCase().includes(filter.value.toLowerCase())),
);
const isChecked = computed(() => new Set(props.checked));
</script>

<template>
  <div class="stack snug" role="group" :aria-label="label">
    <div class="row">
      <span class="fine medium grow"
        >{{ label }}
        <span class="hint number">{{ checked.length }} of {{ names.length }}</span></span
      >
      <button type="button" class="link fine medium" @click="emit('change', matching, true)">
        All
      </button>
      <button type="button" class="link fine medium" @click="emit('change', matching, false)">
        None
      </button>
    </div>
    <input
      v-if="names.length >= FILTER_FROM"
      v-model="filter"
      type="search"
      placeholder="Filter"
      :aria-label="`Filter: ${label}`"
      @keydown.enter.prevent
    />
    <div class="list">
      <label
        v-for="name in matching.slice(0, MOST_SHOWN)"
        :key="name"
        class="row"
        :title="notes?.get(name) ?? name"
      >
        <input
          type="checkbox"
          :checked="isChecked.has(name)"
          @change="emit('change', [name], ($event.target as HTMLInputElement).checked)"
        />
        <span class="truncate">{{ name }}</span>
        <span v-if="notes?.has(name)" class="hint truncate grow">{{ notes.get(name) }}</span>
      </label>
      <p v-if="matching.length > MOST_SHOWN" class="hint">
        Filter to reach the other {{ countOf(matching.length - MOST_SHOWN, "column") }}.
      </p>
    </div>
  </div>
</template>

<style scoped>
.link {
  min-width: 24px;
  min-height: 24px;
}
.list {
  max-height: max(184px, 100vh - 620px);
  padding: 4px 8px;
  overflow: auto;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
}
label {
  height: 25px;
}
</style>
