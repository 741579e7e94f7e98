/** Calls to the server, whose replies come as frames: a heading in JSON, then arrays as bytes. */

import { token } from "./token.js";

const FRAMES = "application/x-bedset-frames";
export const LOST = "LOST";

export class CallError extends Error {
  /** @param {{status: string, message: string, parameter?: string}} fault */
  constructor({ status, message, parameter = "" }) {
    super(message);
    this.status = status;
    this.parameter = parameter;
  }
}

/**
 * The one reply of a call, such as "StudyService/CompareRuns".
 * @param {string} method
 * @param {object} request
 */
export async function call(method, request) {
  return (await stream(method, request))[0];
}

/**
 * All the replies of a call.
 * @param {string} method
 * @param {object} request
 */
export function stream(method, request) {
  return ask(`rpc/bedset.v1.${method}`, request);
}

/**
 * @param {string} path
 * @param {object} body
 * @param {(reply: any) => void} [onEach] Told of each reply as it comes.
 * @returns {Promise<any[]>}
 */
export async function ask(path, body, onEach) {
  const headers = { accept: FRAMES, ...(token() && { authorization: `Bearer ${token()}` }) };
  const response = await fetch(path, { method: "POST", headers, body: JSON.stringify(body) }).catch(
    lost,
  );
  if (!response.ok || !response.body) throw await refusal(response);
  const source = new Bytes(response.body.getReader());
  const replies = [];
  while (await source.hasMore()) {
    const length = new DataView((await source.take(8)).buffer).getUint32(0, true);
    const heading = JSON.parse(new TextDecoder().decode(await source.take(length)));
    if (heading.error) throw new CallError(heading.error);
    for (const { path, size } of heading.arrays) {
      const owner = path.slice(0, -1).reduce(into, heading.result);
      owner[path.at(-1)] = (await source.take(size)).buffer;
    }
    replies.push(heading.result);
    onEach?.(heading.result);
  }
  return replies;
}

/** Reads a stream by the count of bytes, and skips the padding after each piece. */
class Bytes {
  /** @param {ReadableStreamDefaultReader<Uint8Array>} reader */
  constructor(reader) {
    this.reader = reader;
    /** @type {Uint8Array} */
    this.chunk = new Uint8Array(0);
  }

  async hasMore() {
    while (!this.chunk.length) {
      const { value } = await this.reader.read().catch(lost);
      if (!value) return false;
      this.chunk = value;
    }
    return true;
  }

  /** @param {number} size */
  async take(size) {
    const piece = new Uint8Array(size);
    const padded = Math.ceil(size / 8) * 8;
    for (let filled = 0; filled < padded; ) {
      if (!(await this.hasMore())) lost();
      const count = Math.min(padded - filled, this.chunk.length);
      if (filled < size) piece.set(this.chunk.subarray(0, Math.min(count, size - filled)), filled);
      this.chunk = this.chunk.subarray(count);
      filled += count;
    }
    return piece;
  }
}

/**
 * @param {any} owner
 * @param {string | number} key
 */
function into(owner, key) {
  return owner[key];
}

/** @returns {never} */
export function lost() {
  throw new CallError({ status: LOST, message: "The server does not answer." });
}

/** @param {Response} response */
async function refusal(response) {
  const body = await response.json().catch(() => null);
  const status = response.status >= 502 ? LOST : "UNKNOWN";
  const message = `The server answered with status ${response.status}.`;
  return new CallError(body?.error ?? { status, message });
}
