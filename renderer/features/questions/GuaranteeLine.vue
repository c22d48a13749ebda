<script setup lang="ts">
import { Shield, ShieldAlert, ShieldCheck } from "@lucide/vue";
import { computed } from "vue";
import { countOf } from "../../../core/base";
import type { Guarantees, Standing } from "./useGuarantees";

// One line under the editor, for a ruleset that has guarantees.
const props = defineProps<{ guarantees: Guarantees }>();
const emit = defineEmits<{ open: [] }>();

const list = computed(() => props.guarantees.list.value);
const those = (standing: Standing): typeof list.value =>
  list.value.filter((each) => each.standing === standing);
const broken = computed(() => those("broken"));
const isProved = computed(() => those("proved").length === list.value.length);

const summary = computed(() => {
  const all = countOf(list.value.length, "guarantee");
  const [first, ...others] = broken.value;
  if (others.length > 0)
    return `${first.name} and ${countOf(others.length, "other guarantee")} are broken`;
  if (first) return `The guarantee ${first.name} is broken`;
  if (those("checking").length > 0) return `Checking ${all}…`;
  if (those("unchecked").length > 0) return `${all} not checked`;
  if (isProved.value) return `${all} proved`;
  return `${those("proved").length > 0 ? `${those("unproved").length} of ` : ""}${all} not proved`;
});
</script>

<template>
  <section
    v-if="list.length > 0"
    class="row fine line"
    :class="broken.length > 0 ? 'broken' : 'muted'"
    aria-label="State of the guarantees"
  >
    <button class="row grow" title="Show the guarantees in Tests" @click="emit('open')">
      <ShieldAlert v-if="broken.length > 0" :size="14" class="bad-text" aria-hidden="true" />
      <ShieldCheck v-else-if="isProved" :size="14" class="good" aria-hidden="true" />
      <Shield v-else :size="14" aria-hidden="true" />
      <span class="truncate" role="status">{{ summary }}</span>
    </button>
    <button v-if="broken.length > 0" class="link" @click="guarantees.debug(broken[0].result!)">
      Debug the counterexample
    </button>
  </section>
</template>

<style scoped>
.line {
  flex: none;
  padding: 0 16px;
  border-top: 1px solid var(--border);
}
button {
  height: 28px;
  outline-offset: -2px;
  white-space: nowrap;
}
.broken {
  background: var(--bad-soft);
}
.good {
  color: var(--good);
}
</style>
