import type { Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { computed, type Ref, watch } from "vue";
import { type Breakpoint, type Site, sitesOf, sitesOn } from "../../../../core/rules";
import { useCommands } from "../../../shell/commands";
import { openDialog } from "../../../ui/dialogs";
import { reportError, showToast } from "../../../ui/toasts";
import type { Reviewer } from "../../rules/editor/reviewer";
import { languageService } from "../../rules/editor/service";
import type { DebugNotes } from "../session/stored";
import { Badge, gutterLayer } from "../source/layers";
import { describeBreakpoint } from "../words";
import BreakpointDialog from "./BreakpointDialog.vue";
import { siteKey } from "./siteKey";

export type EditorRef = Readonly<
  Ref<{ view: EditorView; reviewer: Reviewer; isShown(): boolean } | null>
>;

/** Carries the breakpoints over to a newer text. */
async function followTo(notes: Ref<DebugNotes>, after: string): Promise<void> {
  const { breakpoints, text: before } = notes.value;
  if (before === after || !breakpoints.some(({ kind }) => kind === "rule")) return;
  const asked = JSON.stringify(breakpoints);
  const followed = await languageService().call("debug.follow", { breakpoints, before, after });
  if (notes.value.text !== before) return;
  if (JSON.stringify(notes.value.breakpoints) !== asked) return followTo(notes, after);
  Object.assign(notes.value, { breakpoints: followed, text: after });
}

/** The gutter in which breakpoints are shown and set, for a `RuleEditor`'s extensions, and F9. */
export function useBreakpointGutter(notes: Ref<DebugNotes>, editor: EditorRef): Extension {
  const digest = computed(() => editor.value?.reviewer.digest.value);
  const sites = computed(() => (digest.value ? sitesOf(digest.value) : []));
  const dots = gutterLayer("debug-breakpoints", (line, { button }) => {
    (button === 0 ? toggle(line) : edit(line)).catch(reportError);
  });

  function siteAt(offset: number): Site | undefined {
    const { view, reviewer } = editor.value!;
    const mapped = sites.value.map((site) => ({ ...site, ...reviewer.map(site) }));
    const offered = sitesOn(mapped, view.state.doc.lineAt(offset));
    const isSet = (site: Site): boolean =>
      notes.value.breakpoints.some((each) => siteKey(each) === siteKey(site.breakpoint));
    return offered.find(isSet) ?? offered[0];
  }

  async function toggle(offset: number): Promise<void> {
    if (!digest.value) return;
    const site = siteAt(offset);
    if (!site)
      return showToast(
        "A breakpoint goes on a rule, a variable, a field, a class or a block’s first line.",
      );
    const { source } = digest.value.ruleset;
    await followTo(notes, source);
    const { breakpoints } = notes.value;
    const others = breakpoints.filter((each) => siteKey(each) !== siteKey(site.breakpoint));
    const toggled = others.length < breakpoints.length ? others : [...others, site.breakpoint];
    Object.assign(notes.value, { breakpoints: toggled, text: toggled.length > 0 ? source : "" });
  }

  async function edit(offset: number): Promise<void> {
    const reviewed = digest.value;
    if (!reviewed) return;
    const offered = siteAt(offset)?.breakpoint;
    await followTo(notes, reviewed.ruleset.source);
    const known =
      offered && notes.value.breakpoints.find((each) => siteKey(each) === siteKey(offered));
    await openDialog(BreakpointDialog, {
      notes: notes.value,
      digest: reviewed,
      breakpoint: known ?? offered,
    });
  }

  function draw(): void {
    if (!editor.value || !digest.value) return;
    const { view, reviewer } = editor.value;
    const { breakpoints, text } = notes.value;
    // Half-typed rules would lead breakpoints astray, so until they are whole the dots just move with the text.
    const isBehind =
      text !== digest.value.ruleset.source && breakpoints.some(({ kind }) => kind === "rule");
    if (isBehind && digest.value.errorCount === 0)
      followTo(notes, digest.value.ruleset.source).catch(reportError);
    if (isBehind) return;
    if (breakpoints.length === 0) return dots.show(view, []);
    const byKey = new Map(breakpoints.map((each) => [siteKey(each), each]));
    const marks = sites.value.flatMap((site) => {
      const breakpoint = byKey.get(siteKey(site.breakpoint));
      return breakpoint ? dotFor(breakpoint).range(reviewer.map(site).from) : [];
    });
    dots.show(view, marks);
  }
  watch([digest, () => JSON.stringify(notes.value.breakpoints), () => notes.value.text], draw, {
    flush: "post",
  });

  const caret = (): number => editor.value!.view.state.selection.main.head;
  const enabled = (): boolean => digest.value !== undefined && editor.value!.isShown();
  useCommands([
    {
      id: "debug.breakpoint",
      title: "Toggle Breakpoint",
      menu: "Run",
      keys: "F9",
      enabled,
      run: () => toggle(caret()),
    },
    {
      id: "debug.editBreakpoint",
      title: "Add or Edit Breakpoint…",
      menu: "Run",
      keys: "Shift+F9",
      enabled,
      run: () => edit(caret()),
    },
  ]);
  return dots.extension;
}

function dotFor(breakpoint: Breakpoint): Badge {
  const isConditional = breakpoint.kind === "rule" && (breakpoint.condition || breakpoint.hitCount);
  const classes = ["debug-dot", isConditional && "conditional", breakpoint.disabled && "disabled"];
  return new Badge(
    classes.filter(Boolean).join(" "),
    `Breakpoint: ${describeBreakpoint(breakpoint)}`,
  );
}
