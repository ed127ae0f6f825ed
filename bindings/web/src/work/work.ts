// A grammar with its words.

import type { Source } from "../compiler/protocol.ts";

export interface Work {
  /** The stem of the files that are downloaded. */
  name: string;
  grammar: string;
  words: string;
  /** The tables and grammars that it may name, by their file names. */
  others: Record<string, string>;
}

/** Of a link's content, or of the files that are opened together. */
export const MOST_BYTES = 4 << 20;

export function sourceOf({ name, grammar, others }: Work): Source {
  return { file: `${name}.phon`, grammar, others };
}

export function fileStem(name: string): string {
  return name.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "-").slice(0, 60) || "grammar";
}

/** Links and storage can hold anything. */
export function asWork(value: unknown): Work | undefined {
  const { name, grammar, words, others } = (value ?? {}) as Record<string, unknown>;
  const isText = typeof name === "string" && typeof grammar === "string" && typeof words === "string";
  const files = Object.entries(others ?? {}).filter((file): file is [string, string] => typeof file[1] === "string");
  return isText ? { name: fileStem(name), grammar, words, others: Object.fromEntries(files) } : undefined;
}

/** Its words are those of its `test` lines. */
export function withTestedWords(name: string, grammar: string): Work {
  const words = [...grammar.matchAll(/^[ \t]*test[ \t]+"([^"\r\n]+)"/gm)].map((line) => line[1]);
  return { name: fileStem(name), grammar, words: [...new Set(words)].join("\n"), others: {} };
}
