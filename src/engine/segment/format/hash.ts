const FNV_OFFSET = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

let lastId: string | undefined;
let lastHash = 0;

/** FNV-1a over UTF-16 units, with MurmurHash3's finaliser. A write asks every segment for one id, so the last is kept. */
export function hashId(id: string): number {
  if (id === lastId) return lastHash;
  let hash = FNV_OFFSET;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), FNV_PRIME);
  lastId = id;
  lastHash = mix(hash);
  return lastHash;
}

export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = FNV_OFFSET;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at]!, FNV_PRIME);
  return mix(hash);
}

function mix(hash: number): number {
  const once = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** The tag of a free slot in the id table. */
export const FREE_SLOT = 0;

/** One byte of a hash, which settles most misses without a look at anything else. */
export function tagOf(hash: number): number {
  return hash >>> 24 || 1;
}
