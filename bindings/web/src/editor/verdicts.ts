// Each rule's verdict at the end of its first line.

import { type EditorState, type Extension, Prec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType, keymap } from "@codemirror/view";
import type { Verdict } from "../compiler/protocol.ts";
import { element } from "../dom.ts";
import { offsets } from "./positions.ts";

class Badge extends WidgetType {
  constructor(
    readonly verdict: Verdict,
    private readonly choose: (rule: string) => void,
  ) {
    super();
  }

  override eq({ verdict }: Badge): boolean {
    return verdict.name === this.verdict.name && verdict.summary === this.verdict.summary;
  }

  toDOM(): HTMLElement {
    const { name, summary, locality } = this.verdict;
    const onclick = (): void => this.choose(name);
    // The focus stays where it is, so that the typing can go on.
    const onmousedown = (event: Event): void => event.preventDefault();
    const properties = { className: `verdict ${locality}`, title: "See why", tabIndex: -1, onclick, onmousedown };
    return element("button", properties, summary);
  }
}

export const setVerdicts = StateEffect.define<Verdict[]>();

export function verdictBadges(choose: (rule: string, isByKey?: boolean) => void): Extension {
  const placed = (verdicts: Verdict[], { doc }: EditorState): DecorationSet => {
    const badges = verdicts.flatMap((verdict) => {
      const end = verdict.range && doc.lineAt(offsets(doc, verdict.range).from).to;
      return end === null ? [] : [Decoration.widget({ widget: new Badge(verdict, choose), side: 1 }).range(end)];
    });
    return Decoration.set(badges, true);
  };
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(badges, { effects, changes, state }) {
      const fresh = effects.findLast((effect) => effect.is(setVerdicts));
      return fresh ? placed(fresh.value, state) : badges.map(changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  });
  const chooseAtCursor = ({ state }: EditorView): boolean => {
    let name = "cascade";
    state.field(field).between(0, state.doc.lineAt(state.selection.main.head).to, (_from, _to, { spec }) => {
      name = (spec as { widget: Badge }).widget.verdict.name;
    });
    choose(name, true);
    return true;
  };
  const keys = ["Mod-Enter", "Ctrl-Enter"].map((key) => ({ key, run: chooseAtCursor }));
  return [field, Prec.high(keymap.of(keys))];
}
