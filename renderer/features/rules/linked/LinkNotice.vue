<script setup lang="ts">
import { computed, defineAsyncComponent } from "vue";
import type { Item } from "../../../../main/store/types";
import { openDialog } from "../../../ui/dialogs";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { linkOf, troubleOf, unlink } from "./links";

const ClashDialog = defineAsyncComponent(() => import("./ClashDialog.vue"));

const props = defineProps<{ item: Item }>();
const link = computed(() => linkOf(props.item.id));

interface Shown {
  text?: string;
  /** Of the button that runs `run`. */
  title?: string;
  run?(): unknown;
}

const notice = computed((): Shown | undefined => {
  const linked = link.value;
  const status = linked?.status.value;
  if (!linked || !status || status.is === "following") return undefined;
  const say = (more: string, title: string, run?: () => unknown): Shown => ({
    text: `${troubleOf(linked)} ${more}`,
    title,
    run,
  });
  if (status.is === "failing") return { text: status.reason };
  if (status.is === "clashing") {
    const compare = (): Promise<void> =>
      openDialog(ClashDialog, { link: linked, clash: status.clash });
    return say("Neither is changed until you choose.", "Compare and choose…", compare);
  }
  if (status.is === "unconfirmed")
    return say("The project links this ruleset to it.", "Follow the file…", linked.confirm);
  return say(
    "The ruleset is kept, and follows it once it is back.",
    "Write it again",
    linked.writeAgain,
  );
});
</script>

<template>
  <UiNotice v-if="notice" banner tone="warning">
    {{ notice.text }}
    <template #actions>
      <UiButton v-if="notice.run" small @click="notice.run()">{{ notice.title }}</UiButton>
      <UiButton small @click="unlink(item.id)">Unlink</UiButton>
    </template>
  </UiNotice>
</template>
