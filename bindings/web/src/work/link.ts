// A work inside an address: `#work=`, and its JSON, deflated, in base64url. Browsers send no server that part.

import { MOST_BYTES, type Work, asWork } from "./work.ts";

const PREFIX = "#work=";

export function isLink(hash: string): boolean {
  return hash.startsWith(PREFIX);
}

/** `undefined` if it is too large to be opened again. */
export async function linkTo(work: Work): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(work)]);
  if (json.size > MOST_BYTES) return undefined;
  const bytes = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(""));
  return new URL(PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""), location.href).href;
}

/** `undefined` if it is damaged, or would unpack to too much. */
export async function workIn(hash: string): Promise<Work | undefined> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MOST_BYTES) controller.error(new RangeError());
      else controller.enqueue(chunk);
    },
  });
  try {
    const base64 = hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
    const unpacked = packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
    return asWork(await new Response(unpacked).json());
  } catch {
    return undefined;
  }
}
