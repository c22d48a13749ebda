<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../../core/base";
import type { ReadNotice, ReadOptions } from "../../../../core/data";
import type { ImportPreview } from "../../../../main/ipc/calls/data";
import NoticeList from "../../../ui/NoticeList.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";

const props = defineProps<{ preview: ImportPreview }>();
const emit = defineEmits<{ choose: [...choices: ReadOptions[]] }>();

const MOST_SHOWN = 100;
const FIXES: Record<string, string> = {
  totals: "leave out the totals",
  "stray-words": "treat stray words as missing",
  "similar-categories": "merge spellings",
};

/** These say what was done for good reason. The others need a look. */
const SETTLED = new Set([
  "skipped-lines",
  "sheets",
  "totals-skipped",
  "joined-names",
  "date-order-chosen",
  "century",
  "codes",
]);

const isMild = ({ code }: ReadNotice): boolean => SETTLED.has(code);
/** The dialog's title names the file. */
const notices = computed(() =>
  props.preview.notices.map((notice) => ({ ...notice, place: { line: notice.place.line } })),
);
const serious = computed(() => notices.value.filter((notice) => !isMild(notice)));

/** The first remedies of the notices for which that is nearly always right. */
const usualFixes = computed(() =>
  notices.value.flatMap(({ code, remedies }) => {
    const options = remedies.at(0)?.options;
    const hasFewWords = props.preview.columns.some(
      ({ name, strayWords }) => name === options?.columns?.[0].name && strayWords,
    );
    const isUsual = code === "stray-words" ? hasFewWords : code in FIXES;
    return isUsual && options ? [{ code, options }] : [];
  }),
);
const fixesInWords = computed(() =>
  new Intl.ListFormat("en-GB").format(new Set(usualFixes.value.map(({ code }) => FIXES[code]))),
);

function actionFor(options: ReadOptions): (() => void) | undefined {
  return Object.values(options).includes(null) ? undefined : () => emit("choose", options);
}
</script>

<template>
  <div v-if="usualFixes.length > 1" class="row">
    <p class="grow">Choose for each problem below, or {{ fixesInWords }} in one go.</p>
    <UiButton small @click="emit('choose', ...usualFixes.map(({ options }) => options))">
      Make {{ usualFixes.length }} fixes
    </UiButton>
  </div>
  <UiNotice v-for="[from, to] in preview.followed.slice(0, 3)" :key="from">
    The file now has “{{ to }}” in place of “{{ from }}”. What you chose for it is kept.
  </UiNotice>
  <section
    v-if="notices.length > 0 || preview.lost.length > 0"
    class="stack problems"
    aria-label="Problems"
    tabindex="0"
  >
    <UiNotice v-for="text in preview.lost" :key="text" tone="warning">
      This choice cannot be kept. {{ text }}
    </UiNotice>
    <NoticeList :notices="serious.slice(0, MOST_SHOWN)" :action-for />
    <p v-if="serious.length > MOST_SHOWN" class="hint">
      And {{ countOf(serious.length - MOST_SHOWN, "more problem") }}.
    </p>
    <NoticeList :notices="notices.filter(isMild)" :action-for tone="info" />
  </section>
</template>

<style scoped>
.problems {
  flex: none;
  gap: 6px;
  max-height: 36%;
  overflow-y: auto;
}
</style>
