import { shallowReactive } from "vue";
import { Timeline, TYPING } from "../project/history";

/** What was typed in a plain field. Chromium's own history spans all fields, hidden ones too. */
export class FieldTyping extends Timeline {
  readonly state;

  constructor(private readonly field: HTMLInputElement | HTMLTextAreaElement) {
    super();
    this.state = shallowReactive({ text: field.value, typedAt: Date.now() });
  }

  /** For each of the field's `input` events. */
  note(): void {
    const [before, after] = [this.state.text, this.field.value];
    this.state.typedAt = Date.now();
    if (after === before) return;
    this.state.text = after;
    const steps = { undo: () => this.put(before), redo: () => this.put(after) };
    this.record({ title: TYPING, gesture: TYPING, ...steps });
  }

  /** False once the view has put another text in the field. */
  isIntact(): boolean {
    return this.field.value === this.state.text;
  }

  /** As if it were typed, so that the view gets its `input` and `change` events. */
  private put(text: string): void {
    this.state.text = text;
    this.field.select();
    document.execCommand(text === "" ? "delete" : "insertText", false, text);
  }
}
