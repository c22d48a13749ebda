import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { type ChangeDesc, ChangeSet } from "@codemirror/state";
import type { EditorView, ViewUpdate } from "@codemirror/view";
import { shallowRef } from "vue";
import { describeNotice } from "../../../../core/base";
import type { Digest, Edit, OutlineEntry, Problem, Span } from "../../../../core/rules";
import { fixesOf, noticeOf } from "../../../../core/rules";
import { messageOf } from "../../../ui/toasts";
import { languageService, sourceOf } from "./service";
import { asStep } from "./undo";

const PAUSE_MS = 1000;

/** Most keystrokes need no outline, so it is read only when asked for. */
async function digestFor(source: string): Promise<Digest> {
  const sent = await languageService().call("rulesets.review", sourceOf(source));
  let outline: OutlineEntry[] | undefined;
  return {
    ...sent,
    ruleset: { ...sent.ruleset, source },
    get outline() {
      return (outline ??= JSON.parse(sent.outline) as OutlineEntry[]);
    },
  };
}

/** Keeps an editor's problems up to date, and carries places in the reviewed text through later edits. */
export class Reviewer {
  readonly digest = shallowRef<Digest>();
  /** Nothing was edited since the digest's text. */
  readonly isFresh = shallowRef(false);
  /** A key has changed the text within the last moment. */
  readonly isTyping = shallowRef(false);
  readonly error = shallowRef<string>();
  private sinceShown?: ChangeDesc;
  private sinceAsked?: ChangeDesc;
  private timer?: number;
  private pause?: number;
  private isWanted = false;
  private isStopped = false;

  constructor(private readonly view: () => EditorView) {}

  update(update: ViewUpdate): void {
    if (!update.docChanged) return;
    this.sinceShown &&= this.sinceShown.composeDesc(update.changes.desc);
    this.sinceAsked &&= this.sinceAsked.composeDesc(update.changes.desc);
    this.isFresh.value = false;
    this.isTyping.value = update.transactions.some(
      (each) => each.isUserEvent("input") || each.isUserEvent("delete"),
    );
    clearTimeout(this.pause);
    this.pause = window.setTimeout(() => (this.isTyping.value = false), PAUSE_MS);
    // Ahead of the next frame, so that the check runs while the page draws.
    queueMicrotask(() => void this.review());
  }

  request(delay = 0): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.review(), delay);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.isStopped = true;
  }

  /** Where a span of the digest's text is now. */
  map({ from, to }: Span): Span {
    const changes = this.sinceShown;
    if (!changes) return { from, to };
    const at = (offset: number, side: number): number =>
      changes.mapPos(Math.min(offset, changes.length), side);
    return { from: at(from, from === to ? 1 : -1), to: at(to, 1) };
  }

  /** Applies edits that were worked out on the digest's text. */
  apply(edits: readonly Edit[], title: string): void {
    this.view().dispatch(
      {
        changes: edits.map((edit) => ({ ...this.map(edit), insert: edit.insert })),
      },
      asStep(title),
    );
  }

  private async review(): Promise<void> {
    this.isWanted = this.sinceAsked !== undefined;
    if (this.isWanted) return;
    const { doc } = this.view().state;
    this.sinceAsked = ChangeSet.empty(doc.length).desc;
    try {
      const digest = await digestFor(doc.toString());
      if (!this.isStopped) this.show(digest);
    } catch (thrown) {
      this.error.value = messageOf(thrown);
    }
    this.sinceAsked = undefined;
    if (this.isWanted && !this.isStopped) this.request();
  }

  private show(digest: Digest): void {
    this.sinceShown = this.sinceAsked;
    this.isFresh.value = this.sinceShown?.empty === true;
    this.digest.value = digest;
    this.error.value = undefined;
    const view = this.view();
    view.dispatch(
      setDiagnostics(
        view.state,
        // A text of the past is not judged by today's project.
        (view.state.readOnly ? [] : digest.problems).map((problem) => this.diagnosticOf(problem)),
      ),
    );
  }

  private diagnosticOf(problem: Problem): Diagnostic {
    const { severity, code } = problem;
    return {
      ...this.map(problem),
      severity: code === "unused" ? "hint" : severity,
      message: describeNotice({ ...noticeOf(problem), place: {} }),
      actions: fixesOf(problem).map(({ text, edits }) => ({
        name: text,
        apply: () => this.apply(edits, text),
      })),
    };
  }
}
