import { join } from "node:path";
import type { Directory, ReadableFile, WritableFile } from "./directory.js";

/** Smaller chunks are joined, so that a file of many parts takes few system calls. */
const WRITE_BYTES = 1 << 20;

export type Write = (bytes: Uint8Array) => Promise<void> | undefined;

/** What messages call a file. */
export function pathOf(directory: Directory, name: string): string {
  return join(directory.location, name);
}

/** Writes a whole file and syncs it. A failure leaves no file, where it can be removed. */
export async function writeFile<Result>(
  directory: Directory,
  name: string,
  fill: (write: Write) => Promise<Result> | undefined,
): Promise<Result | undefined> {
  const file = await directory.create(name);
  try {
    const output = new JoiningOutput(file);
    const result = await fill((bytes) => output.write(bytes));
    await output.drain();
    await file.sync();
    await file.close();
    return result;
  } catch (error) {
    await bestEffort(file.close());
    await bestEffort(directory.delete(name));
    throw error;
  }
}

export function withFile<Result>(directory: Directory, name: string, use: (file: ReadableFile) => Result): Result {
  const file = directory.open(name);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

/** For work whose failure loses nothing, because it is tried again later or its error would hide the first. */
export async function bestEffort(work: Promise<unknown> | undefined): Promise<void> {
  await work?.catch(() => undefined);
}

class JoiningOutput {
  private chunks: Uint8Array[] = [];
  private length = 0;

  constructor(private readonly file: WritableFile) {}

  write(bytes: Uint8Array): Promise<void> | undefined {
    if (bytes.length >= WRITE_BYTES) return this.drain().then(() => this.file.append(bytes));
    this.chunks.push(bytes);
    this.length += bytes.length;
    return this.length >= WRITE_BYTES ? this.drain() : undefined;
  }

  async drain(): Promise<void> {
    if (this.length === 0) return;
    const joined = Buffer.concat(this.chunks, this.length);
    this.chunks = [];
    this.length = 0;
    await this.file.append(joined);
  }
}
