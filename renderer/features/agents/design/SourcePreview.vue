<script setup lang="ts">
import { computed } from "vue";
import { fileName } from "../../../../core/base/names";
import type { Cell } from "../../../../core/data/table";
import type { WorkCalls } from "../../../../main/ipc/contract";
import type { InputOf } from "../../../../main/ipc/define";
import type { Session } from "../../../ipc/work";
import EmptyState from "../../../ui/EmptyState.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";

const KINDS = { log: "a text log", json: "JSON Lines", delimited: "columns" };

// The first rows of a followed file, so that its fields can be seen before the agent starts.
const props = defineProps<{ request: InputOf<WorkCalls["agents.preview"]>; session: Session }>();

const { value: preview, error } = useLatest(
  () => JSON.stringify(props.request),
  () => props.session.call("agents.preview", props.request),
);
const name = computed(() => fileName(props.request.path));

function spell(cell: Cell | undefined, kind: string): string {
  return kind === "date" ? String(cell ?? "").replace("T", " ") : String(cell ?? "");
}
</script>

<template>
  <div v-if="error" class="padded">
    <UiNotice tone="error">{{ error }}</UiNotice>
  </div>
  <ProgressBar v-else-if="!preview" :label="`Reading ${name}`" />
  <EmptyState v-else-if="preview.rows.length === 0" :title="`${name} has no rows yet`">
    Press Start, and the agent waits for them. A line of a text log has the values "time", "level"
    and "message"; for other files, type a column's name.
  </EmptyState>
  <div v-else class="view grow">
    <p class="hint caption">
      The first rows of {{ name }}, read as {{ KINDS[preview.kind ?? "delimited"] }}. Press Start to
      watch it.
    </p>
    <div class="scroll" tabindex="0" role="group" :aria-label="`The first rows of ${name}`">
      <table class="table pinned">
        <thead>
          <tr>
            <th v-for="field in preview.fields" :key="field.name" :class="field.kind">
              {{ field.name }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, at) in preview.rows" :key="at">
            <td
              v-for="({ kind }, column) in preview.fields"
              :key="column"
              class="truncate"
              :class="kind"
            >
              {{ spell(row[column], kind) }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.caption {
  padding: 10px 16px 4px;
}
.table {
  width: auto;
  min-width: min(100%, 480px);
  font-size: var(--text-small);
}
td {
  max-width: clamp(200px, 22vw, 520px);
}
.date {
  font-variant-numeric: tabular-nums;
}
tr > :first-child {
  padding-left: 16px;
}
</style>
