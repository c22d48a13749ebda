<script setup lang="ts">
import { computed, ref, watch } from "vue";
import type { AgentView, StoredAgent } from "../../../../core/agents";
import type { AgentHistory } from "../../../../main/store/alerts";
import NoticeList from "../../../ui/NoticeList.vue";
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import AlertList from "./AlertList.vue";
import { timeFields } from "./alerts";
import LiveChart from "./LiveChart.vue";

const TONES = { info: "", printed: "accent", warning: "warning", error: "bad" };
const LABELS = { alerts: "Latest alerts", log: "Event log", drift: "Drifted inputs" };

// Before the first run since the project was opened, there are stored alerts but no `view`.
const props = defineProps<{ view?: AgentView; history: AgentHistory; agent: StoredAgent }>();
const notifies = defineModel<boolean>("notifies", { required: true });
defineEmits<{ more: [] }>();

const shown = ref<"alerts" | "log" | "drift">("alerts");
const drifts = computed(() => props.view?.drifts ?? []);
const views = computed(() => [
  {
    value: "alerts" as const,
    title: "Alerts",
    count: Math.max(props.history.alertCount, props.view?.alertCount ?? 0),
  },
  { value: "log" as const, title: "Event log", count: props.view?.problemCount ?? 0 },
  ...(drifts.value.length > 0
    ? [{ value: "drift" as const, title: "Drift", count: drifts.value.length }]
    : []),
]);
watch(drifts, ({ length }) => {
  if (length === 0 && shown.value === "drift") shown.value = "alerts";
});

/** What is tested comes first. */
const charted = computed(() => {
  const tested = props.agent.nodes.flatMap(({ settings }) =>
    "value" in settings ? [settings.value] : [],
  );
  const traces = (props.view?.traces ?? []).filter(
    ({ field }) => !timeFields(props.agent).includes(field),
  );
  return traces
    .sort((a, b) => Number(tested.includes(b.field)) - Number(tested.includes(a.field)))
    .slice(0, 2);
});
</script>

<template>
  <div class="monitor" :class="{ charted: view }">
    <div class="view">
      <div class="toolbar">
        <ViewSwitch v-model="shown" label="What the agent reports" :options="views" />
        <span class="grow" />
        <label class="row" title="Show a desktop notification for new alerts"
          ><input v-model="notifies" type="checkbox" />Notify</label
        >
      </div>
      <div class="scroll" tabindex="0" role="group" :aria-label="LABELS[shown]">
        <template v-if="shown === 'alerts'">
          <AlertList v-if="history.alertCount > 0" :history :agent @more="$emit('more')" />
          <p v-else class="padded muted">
            No alerts so far. Rows that reach an output are listed here.
            {{ view?.problemCount ? "See the event log for problems." : "" }}
          </p>
        </template>
        <div v-else-if="shown === 'drift'" class="padded stack">
          <NoticeList :notices="drifts" />
        </div>
        <ul v-else-if="view?.log.length">
          <li v-for="{ id, node, kind, text } in view.log.toReversed()" :key="id" class="note">
            <span class="badge" :class="TONES[kind]">{{
              kind === "info" ? node : `${node}: ${kind}`
            }}</span>
            {{ text }}
          </li>
        </ul>
        <p v-else class="padded muted">
          Events, skipped rows and what the rules print are listed here.
        </p>
      </div>
    </div>
    <div v-if="view" class="charts">
      <LiveChart
        v-for="(usual, at) in charted"
        :key="at"
        :view
        :usual
        :label="`Field of chart ${at + 1}`"
      >
        <span v-if="at === 0" class="hint truncate" title="By row. Dots are alerts"
          >Dots are alerts</span
        >
      </LiveChart>
      <p v-if="charted.length === 0" class="muted">
        The rows' numbers are charted here as they arrive.
      </p>
    </div>
  </div>
</template>

<style scoped>
.monitor {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
}
.charted {
  grid-template-columns: minmax(300px, 1fr) minmax(0, 1fr);
}
.toolbar {
  column-gap: 2px;
  padding-inline: 10px 12px;
}
.charts {
  display: flex;
  flex-direction: column;
  gap: 6px;
  padding: 10px 16px 6px;
  overflow: hidden auto;
  border-left: 1px solid var(--border);
}
.note {
  padding: 6px 16px;
  border-bottom: 1px solid var(--border);
  overflow-wrap: anywhere;
}
</style>
