// Joins the parts of the page.

import { lintGutter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Source } from "./compiler/protocol.ts";
import { find } from "./dom.ts";
import { assistance } from "./editor/assistance.ts";
import { Editor } from "./editor/editor.ts";
import { highlighting } from "./editor/highlighting.ts";
import { verdictBadges } from "./editor/verdicts.ts";
import { Checking } from "./panels/checking.ts";
import { startDialogs } from "./panels/dialogs.ts";
import { startDownloads } from "./panels/downloads.ts";
import { Mapping } from "./panels/mapping.ts";
import { Rules } from "./panels/rules.ts";
import { Shelf } from "./panels/shelf.ts";
import { revealTab, showTab, startTabs } from "./panels/tabs.ts";
import { startPalette } from "./symbols/palette.ts";
import { type Work, sourceOf } from "./work/work.ts";

const grammar = new Editor(find("#grammar"), "Grammar", [
  lineNumbers(),
  lintGutter(),
  highlighting,
  verdictBadges(openRule),
  assistance(source),
  keymap.of([...lintKeymap, ...searchKeymap]),
  EditorView.lineWrapping,
  EditorView.updateListener.of(({ docChanged }) => {
    if (!docChanged) return;
    const work = current();
    follow(work);
    shelf.edited(work);
  }),
]);

const words = new Editor(find("#words"), "Words, one on each line", [
  EditorView.updateListener.of(({ docChanged, selectionSet, state: { doc, selection } }) => {
    if (docChanged) {
      const work = current();
      void mapping.refresh(sourceOf(work), doc);
      shelf.edited(work);
    }
    const line = doc.lineAt(selection.main.head);
    if ((docChanged || selectionSet) && line.text.trim()) mapping.choose(line.number - 1);
  }),
]);

const rules = new Rules(openRule);
const checking = new Checking(grammar.view, (verdicts) => rules.update(source(), verdicts));
const mapping = new Mapping((isClick) => (isClick ? revealTab : showTab)("derivation"));
const shelf = new Shelf(
  () => ({ grammar: grammar.text, words: words.text }),
  (work) => {
    grammar.open(work.grammar);
    words.open(work.words);
    checking.reset();
    mapping.reset();
    follow(current());
  },
);

function current(): Work {
  return shelf.current();
}

function source(): Source {
  return sourceOf(current());
}

function follow(work: Work): void {
  const source = sourceOf(work);
  void mapping.refresh(source, words.view.state.doc);
  void checking.refresh(source);
}

function openRule(rule: string, isByKey = false): void {
  revealTab("rule");
  rules.choose(rule);
  if (isByKey) find("#rule").focus({ preventScroll: true });
}

startPalette(grammar.view, words.view);
startTabs(() => void rules.refresh());
startDownloads(current);
startDialogs(current);
find("#unstarted").remove();
void shelf.start();
