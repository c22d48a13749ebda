import type { Range, TextEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Digest, Edit, Environment, IndexedReview, Span } from "../../../core/rules";
import { analyser, digestOf } from "../../../core/rules";

/** One version of an open document, checked. Core and the protocol both count UTF-16 units. */
export class DocumentReview {
  readonly text: string;
  readonly analysis: IndexedReview;
  /** False for XML, DMN and sheets, whose spans lie in a translation. */
  readonly isText: boolean;
  private digested?: Digest;

  constructor(
    readonly document: TextDocument,
    environment: Environment,
    /** The document's own, which its next version takes over. */
    readonly analyse = analyser(),
  ) {
    this.text = document.getText();
    this.analysis = analyse(this.text, environment);
    this.isText = this.analysis.ruleset.source === this.text;
  }

  get digest(): Digest {
    return (this.digested ??= digestOf(this.analysis));
  }

  rangeOf({ from, to }: Span): Range {
    return { start: this.document.positionAt(from), end: this.document.positionAt(to) };
  }

  /** What is inserted gets the document's own line ends. */
  editsOf(edits: readonly Edit[]): TextEdit[] {
    const lineEnd = /\r\n?|\n/.exec(this.text)?.[0] ?? "\n";
    return edits.map((edit) => ({
      range: this.rangeOf(edit),
      newText: edit.insert.replace(/\r\n?|\n/g, lineEnd),
    }));
  }
}
