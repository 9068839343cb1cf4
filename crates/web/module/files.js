// Reads packs, scores and the module's own WebAssembly, in a browser or in Node.

/** @import { Source } from "./index.js" */
import { shown } from "./arguments.js";

/**
 * Not an import, which bundlers would try to follow.
 * @type {{readFile(path: string | URL): Promise<Uint8Array>} | undefined}
 */
const disk = Reflect.get(globalThis, "process")?.getBuiltinModule?.("node:fs/promises");

/** @typedef {"runtime" | "reader"} Binary */

/** @type {Map<Binary, Promise<WebAssembly.Module>>} */
const modules = new Map();

/**
 * The bytes, as a copy that nobody else can change.
 * @param {Source} source
 * @param {AbortSignal} [signal]
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export async function read(source, signal) {
  if (source instanceof ArrayBuffer) return new Uint8Array(source.slice(0));
  if (ArrayBuffer.isView(source))
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
  if (!(typeof source === "string" || source instanceof URL || source instanceof Blob))
    throw new TypeError(`the file is ${shown(source)}; expected a URL, a Blob or bytes`);
  try {
    if (source instanceof Blob) return new Uint8Array(await source.arrayBuffer());
    if (disk && !/^(https?|data|blob):/i.test(String(source)))
      return new Uint8Array(await disk.readFile(source));
    const response = await fetch(source, { signal });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    signal?.throwIfAborted();
    const reason = cause instanceof Error ? cause.message : cause;
    throw new Error(`cannot read ${nameOf(source) ?? "the file"}: ${reason}`, { cause });
  }
}

/**
 * For messages.
 * @param {Source} source
 */
export function nameOf(source) {
  if (source instanceof File) return source.name;
  const isAddress = typeof source === "string" || source instanceof URL;
  return isAddress && !/^(data|blob):/i.test(String(source)) ? String(source) : undefined;
}

/**
 * Fetches a binary when it is first wanted, and again only if that failed.
 * @param {Binary} binary
 */
export function compile(binary) {
  const module = modules.get(binary) ?? fetchModule(binary);
  modules.set(binary, module);
  module.catch(() => modules.delete(binary));
  return module;
}

/** @param {Binary} binary */
async function fetchModule(binary) {
  // Each is spelt out, for bundlers to find.
  const url =
    binary === "reader"
      ? new URL("./reader.wasm", import.meta.url)
      : new URL("./runtime.wasm", import.meta.url);
  // Not streamed, which would need the server to know the type application/wasm.
  const bytes = await read(url);
  return WebAssembly.compile(bytes).catch((cause) => {
    throw new Error(`cannot compile ${nameOf(url) ?? binary}: ${cause.message}`, { cause });
  });
}
