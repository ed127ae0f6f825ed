// Runs the compiler off the page's thread, one question at a time.

import type { Question, Reply } from "./protocol.ts";

interface Compiler {
  memory: WebAssembly.Memory;
  buffer: (length: number) => number;
  answer: () => number;
}

let compiler: Compiler | undefined;

/** Rust's strings cannot hold half of a surrogate pair. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}

function reply({ memory, buffer, answer }: Compiler, question: Question): Reply {
  const view = (length: number): Uint8Array => {
    // The memory may move as the buffer grows, and an address above 2 GiB comes back negative.
    const address = buffer(length) >>> 0;
    return new Uint8Array(memory.buffer, address, length);
  };
  const asked = new TextEncoder().encode(JSON.stringify(question, wellFormed));
  view(asked.length).set(asked);
  const bytes = view(answer());
  const end = bytes.indexOf("\n".charCodeAt(0));
  const json = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))) as Reply;
  return json.failure ? json : { ...json, attachment: bytes.slice(end + 1) };
}

onmessage = ({ data }: MessageEvent<{ module: WebAssembly.Module; question: Question }>) => {
  compiler ??= new WebAssembly.Instance(data.module).exports as unknown as Compiler;
  postMessage(reply(compiler, data.question));
};
