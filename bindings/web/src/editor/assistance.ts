// What a name stands for, and which names fit at the cursor.

import type { CompletionSource } from "@codemirror/autocomplete";
import { EditorState, type Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import { Lane } from "../compiler/lane.ts";
import type { Source } from "../compiler/protocol.ts";
import { element } from "../dom.ts";
import { offsets, position } from "./positions.ts";

export function assistance(source: () => Source): Extension {
  const lanes = { hover: new Lane(), completion: new Lane() };
  const hover = hoverTooltip(
    async ({ state: { doc } }, offset) => {
      const caption = (await lanes.hover.ask(source(), "hover", position(doc, offset)))?.answer;
      if (!caption) return null;
      const { from, to } = offsets(doc, caption.range);
      return { pos: from, end: to, create: () => ({ dom: element("div", { className: "caption" }, caption.text) }) };
    },
    { hideOnChange: true },
  );
  // Only when asked for: most of what is typed is a segment, and Enter must then start a new line.
  const autocomplete: CompletionSource = async ({ explicit, state: { doc }, pos }) => {
    const found = explicit ? (await lanes.completion.ask(source(), "complete", position(doc, pos)))?.answer : undefined;
    if (!found) return null;
    const options = found.options.map(({ label, detail }) => ({ label, detail: detail ?? undefined }));
    return { ...offsets(doc, found.range), options, validFor: /^[\p{L}\p{M}\p{N}-]*$/u };
  };
  return [hover, EditorState.languageData.of(() => [{ autocomplete }])];
}
