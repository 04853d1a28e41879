// Requests to the page's server.

const GET_MS = 4000;
const POST_MS = 12000;
// In base64, and with its fields, a piece stays under the server's limit of 128 kB.
const PIECE_BYTES = 90 * 1024;

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

async function exchange(path, options, patience, read = (response) => response.json()) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), patience);
  let response, content;
  try {
    response = await fetch(`/api/${path}`, { ...options, signal: abort.signal });
    content = await (response.ok ? read(response) : response.json());
  } catch {
    throw new Refusal(0, "the speller cannot be reached");
  } finally {
    clearTimeout(timer);
  }
  if (!response.ok) throw new Refusal(response.status, content.error);
  return content;
}

export const get = (path, patience = GET_MS) => exchange(path, {}, patience);

export function post(path, fields = {}, patience = POST_MS) {
  const headers = { "Content-Type": "application/json" };
  return exchange(path, { method: "POST", headers, body: JSON.stringify(fields) }, patience);
}

export const command = (name, value = null) => post("command", { command: name, value });

// Sends a file for a route to take. `onProgress` gets the share that has arrived.
export async function upload(kind, file, onProgress = () => {}, path = "upload") {
  let offset = 0;
  do {
    const bytes = new Uint8Array(await file.slice(offset, offset + PIECE_BYTES).arrayBuffer());
    const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    await post(path, { kind, size: file.size, offset, data });
    offset += PIECE_BYTES;
    onProgress(Math.min(1, offset / (file.size || 1)));
  } while (offset < file.size);
}

// Fetched before it is saved, so that a refusal is told and never saved as if it were the file.
export async function download(path, patience = POST_MS) {
  const [blob, disposition] = await exchange(path, {}, patience, async (response) =>
    [await response.blob(), response.headers.get("Content-Disposition")]);
  const link = document.createElement("a");
  link.download = decodeURIComponent(/filename(?:="|\*=UTF-8'')([^"]*)/.exec(disposition)[1]);
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), patience);
}
