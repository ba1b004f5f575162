import { existsSync, statSync } from 'node:fs';
import { UserError } from '../../common/errors.ts';
import { localPath, UpstreamError, type Upstream } from './upstream.ts';

/** A mirror on disk, read where it lies. A cache is one too. */
export function folderUpstream(root: string): Upstream {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`The mirror ${root} is neither a folder nor an http(s) URL.`);
  }
  return {
    async file(resource) {
      const path = localPath(root, resource);
      if (!existsSync(path)) throw new UpstreamError('absent', `${path} was not found`);
      await resource.check(path).catch((error: unknown) => {
        throw error instanceof UpstreamError
          ? new UpstreamError('final', `${path}: ${error.message}`)
          : error;
      });
      return path;
    },
    close: () => Promise.resolve(),
  };
}
