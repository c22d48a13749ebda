<script setup lang="ts">
import { Bug } from "@lucide/vue";
import { computed, ref } from "vue";
import type { StoredAgent } from "../../../../core/agents/definition/agentSchema";
import type { AgentView, ShownAlert } from "../../../../core/agents/running/monitor";
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import { summarise, timeFields } from "./alerts";
import LiveChart from "./LiveChart.vue";

const TONES = { info: "", printed: "accent", warning: "warning", error: "bad" };

const props = defineProps<{ view: AgentView; agent: StoredAgent }>();
const notifies = defineModel<boolean>("notifies", { required: true });
defineEmits<{ open: [alert: ShownAlert] }>();

const shown = ref<"alerts" | "log">("alerts");
const views = computed(() => [
  { value: "alerts" as const, title: "Alerts", count: props.view.alertCount },
  { value: "log" as const, title: "Event log", count: props.view.problemCount },
]);

/** What is tested comes first. */
const charted = computed(() => {
  const tested = props.agent.nodes.flatMap(({ settings }) =>
    "value" in settings ? [settings.value] : [],
  );
  const traces = props.view.traces.filter(({ field }) => !timeFields(props.agent).includes(field));
  return traces
    .sort((a, b) => Number(tested.includes(b.field)) - Number(tested.includes(a.field)))
    .slice(0, 2);
});

const lines = computed(() =>
  props.view.alerts.toReversed().map((alert) => {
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
  <div class="monitor">
    <div class="view">
      <div class="toolbar">
        <ViewSwitch v-model="shown" label="What the agent reports" :options="views" />
        <span class="grow" />
        <label class="row" title="Show a desktop notification for new alerts"
          ><input v-model="notifies" type="checkbox" />Notify</label
        >
      </div>
      <div
        class="scroll"
        tabindex="0"
        role="group"
        :aria-label="shown === 'log' ? 'Event log' : 'Latest alerts'"
      >
        <template v-if="shown === 'alerts'">
          <ul v-if="view.alertCount > 0" aria-label="Alerts">
            <li v-for="{ alert, place, summary } in lines" :key="alert.id">
              <component
                :is="alert.cause ? 'button' : 'div'"
                class="alert row"
                :title="
                  alert.canOpen ? `${summary}\nClick to debug the cycle that raised it.` : summary
                "
                @click="$emit('open', alert)"
              >
                <span class="grow">
                  <span class="two-lines">{{ summary }}</span>
                  <span class="truncate own-line hint number">{{ place }}</span>
                </span>
                <Bug v-if="alert.canOpen" class="muted" :size="15" aria-hidden="true" />
              </component>
            </li>
            <li v-if="view.alertCount > lines.length" class="alert hint">
              Only the latest {{ lines.length }} are listed. To keep them all, have the output add
              them to a file.
            </li>
          </ul>
          <p v-else class="padded muted">
            No alerts so far. Rows that reach an output are listed here.
            {{ view.problemCount > 0 ? "See the event log for problems." : "" }}
          </p>
        </template>
        <ul v-else-if="view.log.length > 0">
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
    <div class="stack dense charts">
      <LiveChart
        v-for="(usual, at) in charted"
        :key="at"
        :view
        :usual
        :label="`Field of chart ${at + 1}`"
      >
        <span v-if="at === 0" class="hint truncate">By row. Dots are alerts</span>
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
  grid-template: minmax(0, 1fr) / minmax(300px, 1fr) minmax(0, 1fr);
  min-height: 0;
}
.toolbar {
  column-gap: 2px;
  padding-inline: 10px 12px;
}
.charts {
  padding: 10px 16px 6px;
  overflow: hidden auto;
  border-left: 1px solid var(--border);
}
.note {
  padding: 6px 16px;
  border-bottom: 1px solid var(--border);
  overflow-wrap: anywhere;
}
.alert {
  width: 100%;
  padding: 6px 16px;
  border-bottom: 1px solid var(--border);
  outline-offset: -2px;
  text-align: left;
}
button.alert:hover {
  background: var(--hover);
}
</style>
