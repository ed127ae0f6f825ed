// The compiler's lines and characters, and the editor's offsets.

import type { Text } from "@codemirror/state";
import type { Position, Range } from "../compiler/protocol.ts";

function offset(text: Text, { line, character }: Position): number {
  const { from, to } = text.line(Math.min(line + 1, text.lines));
  return Math.min(from + character, to);
}

export function offsets(text: Text, range: Range): { from: number; to: number } {
  return { from: offset(text, range.start), to: offset(text, range.end) };
}

export function position(text: Text, offset: number): Position {
  const { number, from } = text.lineAt(offset);
  return { line: number - 1, character: offset - from };
}
