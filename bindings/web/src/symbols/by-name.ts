// A backslash and a few letters offer the symbols of that name or description.

import { type CompletionSource, completionStatus, insertCompletionText } from "@codemirror/autocomplete";
import { EditorState, type Extension } from "@codemirror/state";
import { type Command, keymap } from "@codemirror/view";
import { GROUPS, type Letter, shown } from "./letters.ts";

const ALL = Object.values(GROUPS).flat();

function matching(typed: string): Letter[] {
  const fits = [
    ({ code }: Letter) => code === typed,
    ({ code }: Letter) => code.startsWith(typed),
    ({ description }: Letter) => ` ${description}`.includes(` ${typed}`),
  ];
  return [...new Set(fits.flatMap((fit) => ALL.filter(fit)))];
}

const NAME = /\\[\w?~]*$/;

const autocomplete: CompletionSource = (context) => {
  const typed = context.matchBefore(NAME);
  if (!typed) return null;
  const options = matching(typed.text.slice(1)).map((letter) => ({
    label: shown(letter),
    detail: `\\${letter.code}  ${letter.description}`,
    apply: letter.text,
  }));
  return { from: typed.from, options, filter: false };
};

/** A quick typist presses Enter before the list has caught up. */
const acceptFirst: Command = (view) => {
  const { head } = view.state.selection.main;
  const typed = NAME.exec(view.state.sliceDoc(view.state.doc.lineAt(head).from, head))?.[0];
  const letter = typed && completionStatus(view.state) === "pending" && matching(typed.slice(1))[0];
  if (!letter) return false;
  view.dispatch(insertCompletionText(view.state, letter.text, head - typed.length, head));
  return true;
};

export const symbolsByName: Extension = [
  EditorState.languageData.of(() => [{ autocomplete }]),
  keymap.of(["Enter", "Tab"].map((key) => ({ key, run: acceptFirst }))),
];
