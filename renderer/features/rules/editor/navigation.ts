import { EditorSelection, type Extension } from "@codemirror/state";
import { EditorView, hoverTooltip } from "@codemirror/view";
import { ReckonError } from "../../../../core/base";
import type { Description, Span } from "../../../../core/rules";
import { openDialog } from "../../../ui/dialogs";
import NameDialog from "../../../ui/NameDialog.vue";
import { reportError, showToast } from "../../../ui/toasts";
import { changesBetween } from "./basics";
import { languageService, sourceOf } from "./service";
import { asStep } from "./undo";

/** Nothing, if the text changed while the answer was on its way. */
async function describe(view: EditorView, offset: number): Promise<Description | undefined> {
  const { doc } = view.state;
  const description = await languageService().call("rulesets.describe", {
    ...sourceOf(doc.toString()),
    offset,
  });
  return view.state.doc === doc ? description : undefined;
}

/** Selects a span and scrolls to it. */
export function reveal(view: EditorView, { from, to }: Span): void {
  const { length } = view.state.doc;
  const range = EditorSelection.range(Math.min(from, length), Math.min(to, length));
  view.dispatch({
    selection: range,
    effects: EditorView.scrollIntoView(range.from, { y: "center", xMargin: 80 }),
  });
  view.focus();
}

export async function goToDefinition(
  view: EditorView,
  offset = view.state.selection.main.head,
): Promise<void> {
  const definition = (await describe(view, offset))?.definition;
  if (definition) reveal(view, definition);
  else showToast("Put the cursor on a name that this ruleset declares.");
}

export async function rename(view: EditorView): Promise<void> {
  const offset = view.state.selection.main.head;
  const description = await describe(view, offset);
  if (!description?.definition)
    return showToast("Put the cursor on a name that this ruleset declares.");
  async function apply(name: string): Promise<void> {
    const { doc } = view.state;
    const changes = await languageService().call("rulesets.rename", {
      ...sourceOf(doc.toString()),
      offset,
      name,
    });
    if (view.state.doc === doc) view.dispatch({ changes }, asStep(`Rename to ${name}`));
  }
  await openDialog(NameDialog, {
    title: `Rename ${description.name}`,
    action: "Rename",
    name: description.name,
    apply,
  });
  view.focus();
}

export async function format(view: EditorView): Promise<void> {
  const { doc } = view.state;
  const text = doc.toString();
  const tidy = await languageService()
    .call("rulesets.format", { text, form: "text" })
    .catch((error: unknown) => {
      if (!(error instanceof ReckonError) || error.place.line === undefined) throw error;
      showToast(`Mend the syntax error on line ${error.place.line}, then format.`);
      return text;
    });
  if (view.state.doc === doc && tidy !== text)
    view.dispatch({ changes: changesBetween(text, tidy) }, asStep("Format"));
}

const hoverHelp = hoverTooltip(
  async (view, offset) => {
    const description = await describe(view, offset).catch(() => undefined);
    // The pointer may have left while the answer was on its way.
    if (!description || !view.dom.matches(":hover")) return null;
    const dom = document.createElement("div");
    dom.className = "cm-help";
    dom.appendChild(document.createElement("code")).textContent = description.signature;
    if (description.help)
      dom.appendChild(document.createElement("p")).textContent = description.help;
    return { pos: description.from, end: description.to, above: true, create: () => ({ dom }) };
  },
  { hideOnChange: true },
);

const clickToDefinition = EditorView.domEventHandlers({
  mousedown(event, view) {
    const offset =
      (event.ctrlKey || event.metaKey) && event.button === 0 ? view.posAtCoords(event) : null;
    if (offset !== null) goToDefinition(view, offset).catch(reportError);
    return offset !== null;
  },
});

export const navigation: Extension = [hoverHelp, clickToDefinition];
