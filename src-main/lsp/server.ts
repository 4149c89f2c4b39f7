/**
 * The language server. It only translates: what it answers comes from the services that the window's editor uses, in
 * a worker that a change of the text, a cancelled request or a limit ends.
 */
import {
  CompletionItemKind,
  createConnection,
  LSPErrorCodes,
  MarkupKind,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type Position,
  type ServerCapabilities,
  type TextEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Allowance } from '../../src-shared/answers/verification.ts';
import { messageOf, Refusal } from '../../src-shared/basics/refusal.ts';
import { difference, type Change } from '../../src-shared/language/editing/changes.ts';
import { wordStart } from '../../src-shared/language/syntax/tokens.ts';
import { askEditor } from '../jobs/editor.ts';
import type { JobOptions } from '../jobs/runner.ts';
import { rangeOf } from './findings.ts';
import { WatchedText } from './watched-text.ts';

export interface ServerOptions {
  readonly allowance: Allowance;
  readonly verifiesOnSave: boolean;
}

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['.'] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: true,
  documentFormattingProvider: true,
};

const COMPLETION_KINDS: Partial<Record<string, CompletionItemKind>> = {
  state: CompletionItemKind.EnumMember,
  message: CompletionItemKind.Event,
  family: CompletionItemKind.Enum,
  field: CompletionItemKind.Field,
  function: CompletionItemKind.Function,
  parameter: CompletionItemKind.Constant,
  value: CompletionItemKind.Value,
  output: CompletionItemKind.Value,
  variable: CompletionItemKind.Variable,
  input: CompletionItemKind.Variable,
};

interface Asking {
  readonly textDocument: { readonly uri: string };
  readonly position?: Position;
}

interface Place {
  readonly text: TextDocument;
  readonly source: string;
  readonly offset: number;
  readonly watched: WatchedText;
  readonly job: JobOptions;
}

const editsOf = (text: TextDocument, changes: readonly Change[]): TextEdit[] =>
  changes.map((change) => ({ range: rangeOf(text, change), newText: change.insert }));

/** Serves on standard input and output, until the client says to exit or goes away. */
export function serveLanguage({ allowance, verifiesOnSave }: ServerOptions): void {
  const connection = createConnection(process.stdin, process.stdout);
  const texts = new TextDocuments(TextDocument);
  const watching = new Map<string, WatchedText>();

  connection.onInitialize(() => ({ capabilities: CAPABILITIES, serverInfo: { name: 'dunlin' } }));
  texts.onDidOpen(({ document }) => {
    const { uri } = document;
    watching.get(uri)?.close();
    const watched = new WatchedText(document, allowance, (diagnostics) => {
      void connection.sendDiagnostics({ uri, version: document.version, diagnostics });
    });
    watching.set(uri, watched);
  });
  texts.onDidChangeContent(({ document }) => watching.get(document.uri)?.changed());
  texts.onDidSave(({ document }) => verifiesOnSave && watching.get(document.uri)?.saved());
  texts.onDidClose(({ document }) => {
    watching.get(document.uri)?.close();
    watching.delete(document.uri);
  });

  /** A refusal is told to a user who asked for a change. A text with errors simply has nothing to show. */
  const handler =
    <Request extends Asking, Result>(
      kind: 'proposes' | 'shows' | 'changes',
      answer: (place: Place, request: Request) => Promise<Result>,
    ) =>
    async (request: Request, token: CancellationToken): Promise<Result | null | ResponseError<never>> => {
      const text = texts.get(request.textDocument.uri);
      const watched = watching.get(request.textDocument.uri);
      if (!text || !watched) return null;
      const cancelled = new AbortController();
      const listening = token.onCancellationRequested(() => cancelled.abort());
      // A client filters the proposals by what is typed meanwhile, so they outlive a change.
      const signal = kind === 'proposes' ? cancelled.signal : AbortSignal.any([cancelled.signal, watched.outdated]);
      const offset = request.position ? text.offsetAt(request.position) : 0;
      try {
        const result = await answer(
          { text, source: text.getText(), offset, watched, job: { ...allowance, signal } },
          request,
        );
        signal.throwIfAborted();
        return result;
      } catch (error) {
        if (cancelled.signal.aborted) return new ResponseError(LSPErrorCodes.RequestCancelled, 'It was cancelled.');
        if (signal.aborted) return new ResponseError(LSPErrorCodes.ContentModified, 'The text has changed.');
        if (kind !== 'changes' && error instanceof Refusal) return null;
        return new ResponseError(LSPErrorCodes.RequestFailed, messageOf(error));
      } finally {
        listening.dispose();
      }
    };

  connection.onCompletion(
    handler('proposes', async ({ text, source, offset, watched: { known }, job }) => {
      const from = wordStart(source, offset);
      const range = rangeOf(text, { from, to: offset });
      const proposals = await askEditor(job, 'proposals', source, from, known?.names, known?.parameters ?? []);
      return proposals.map(({ label, detail }) => ({
        label,
        detail,
        kind: COMPLETION_KINDS[detail ?? ''] ?? CompletionItemKind.Keyword,
        textEdit: { range, newText: label },
      }));
    }),
  );
  connection.onHover(
    handler('shows', async ({ text, source, offset, job }) => {
      const hover = await askEditor(job, 'hover', source, offset);
      return hover
        ? { range: rangeOf(text, hover), contents: { kind: MarkupKind.PlainText, value: hover.text } }
        : null;
    }),
  );
  connection.onDefinition(
    handler('shows', async ({ text, source, offset, job }) => {
      const spans = await askEditor(job, 'definitions', source, offset);
      return spans.map((span) => ({ uri: text.uri, range: rangeOf(text, span) }));
    }),
  );
  connection.onReferences(
    handler('shows', async ({ text, source, offset, job }, { context }) => {
      const uses = await askEditor(job, 'uses', source, offset);
      const wanted = uses.filter(({ declares }) => context.includeDeclaration || !declares);
      return wanted.map((span) => ({ uri: text.uri, range: rangeOf(text, span) }));
    }),
  );
  connection.onRenameRequest(
    handler('changes', async ({ text, source, offset, job }, { newName }) => ({
      changes: { [text.uri]: editsOf(text, await askEditor(job, 'renaming', source, offset, newName)) },
    })),
  );
  connection.onDocumentFormatting(
    handler('changes', async ({ text, source, job }) => {
      const result = await askEditor(job, 'format', source);
      return result === source ? [] : editsOf(text, [difference(source, result)]);
    }),
  );

  texts.listen(connection);
  connection.listen();
}
