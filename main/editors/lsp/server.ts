// The language server: the window's editor services, in the protocol's terms.
import type { Readable, Writable } from "node:stream";
import {
  CodeActionKind,
  type Connection,
  createConnection,
  type DocumentSymbol,
  type Location,
  LSPErrorCodes,
  MarkupKind,
  type Position,
  ResponseError,
  type ServerCapabilities,
  type SymbolInformation,
  type TextDocumentIdentifier,
  TextDocuments,
  TextDocumentSyncKind,
  type TextEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { describeNotice, ReckonError, toNotice } from "../../../core/base";
import type { Environment, Span } from "../../../core/rules";
import { describeAt, formatRules, renameAt, unquoteName, usesAt } from "../../../core/rules";
import { version } from "../../../package.json";
import { completionsAt } from "./completion";
import { diagnosticsOf, quickFixesIn } from "./problems";
import { DocumentReview } from "./review";
import { symbolsOf } from "./symbols";

/** Long enough to read the changes that came during a check, so that only the last is checked. */
const PAUSE_MILLISECONDS = 5;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  completionProvider: { triggerCharacters: [".", '"', "$", "`"] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
};

export function start(input: Readable, output: Writable): void {
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  const reviews = new WeakMap<TextDocument, DocumentReview>();
  const environment: Environment = {};
  const client = { takesSnippets: false, takesNesting: false };

  function reviewOf(document: TextDocument): DocumentReview {
    const earlier = reviews.get(document);
    if (earlier?.text !== document.getText()) {
      // Checking the new text spoils it, even if that fails.
      reviews.delete(document);
      reviews.set(document, new DocumentReview(document, environment, earlier?.analyse));
    }
    return reviews.get(document)!;
  }

  /** A handler that answers null unless its document is open and is a ruleset's text. */
  function answer<Params extends { textDocument: TextDocumentIdentifier }, Result>(
    handle: (review: DocumentReview, offset: number, params: Params) => Result | undefined,
  ): (params: Params) => Result | null {
    return (params: Params & { position?: Position }) => {
      const document = documents.get(params.textDocument.uri);
      try {
        const review = document && reviewOf(document);
        if (!review?.isText) return null;
        const offset = params.position ? review.document.offsetAt(params.position) : 0;
        return handle(review, offset, params) ?? null;
      } catch (error) {
        throw new ResponseError(LSPErrorCodes.RequestFailed, describeNotice(toNotice(error)));
      }
    };
  }

  connection.onInitialize(({ capabilities, initializationOptions }) => {
    const { completion, documentSymbol } = capabilities?.textDocument ?? {};
    client.takesSnippets = completion?.completionItem?.snippetSupport === true;
    client.takesNesting = documentSymbol?.hierarchicalDocumentSymbolSupport === true;
    const { engines } = (initializationOptions ?? {}) as { engines?: unknown };
    if (Array.isArray(engines)) environment.engines = engines.map(String);
    return { capabilities: CAPABILITIES, serverInfo: { name: "reckon", version } };
  });

  connection.onCodeAction(
    answer((review, _, { range, context }) =>
      context?.only?.includes(CodeActionKind.QuickFix) === false ? [] : quickFixesIn(review, range),
    ),
  );
  connection.onCompletion(
    answer((review, offset) => completionsAt(review, offset, client.takesSnippets)),
  );
  connection.onHover(
    answer((review, offset) => {
      const found = describeAt(review.analysis, offset);
      // Not Markdown: a comment is the user's text.
      const value = [found?.signature, found?.help].filter(Boolean).join("\n\n");
      return (
        found && { range: review.rangeOf(found), contents: { kind: MarkupKind.PlainText, value } }
      );
    }),
  );
  connection.onDefinition(
    answer((review, offset) => {
      const definition = describeAt(review.analysis, offset)?.definition;
      return definition && locationOf(review, definition);
    }),
  );
  connection.onReferences(
    answer((review, offset, { context }) =>
      usesAt(review.analysis, offset)
        .filter(
          ({ from, symbol }) => context.includeDeclaration || from !== symbol.definition?.from,
        )
        .map((use) => locationOf(review, use)),
    ),
  );
  connection.onPrepareRename(
    answer((review, offset) => {
      const found = describeAt(review.analysis, offset);
      return found?.definition && { range: review.rangeOf(found), placeholder: found.name };
    }),
  );
  connection.onRenameRequest(
    answer((review, offset, { newName }) => {
      const name = /^`.*`$/.test(newName) ? unquoteName(newName) : newName;
      const edits = review.editsOf(renameAt(review.analysis, offset, name));
      return { changes: { [review.document.uri]: edits } };
    }),
  );
  connection.onDocumentSymbol(
    answer((review) =>
      client.takesNesting ? symbolsOf(review) : flattened(review.document.uri, symbolsOf(review)),
    ),
  );
  connection.onDocumentFormatting(answer(formatted));

  publishProblems(connection, documents, reviewOf);
  documents.listen(connection);
  connection.listen();
}

function publishProblems(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  reviewOf: (document: TextDocument) => DocumentReview,
): void {
  const timers = new Map<string, NodeJS.Timeout>();
  function publish(document: TextDocument): void {
    const { uri, version } = document;
    try {
      const diagnostics = diagnosticsOf(reviewOf(document));
      void connection.sendDiagnostics({ uri, version, diagnostics });
    } catch (error) {
      connection.console.error(describeNotice(toNotice(error)));
    }
  }
  documents.onDidChangeContent(({ document }) => {
    const earlier = timers.get(document.uri);
    clearTimeout(earlier);
    timers.set(document.uri, setTimeout(publish, earlier ? PAUSE_MILLISECONDS : 0, document));
  });
  documents.onDidClose(({ document: { uri } }) => {
    clearTimeout(timers.get(uri));
    timers.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
}

function locationOf(review: DocumentReview, span: Span): Location {
  return { uri: review.document.uri, range: review.rangeOf(span) };
}

function flattened(uri: string, symbols: DocumentSymbol[], parent?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName: parent },
    ...flattened(uri, children, name),
  ]);
}

/** No edits for a text with a syntax error, which is underlined already: saving must not fail. */
function formatted(review: DocumentReview): TextEdit[] {
  const { text } = review;
  const from = text.startsWith("\uFEFF") ? 1 : 0;
  try {
    const edits = review.editsOf([{ from, to: text.length, insert: formatRules(text, "text") }]);
    return edits[0].newText === text.slice(from) ? [] : edits;
  } catch (error) {
    if (error instanceof ReckonError) return [];
    throw error;
  }
}
