// Colours, by the same patterns as in the VS Code extension. This reads as much of TextMate's format as they use.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Tag } from "@lezer/highlight";
import textMate from "../../../../editors/vscode/phon.tmLanguage.json";

interface Pattern {
  name?: string;
  match?: string;
  captures?: Record<string, { name: string } | undefined>;
  begin?: string;
  end?: string;
  patterns?: Pattern[];
}

interface Piece {
  end: number;
  scope?: string;
}

interface State {
  /** The pattern that has begun and not ended. */
  inside?: Pattern;
  /** The rest of the last match. */
  pieces: Piece[];
}

/** The class of a scope is its first two parts, as in `keyword-control`. */
const CLASSES = [
  "comment-line",
  "string-quoted",
  "keyword-control",
  "keyword-operator",
  "storage-modifier",
  "storage-type",
  "entity-name",
  "constant-language",
  "support-constant",
  "variable-parameter",
];
const tokenTable = Object.fromEntries(CLASSES.map((name) => [name, Tag.define()]));
const expressions = new Map<string, RegExp>();

function matchHere(source: string | undefined, stream: StringStream): RegExpExecArray | null {
  if (source === undefined) return null;
  const expression = expressions.get(source) ?? new RegExp(source, "dy");
  expressions.set(source, expression);
  expression.lastIndex = stream.pos;
  return expression.exec(stream.string);
}

function nextPieces(stream: StringStream, state: State): Piece[] {
  const ending = matchHere(state.inside?.end, stream);
  if (ending) state.inside = undefined;
  if (ending?.[0]) return [{ end: stream.pos + ending[0].length }];
  for (const pattern of state.inside?.patterns ?? textMate.patterns) {
    const found = matchHere(pattern.match ?? pattern.begin, stream);
    if (!found?.[0]) continue;
    if (pattern.begin) state.inside = pattern;
    const captured = Object.entries(pattern.captures ?? {}).flatMap(([group, capture]) => {
      const place = found.indices?.[Number(group)];
      return place ? [{ end: place[0] }, { end: place[1], scope: capture?.name }] : [];
    });
    return [...captured, { end: stream.pos + found[0].length, scope: pattern.name }];
  }
  return [{ end: stream.pos + 1 }];
}

const language = StreamLanguage.define<State>({
  tokenTable,
  languageData: { commentTokens: { line: "//" } },
  startState: () => ({ pieces: [] }),
  copyState: (state) => ({ ...state }),
  token(stream, state) {
    const pieces = stream.sol() || !state.pieces.length ? nextPieces(stream, state) : state.pieces;
    const piece = pieces.find(({ end }) => end > stream.pos);
    stream.pos = piece?.end ?? stream.pos + 1;
    state.pieces = pieces.filter(({ end }) => end > stream.pos);
    return piece?.scope?.split(".", 2).join("-") ?? null;
  },
});

export const highlighting: Extension = [
  language,
  syntaxHighlighting(HighlightStyle.define(Object.entries(tokenTable).map(([name, tag]) => ({ tag, class: name })))),
];
