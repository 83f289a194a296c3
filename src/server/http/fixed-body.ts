import { createHash } from 'node:crypto';
import type { Request, Response } from 'express';
import { compress, encodingFor, type Encoding } from './compression';

/** A body that stays the same while the server runs, so that it is compressed once for each encoding. */
export class FixedBody {
  private readonly etag: string;
  private readonly compressed: Partial<Record<Encoding, Promise<Buffer>>> = {};

  constructor(private readonly bytes: Buffer) {
    this.etag = `"${createHash('sha256').update(bytes).digest('base64url')}"`;
  }

  async send(request: Request, response: Response): Promise<void> {
    const encoding = encodingFor(request);
    // A strong ETag promises the same bytes, and a weak one only the same content.
    response.vary('Accept-Encoding').set('ETag', encoding ? `W/${this.etag}` : this.etag);
    // For a client whose copy is fresh, Express sends 304 in place of the bytes.
    if (!encoding || request.fresh) return void response.send(this.bytes);
    const body = await (this.compressed[encoding] ??= compress(this.bytes, encoding, 'thorough'));
    response.set('Content-Encoding', encoding).send(body);
  }
}
