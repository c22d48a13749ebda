<script setup lang="ts">
import { Bug } from "@lucide/vue";
import { computed } from "vue";
import type { StoredAgent } from "../../../../core/agents";
import type { AgentHistory } from "../../../../main/store/alerts";
import { showAlertCycle, summarise, timeFields } from "./alerts";

const props = defineProps<{ history: AgentHistory; agent: StoredAgent }>();
defineEmits<{ more: [] }>();

const lines = computed(() =>
  props.history.alerts.map((alert) => {
    const time = timeFields(props.agent)
      .map((name) => alert.values[name])
      .find((value) => typeof value === "string");
    const place = [
      alert.node,
      alert.row !== null && `row ${alert.row.toLocaleString("en-US")}`,
      time?.replace("T", " "),
    ];
    if (alert.cause && !alert.canOpen) place.push("too old to open");
    return {
      alert,
      place: place.filter(Boolean).join(" · "),
      summary: summarise(alert, props.agent),
    };
  }),
);
</script>

<template>
  <ul aria-label="Alerts">
    <li v-for="{ alert, place, summary } in lines" :key="alert.id">
      <component
        :is="alert.cause ? 'button' : 'div'"
        class="alert row"
        :class="{ hoverable: alert.cause }"
        :title="alert.canOpen ? `${summary}\nClick to debug the cycle that raised it.` : summary"
        @click="showAlertCycle(alert)"
      >
        <span class="grow">
          <span class="two-lines">{{ summary }}</span>
          <span class="truncate own-line hint number">{{ place }}</span>
        </span>
        <Bug v-if="alert.canOpen" class="muted" :size="15" aria-hidden="true" />
      </component>
    </li>
    <li v-if="history.alertCount > lines.length" class="alert">
      <button class="link" @click="$emit('more')">Show older alerts</button>
    </li>
    <li v-else-if="history.isFull" class="alert hint">
      The project keeps the latest {{ lines.length.toLocaleString("en-US") }}. To keep them all,
      have the output add them to a file.
    </li>
  </ul>
</template>

<style scoped>
.alert {
  width: 100%;
  padding: 6px 16px;
  border-bottom: 1px solid var(--border);
  outline-offset: -2px;
  text-align: left;
}
</style>
