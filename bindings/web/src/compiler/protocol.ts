// What the page can ask of the compiler. `compiler/src/questions.rs` is the other end.

/** From 0, with `character` in UTF-16 code units. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Fix {
  title: string;
  range: Range;
  text: string;
}

export interface Annotation {
  range: Range;
  /** Null for a remark that a limit left something unchecked. */
  severity: "error" | "warning" | null;
  code: string | null;
  text: string;
  fixes: Fix[];
}

export interface Verdict {
  name: string;
  summary: string;
  locality: "local" | "non-local" | "unknown";
  /** Null for the cascade, and for a repeat of a rule. */
  range: Range | null;
}

export interface Findings {
  hasErrors: boolean;
  annotations: Annotation[];
  /** The last is on the cascade. */
  verdicts: Verdict[];
}

export interface WordResult {
  output?: string;
  error?: string;
}

export interface Completions {
  range: Range;
  options: { label: string; detail: string | null }[];
}

export type ExportFormat = "html" | "pfst" | "att" | "syms" | "json" | "dot" | "svg";

/** For each topic, what is given and what comes back. */
export interface Topics {
  read: [object, Findings];
  analyse: [object, Findings];
  hover: [Position, { range: Range; text: string } | null];
  complete: [Position, Completions];
  map: [{ words: string[] }, { results: WordResult[]; notes: string[] }];
  trace: [{ word: string }, { allRules: string; onlyChanges: string }];
  explain: [{ rule: string }, string];
  draw: [{ rule: string }, { svg: string; summary: string } | null];
  export: [{ format: ExportFormat }, string[]];
}

export interface Source {
  file: string;
  grammar: string;
  /** The tables and grammars that it may name. */
  others: Record<string, string>;
}

export interface Question {
  source: Source;
  topic: keyof Topics;
}

export interface Failure {
  /** As in the library's errors, or "crash" if the compiler itself stopped. */
  kind: string;
  message: string;
}

export type Reply<Answer = unknown> =
  | { answer: Answer; attachment: Uint8Array<ArrayBuffer>; failure?: undefined }
  | { answer?: undefined; failure: Failure };
