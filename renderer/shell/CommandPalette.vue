<script setup lang="ts">
import { ChevronRight } from "@lucide/vue";
import { DialogContent, DialogOverlay, DialogRoot, DialogTitle } from "reka-ui";
import { type Component, computed, nextTick, ref, useTemplateRef, watch } from "vue";
import { call } from "../ipc/gateway";
import { useItems } from "../project/items";
import { formatKeys } from "../ui/keys";
import { useLatest } from "../ui/useLatest";
import type { Offer } from "./commands";
import { pages, sections } from "./features";
import { focusPage } from "./focus";
import { useTabs } from "./tabs";

interface Choice {
  icon: Component | undefined;
  title: string;
  detail: string;
  isEnabled: boolean;
  run(): unknown;
}

const props = defineProps<{ offered: Offer[] }>();
const emit = defineEmits<{ close: [] }>();

const items = useItems();
const tabs = useTabs();
const query = ref("");
const selected = ref(0);
const list = useTemplateRef("list");
const { value: native } = useLatest(
  () => ({}),
  async (input): Promise<Offer[]> =>
    (await call("app.menuEntries", input)).map((title) => ({
      title,
      isEnabled: true,
      run: () => call("app.chooseMenuEntry", { title }),
    })),
);

const choices = computed((): Choice[] => {
  const words = query.value.toLowerCase().split(/\s+/);
  const matches = ({ title, detail }: Choice): boolean =>
    words.every((word) => `${title} ${detail}`.toLowerCase().includes(word));
  const begins = ({ title }: Choice): boolean => title.toLowerCase().startsWith(words.join(" "));
  return [
    ...items.all.map((item) => ({
      icon: pages.get(item.kind)?.icon,
      title: item.name,
      detail: sections.find(({ kind }) => kind === item.kind)?.title ?? "",
      isEnabled: true,
      async run() {
        tabs.openItem(item);
        await nextTick(focusPage);
      },
    })),
    // What cannot be done now is listed only when it is sought.
    ...[...props.offered, ...(native.value ?? [])]
      .filter(({ isEnabled }) => isEnabled || query.value !== "")
      .map((offer) => ({ ...offer, icon: ChevronRight, detail: formatKeys(offer.keys ?? "") })),
  ]
    .filter(matches)
    .sort(
      (a, b) => Number(b.isEnabled) - Number(a.isEnabled) || Number(begins(b)) - Number(begins(a)),
    );
});

watch(query, () => (selected.value = 0));

function move(step: number): void {
  selected.value = (selected.value + step + choices.value.length) % choices.value.length || 0;
  list.value?.children[selected.value]?.scrollIntoView({ block: "nearest" });
}

function choose(choice: Choice | undefined): void {
  if (!choice?.isEnabled) return;
  emit("close");
  setTimeout(async () => choice.run()); // once the focus is back where it was
}
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogOverlay class="overlay" />
    <DialogContent class="popup palette" :aria-describedby="undefined">
      <DialogTitle class="visually-hidden">Command palette</DialogTitle>
      <input
        v-model="query"
        role="combobox"
        aria-label="Search items and commands"
        :aria-expanded="choices.length > 0"
        aria-controls="palette-choices"
        :aria-activedescendant="choices.length > 0 ? `palette-${selected}` : undefined"
        placeholder="Search items and commands"
        @keydown.down.prevent="move(1)"
        @keydown.up.prevent="move(-1)"
        @keydown.enter.prevent="choose(choices[selected])"
      />
      <ul
        v-show="choices.length > 0"
        id="palette-choices"
        ref="list"
        role="listbox"
        aria-label="Matches"
      >
        <li
          v-for="(choice, index) in choices"
          :id="`palette-${index}`"
          :key="index"
          class="row list-row"
          role="option"
          :aria-disabled="!choice.isEnabled"
          :class="{ muted: !choice.isEnabled }"
          :aria-selected="index === selected"
          @pointermove="selected = index"
          @click="choose(choice)"
        >
          <component :is="choice.icon" :size="15" class="muted" />
          <span class="truncate grow">{{ choice.title }}</span>
          <span class="hint">{{ choice.isEnabled ? choice.detail : "Not available now" }}</span>
        </li>
      </ul>
      <p v-if="choices.length === 0" class="muted">Nothing matches. Try fewer words.</p>
    </DialogContent>
  </DialogRoot>
</template>

<style scoped>
.palette {
  position: fixed;
  top: 12vh;
  left: 50%;
  width: 560px;
  translate: -50%;
  overflow: hidden;
}
input {
  width: 100%;
  height: 46px;
  padding: 0 16px;
  border-width: 0 0 1px;
  border-color: var(--border);
  border-radius: 0;
  outline: none;
  background: none;
  font-size: 14px;
}
ul {
  max-height: 50vh;
  padding: 6px;
  overflow: auto;
}
li {
  padding-block: 7px;
}
p {
  padding: 14px 16px;
}
</style>
