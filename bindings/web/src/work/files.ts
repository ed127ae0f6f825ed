// A grammar from the user's disk, with the tables and grammars that it names.

import { MOST_BYTES, type Work, withTestedWords } from "./work.ts";

const BY_MARK: Record<string, string> = { "255,254": "utf-16le", "254,255": "utf-16be" };

export type Opened =
  | { kind: "new" | "extended"; work: Work }
  | { kind: "too large" }
  | { kind: "not text"; name: string }
  | { kind: "several grammars"; names: string[] };

async function textOf(file: File): Promise<string | undefined> {
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const text = new TextDecoder(BY_MARK[bytes.subarray(0, 2).join()] ?? "utf-8", { fatal: true }).decode(bytes);
    return text.includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
}

/** The file that nothing names is the grammar. If the `current` one names them all, they are added to it. */
export async function opened(files: File[], current: Work): Promise<Opened> {
  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES) return { kind: "too large" };
  const texts = new Map<string, string>();
  for (const file of files) {
    const text = await textOf(file);
    if (text === undefined) return { kind: "not text", name: file.name };
    texts.set(file.name, text);
  }
  const isNamedIn = (grammars: string[], name: string): boolean => grammars.some((text) => text.includes(`"${name}"`));
  const known = [current.grammar, ...Object.values(current.others)];
  const outermost = [...texts.keys()].filter((name) => !isNamedIn([...texts.values()], name));
  const grammars = outermost.filter((name) => !/\.[ct]sv$/i.test(name) && !isNamedIn(known, name));
  const [main] = grammars;
  if (grammars.length > 1) return { kind: "several grammars", names: grammars };
  if (main === undefined) {
    return { kind: "extended", work: { ...current, others: { ...current.others, ...Object.fromEntries(texts) } } };
  }
  const work = withTestedWords(main.replace(/\.[^.]*$/, ""), texts.get(main) ?? "");
  texts.delete(main);
  return { kind: "new", work: { ...work, others: Object.fromEntries(texts) } };
}
