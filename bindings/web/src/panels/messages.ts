// Errors and warnings: underlined in the grammar, and listed below it with their fixes.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Annotation, Fix } from "../compiler/protocol.ts";
import { counted, element, find, inline, prose } from "../dom.ts";
import { offsets } from "../editor/positions.ts";

const MOST_LISTED = 50;

/** A fix is right only for the text that it was found in. */
function applyFix(view: EditorView, checked: Text, { range, text }: Fix): void {
  if (!view.state.doc.eq(checked)) return;
  const { from, to } = offsets(checked, range);
  const selection = { anchor: from + view.state.toText(text).length };
  view.dispatch({ changes: { from, to, insert: text }, selection, scrollIntoView: true, userEvent: "fix" });
  view.focus();
}

function fixButtons(view: EditorView, checked: Text, fixes: Fix[]): HTMLElement {
  const button = (fix: Fix): HTMLElement =>
    element("button", { onclick: () => applyFix(view, checked, fix) }, ...inline(fix.title));
  return element("div", { className: "fixes" }, ...fixes.map(button));
}

function underline(view: EditorView, checked: Text, { range, severity, text, fixes }: Annotation): Diagnostic {
  return {
    ...offsets(checked, range),
    severity: severity ?? "info",
    message: text,
    renderMessage: () => element("div", { className: "message" }, ...prose(text), fixButtons(view, checked, fixes)),
  };
}

function item(view: EditorView, checked: Text, { range, severity, text, fixes }: Annotation): HTMLElement {
  const onclick = (): void => {
    view.dispatch({ selection: { anchor: offsets(view.state.doc, range).from }, scrollIntoView: true });
    view.focus();
  };
  const kind = severity ?? "note";
  const place = element("button", { className: "place", onclick }, `${kind}, line ${range.start.line + 1}`);
  const [headline, ...rest] = prose(text);
  headline?.prepend(place, " ");
  const parts = [headline ?? place, fixButtons(view, checked, fixes), ...rest];
  return element("li", { className: `message ${kind}` }, ...parts);
}

function showsCursor(view: EditorView): boolean {
  const cursor = view.hasFocus && view.coordsAtPos(view.state.selection.main.head);
  const { top, bottom } = view.scrollDOM.getBoundingClientRect();
  return !!cursor && cursor.top >= top && cursor.bottom <= bottom;
}

export function showMessages(view: EditorView, annotations: Annotation[]): void {
  const checked = view.state.doc;
  const underlines = annotations.map((annotation) => underline(view, checked, annotation));
  view.dispatch(setDiagnostics(view.state, underlines));

  const isError = ({ severity }: Annotation): number => Number(severity === "error");
  const listed = annotations.toSorted((one, other) => isError(other) - isError(one)).slice(0, MOST_LISTED);
  const others = annotations.length - listed.length;
  const showedCursor = showsCursor(view);
  find("#messages").replaceChildren(
    ...listed.map((annotation) => item(view, checked, annotation)),
    ...(others ? [element("li", { className: "message" }, `and ${others} more, underlined above`)] : []),
  );
  // The list takes its room from the editor, and must not cover the line that is being typed.
  if (showedCursor && !showsCursor(view)) {
    view.dispatch({ effects: EditorView.scrollIntoView(view.state.selection.main.head, { yMargin: 120 }) });
  }
}

export function tally(annotations: Annotation[]): string {
  const kinds = (["error", "warning", null] as const).flatMap((kind) => {
    const count = annotations.filter(({ severity }) => severity === kind).length;
    return count ? [counted(count, kind ?? "note")] : [];
  });
  return kinds.join(", ") || "No errors or warnings";
}
