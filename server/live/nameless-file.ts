import { randomBytes } from 'node:crypto';
import { type FileHandle, mkdir, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * A temporary file whose name is removed at once. The system frees it when it is closed, however the process ends,
 * and no sweep of the temporary folder can take it.
 */
export async function openNamelessFile(): Promise<FileHandle> {
  // A user's own temporary folder may itself have been swept.
  await mkdir(tmpdir(), { recursive: true, mode: 0o700 });
  const path = join(tmpdir(), `mirrorfield-${randomBytes(16).toString('hex')}`);
  const file = await open(path, 'wx+', 0o600);
  try {
    await unlink(path);
    return file;
  } catch (error) {
    await file.close();
    throw error;
  }
}
