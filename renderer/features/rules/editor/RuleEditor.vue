<script setup lang="ts">
import { forEachDiagnostic, nextDiagnostic } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { inject, onBeforeUnmount, onMounted, ref, useTemplateRef, watch } from "vue";
import { clamp } from "../../../../core/base";
import { completeAt } from "../../../../core/rules";
import { useItems } from "../../../project/items";
import { useCommands } from "../../../shell/commands";
import { useHistory } from "../../../shell/undo";
import { showToast } from "../../../ui/toasts";
import { usePlugins } from "../../runs/plugins/plugins";
import { RULESET_DOCUMENT } from "../document";
import { changesBetween, editing, LEAVING, showingRules } from "./basics";
import { completion } from "./completion";
import { format, goToDefinition, navigation, rename, reveal } from "./navigation";
import { Reviewer } from "./reviewer";
import { asStep, editorHistory } from "./undo";

// The rule editor, with its problems, completion and commands. It fills its box.
const props = defineProps<{
  label: string;
  extensions?: Extension;
  readonly?: boolean;
  /** Another view of the same text has its place. */
  hidden?: boolean;
}>();
const emit = defineEmits<{
  /** Undo or Redo is about to take the step with this title. */
  travel: [title: string];
}>();
const text = defineModel<string>({ required: true });

const host = useTemplateRef("host");
const added = new Compartment();
const addedNow = (): Extension => [props.extensions ?? [], EditorState.readOnly.of(props.readonly)];

const reviewer: Reviewer = new Reviewer(() => view);
const history = useHistory(
  editorHistory(
    () => view,
    (title) => emit("travel", title),
  ),
  () => !props.readonly,
);
let ownText = text.value;
const view: EditorView = new EditorView({
  doc: text.value,
  extensions: [
    added.of(addedNow()),
    showingRules(props.label),
    editing,
    history.extension,
    navigation,
    completion((place) => reviewer.digest.value && completeAt(reviewer.digest.value, place)),
    EditorView.updateListener.of((update) => {
      reviewer.update(update);
      if (update.docChanged) text.value = ownText = update.state.doc.toString();
    }),
  ],
});

onMounted(() => {
  host.value?.append(view.dom);
  reviewer.request();
});
onBeforeUnmount(() => {
  reviewer.stop();
  view.destroy();
});

const document = inject(RULESET_DOCUMENT, undefined);
watch(text, (given) => {
  if (given === ownText) return;
  const changes = changesBetween(view.state.doc.toString(), given);
  const cause = document?.causeOf(given);
  view.dispatch(
    { changes },
    cause ? asStep(cause) : { annotations: Transaction.addToHistory.of(false) },
  );
});
watch(
  () => [props.extensions, props.readonly],
  () => view.dispatch({ effects: added.reconfigure(addedNow()) }),
);

// What a ruleset may name has changed.
const items = useItems();
const plugins = usePlugins();
watch(
  () => JSON.stringify([plugins.engines, items.ofKind("model"), items.ofKind("table")]),
  () => reviewer.request(300),
);

/** Applies the fix of the problem on the cursor's line. */
function fixProblem(): void {
  const line = view.state.doc.lineAt(view.state.selection.main.head);
  const fixes: (() => void)[] = [];
  forEachDiagnostic(view.state, ({ actions }, from, to) => {
    if (actions?.length && from <= line.to && to >= line.from)
      fixes.push(() => actions[0].apply(view, from, to));
  });
  if (fixes.length > 0) fixes[0]();
  else showToast("No problem on this line has a quick fix.");
}

const isShown = (): boolean => !props.hidden;
const enabled = (): boolean => isShown() && !props.readonly;
const within = (): Element => view.dom;
useCommands([
  {
    id: "rules.format",
    title: "Format Ruleset",
    menu: "Edit",
    keys: "Alt+Shift+F",
    enabled: () => !props.readonly,
    within,
    run: () => format(view),
  },
  {
    id: "rules.rename",
    title: "Rename Symbol…",
    menu: "Edit",
    keys: "F2",
    within,
    enabled,
    run: () => rename(view),
  },
  {
    id: "rules.fix",
    title: "Apply Quick Fix",
    menu: "Edit",
    keys: "Mod+.",
    within,
    enabled,
    run: fixProblem,
  },
  {
    id: "rules.definition",
    title: "Go to Definition",
    menu: "Edit",
    keys: "F12",
    within,
    enabled: isShown,
    run: () => goToDefinition(view),
  },
  {
    id: "rules.nextProblem",
    title: "Go to Next Problem",
    menu: "Edit",
    keys: "F8",
    enabled: isShown,
    run: () => (view.focus(), nextDiagnostic(view)),
  },
]);

defineExpose({
  view,
  reviewer,
  isShown,
  /** Selects a span of the present text, and scrolls to it. */
  reveal: (from: number, to = from) => reveal(view, { from, to }),
  /** Both count from 1. */
  revealLine(line: number, column = 1): void {
    const { doc } = view.state;
    const { from, to } = doc.line(clamp(line, 1, doc.lines));
    const at = Math.min(to, from + column - 1);
    reveal(view, { from: at, to: at });
  },
});

/** Tab after Tab may be a try at getting out, so the way out is shown. */
const tabsInARow = ref(0);
function noteTab({ key, defaultPrevented }: KeyboardEvent): void {
  if (key !== "Shift")
    tabsInARow.value = key === "Tab" && defaultPrevented ? tabsInARow.value + 1 : 0;
}

/** A completion leaves the page as it is pressed, and the splitter under it throws on such a target. */
function stopIfGone(event: MouseEvent): void {
  if (!(event.target as Node).isConnected) event.stopPropagation();
}
</script>

<template>
  <div
    v-show="!hidden"
    ref="host"
    class="rule-editor"
    @mousedown="stopIfGone"
    @keydown="noteTab"
    @focusout="tabsInARow = 0"
  >
    <p v-if="tabsInARow > 1" class="badge leaving" aria-hidden="true">{{ LEAVING }}</p>
  </div>
</template>

<style scoped>
.leaving {
  position: absolute;
  right: 16px;
  bottom: 8px;
  z-index: 1;
  border: 1px solid var(--border);
  background: var(--raised);
}
.rule-editor {
  position: relative;
  height: 100%;
  min-height: 0;
  overflow: hidden;
}
</style>
