import { existsSync, statSync } from 'node:fs';
import { UserError } from '../../common/errors.ts';
import { localPath, UpstreamError, type Upstream } from './upstream.ts';

/** Reads from a mirror on disk, without copying. A cache folder can serve as a mirror too. */
export function folderUpstream(root: string): Upstream {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`The mirror ${root} is neither a folder nor an http(s) URL.`);
  }
  return {
    async get(resource) {
      const plain = localPath(root, resource);
      const file = [plain, `${plain}.gz`].find(existsSync);
      if (!file) throw new UpstreamError('absent', `${plain} was not found`);
      const content = await resource.read(file).catch((error: unknown) => {
        throw error instanceof UpstreamError
          ? new UpstreamError('final', `${file}: ${error.message}`)
          : error;
      });
      return { file, content, isProvisional: statSync(file).mtimeMs < (resource.settledMs ?? 0) };
    },
    prefetch: () => Promise.resolve(),
    close: () => Promise.resolve(),
  };
}
