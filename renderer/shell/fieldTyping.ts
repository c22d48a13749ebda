import { shallowReactive } from "vue";
import { type Direction, type History, type Step, TYPING } from "../project/history";

/**
 * What has been typed in a plain field. Chromium keeps one history for all the fields of a page,
 * hidden ones too, so it is used only as far back as the text that this field began with.
 */
export class FieldTyping implements History {
  readonly state;
  private readonly first: string;

  constructor(private readonly field: HTMLInputElement | HTMLTextAreaElement) {
    this.first = field.value;
    this.state = shallowReactive({ text: field.value, typedAt: Date.now(), undone: 0 });
  }

  note({ inputType }: InputEvent): void {
    const { state } = this;
    state.text = this.field.value;
    state.typedAt = Date.now();
    if (inputType === "historyUndo") state.undone++;
    else state.undone = inputType === "historyRedo" ? state.undone - 1 : 0;
  }

  /** False once the view has put another text in the field. */
  isIntact(): boolean {
    return this.field.value === this.state.text;
  }

  next(direction: Direction): Step | undefined {
    const { text, undone } = this.state;
    if (direction === "undo" ? text === this.first : undone === 0) return undefined;
    return { title: TYPING, at: 0, run: () => document.execCommand(direction) };
  }
}
