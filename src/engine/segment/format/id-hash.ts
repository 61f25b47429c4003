const FNV_OFFSET = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

let lastId: string | undefined;
let lastHash = 0;

/** FNV-1a over UTF-16 units, with MurmurHash3's finaliser. A write asks every segment for one id, so the last is kept. */
export function hashId(id: string): number {
  if (id === lastId) return lastHash;
  let hash = FNV_OFFSET;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), FNV_PRIME);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  lastId = id;
  lastHash = hash ^ (hash >>> 16);
  return lastHash;
}

/** The tag of a free slot in the id table. */
export const FREE_SLOT = 0;

/** One byte of a hash, which settles most misses without a look at anything else. */
export function tagOf(hash: number): number {
  return hash >>> 24 || 1;
}
