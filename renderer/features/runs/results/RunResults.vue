<script setup lang="ts">
import { CircleHelp, Table2 } from "@lucide/vue";
import { computed } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import { countOf } from "../../../../core/base/words";
import type { Item } from "../../../../main/store/types";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { showToast } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import type { Launch } from "../../debugger/actions";
import type { Outcome } from "../useRun";
import FaultNotice from "./FaultNotice.vue";
import ObjectsTable from "./ObjectsTable.vue";
import OutputSummaries from "./OutputSummaries.vue";
import RunWarnings from "./RunWarnings.vue";
import { showValue } from "./showValue";

// The slot holds the rules that fired.
const props = defineProps<{
  outcome: Outcome;
  saveFacts: (className: string, name: string) => Promise<Item>;
}>();
const emit = defineEmits<{ jump: [line: number, column?: number]; debug: [launch: Launch] }>();

const tabs = useTabs();
const items = useItems();
const report = computed(() => props.outcome.report);
const table = computed(() => items.byId(report.value.table?.item.id));
const duration = computed(() => {
  const { seconds } = report.value;
  return seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${formatNumber(seconds, 2)} s`;
});

async function keepFacts(className: string): Promise<void> {
  const item = await props.saveFacts(className, `${className.slice(0, 150)} facts`);
  showToast(`Saved the table ${item.name}`, { title: "Open", run: () => tabs.openItem(item) });
}
</script>

<template>
  <FaultNotice
    v-if="report.fault"
    :fault="report.fault"
    @jump="(line, column) => emit('jump', line, column)"
  >
    <button
      v-if="report.rules.length > 0"
      class="link"
      @click="emit('debug', { row: report.fault.place.row })"
    >
      Debug it
    </button>
  </FaultNotice>
  <section v-else-if="report.table" class="stack dense" aria-label="New table">
    <h3>Ran {{ countOf(report.rowCount, "row") }}</h3>
    <UiButton
      v-if="table"
      class="open"
      :icon="Table2"
      @click="tabs.openItem(table, { showsLastColumn: true })"
    >
      Open {{ table.name }}
    </UiButton>
  </section>
  <UiNotice v-else-if="outcome.isOverTable">
    The rules ran for every row. To get a new table, name some variables in
    <code>outputs { }</code>.
  </UiNotice>
  <section v-else-if="report.outputs.length > 0" class="stack dense" aria-label="Outputs">
    <h3>Outputs</h3>
    <dl class="well">
      <template v-for="[name, value] in report.outputs" :key="name">
        <dt class="muted truncate" :title="name">{{ name }}</dt>
        <dd class="row number breaks" :class="value === null ? 'muted' : 'bold'">
          <span class="grow">{{ showValue(value) }}</span>
          <UiButton
            quiet
            small
            class="why"
            :icon="CircleHelp"
            :label="`Why this value of ${name}?`"
            @click="emit('debug', { topic: { variable: name } })"
          />
        </dd>
      </template>
    </dl>
  </section>

  <RunWarnings :notices="report.notices" :table />

  <section v-if="report.printed.count > 0" class="stack dense">
    <h3>Printed</h3>
    <pre class="well" tabindex="0" role="group" aria-label="Printed lines">{{
      report.printed.shown.join("\n")
    }}</pre>
    <p v-if="report.printed.count > report.printed.shown.length" class="hint">
      The first {{ formatNumber(report.printed.shown.length) }} of
      {{ countOf(report.printed.count, "line") }}.
    </p>
  </section>

  <section v-if="report.solutions && !report.fault" class="stack dense">
    <h3>{{ countOf(report.solutions.count, "solution") }}</h3>
    <p v-if="report.solutions.count === 0" class="muted">The goal could not be proved.</p>
    <p v-else-if="Object.keys(report.solutions.shown[0]!).length === 0">The goal holds.</p>
    <ObjectsTable v-else label="Solutions" :objects="report.solutions" />
  </section>

  <slot />
  <OutputSummaries
    v-if="report.table"
    :outputs="report.table.outputs"
    :row-count="report.rowCount"
  />

  <section v-for="facts in report.facts" :key="facts.name" class="stack dense">
    <div class="row">
      <h3 class="truncate grow">{{ countOf(facts.count, `${facts.name} fact`) }}</h3>
      <UiButton small :label="`Save as table: ${facts.name} facts`" @click="keepFacts(facts.name)">
        Save as table
      </UiButton>
    </div>
    <ObjectsTable :label="`${facts.name} facts after the run`" :objects="facts" />
  </section>

  <p v-if="!report.fault" class="hint" role="status">Finished in {{ duration }}.</p>
</template>

<style scoped>
.open {
  align-self: start;
  max-width: 100%;
}
dl {
  display: grid;
  grid-template-columns: fit-content(50%) minmax(0, 1fr);
  gap: 6px 16px;
  padding: 10px 12px;
}
.why {
  margin: -3px -6px -3px 0;
}
pre {
  max-height: 220px;
  padding: 8px 12px;
  overflow: auto;
}
</style>
