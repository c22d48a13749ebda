<script setup lang="ts">
import { computed } from "vue";
import type { Topic } from "../../../../main/ipc/debugSchema";
import { useDebugger } from "../session/context";

const debug = useDebugger();
const overview = computed(() => debug.recorded.value?.overview);

const variables = computed(() => {
  const { variables = [], hasSolutions } = overview.value ?? {};
  return hasSolutions ? [...new Set([...variables, "solutions"])] : variables;
});
const rules = computed(() => new Set(overview.value?.rules.map(({ name }) => name)));
const fact = computed(() =>
  debug.topic.value && "fact" in debug.topic.value ? debug.topic.value : undefined,
);

const chosen = computed({
  get: () => JSON.stringify(debug.topic.value ?? null),
  set: (key) => debug.ask((JSON.parse(key) as Topic | null) ?? undefined),
});
</script>

<template>
  <select v-model="chosen" class="debug-field" aria-label="Ask about">
    <option value="null">The current rule</option>
    <option v-if="fact" :value="chosen">
      {{ fact.field ? `The field ${fact.field}` : "A fact" }}
    </option>
    <optgroup v-if="variables.length > 0" label="Why this value?">
      <option v-for="variable in variables" :key="variable" :value="JSON.stringify({ variable })">
        {{ variable }}
      </option>
    </optgroup>
    <optgroup label="Why did it fire, or not?">
      <option v-for="rule in rules" :key="rule" :value="JSON.stringify({ rule })">
        {{ rule }}
      </option>
    </optgroup>
  </select>
</template>
