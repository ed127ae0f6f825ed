// An editor for a grammar or for words.

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap } from "@codemirror/view";
import { symbolsByName } from "../symbols/by-name.ts";

export class Editor {
  readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, label: string, own: Extension) {
    this.extensions = [
      own,
      history(),
      highlightSpecialChars(),
      highlightActiveLine(),
      autocompletion({ icons: false, activateOnTypingDelay: 0, interactionDelay: 0 }),
      symbolsByName,
      // Tab leaves the editor unless it has something to accept.
      keymap.of([{ key: "Tab", run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    ];
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, so that undoing cannot bring one work's text into another. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
  }
}
