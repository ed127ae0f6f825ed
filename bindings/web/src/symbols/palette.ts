// Buttons that type a symbol into the editor that was used last.

import type { EditorView } from "@codemirror/view";
import { element, find, moveByArrows } from "../dom.ts";
import { GROUPS, shown } from "./letters.ts";

export function startPalette(...editors: [EditorView, ...EditorView[]]): void {
  const [groups, keys] = [find<HTMLSelectElement>("#palette select"), find("#palette [role=toolbar]")];
  let [target] = editors;
  // Passing through an editor with Tab, on the way to the palette, does not choose it.
  for (const editor of editors) {
    for (const use of ["pointerdown", "keydown"]) {
      editor.contentDOM.addEventListener(use, (event) => {
        if (!(event instanceof KeyboardEvent && ["Tab", "Shift"].includes(event.key))) target = editor;
      });
    }
  }
  const showGroup = (): void => {
    const buttons = (GROUPS[groups.value] ?? []).map((letter, place) => {
      const onclick = (): void => {
        target.dispatch(target.state.replaceSelection(letter.text), { scrollIntoView: true, userEvent: "input" });
        target.focus();
      };
      const title = `${letter.description}; or type \\${letter.code}`;
      // The editor keeps the focus, so a phone's keyboard stays open.
      const onmousedown = (event: Event): void => event.preventDefault();
      const properties = { title, ariaLabel: letter.description, tabIndex: place ? -1 : 0, onclick, onmousedown };
      return element("button", properties, shown(letter));
    });
    keys.replaceChildren(...buttons);
  };
  groups.append(...Object.keys(GROUPS).map((name) => new Option(name)));
  groups.onchange = showGroup;
  moveByArrows(keys);
  showGroup();
}
