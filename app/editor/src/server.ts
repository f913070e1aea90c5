// The page's talk with its server, and the links that need none.

/** A longer body is worth compressing. */
const PLAIN_LENGTH = 4096;

function through(bytes: BlobPart, stream: CompressionStream | DecompressionStream): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new Blob([bytes]).stream().pipeThrough(stream);
}

/** 128 random bits. `randomUUID` would need HTTPS. */
export function randomToken(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Gives the status and the body. The status is 0 if nothing answered, or not within `seconds`. `headers` is a JSON object. */
export async function call(method: string, path: string, headers: string, text?: string, seconds?: number): Promise<[number, string]> {
  try {
    const sent = new Headers(JSON.parse(headers));
    let body: BodyInit | undefined = text;
    if (text !== undefined) sent.set("content-type", "application/json");
    if (text !== undefined && text.length > PLAIN_LENGTH) {
      body = await new Response(through(text, new CompressionStream("gzip"))).arrayBuffer();
      sent.set("content-encoding", "gzip");
    }
    const signal = seconds === undefined ? undefined : AbortSignal.timeout(1000 * seconds);
    // A cancellation should arrive even if the page is closed just after it.
    const response = await fetch(path, { method, headers: sent, body, signal, keepalive: method === "DELETE" });
    return [response.status, await response.text()];
  } catch {
    return [0, ""];
  }
}

/** Text as raw DEFLATE, in base64url. */
export async function pack(text: string): Promise<string> {
  const bytes = new Uint8Array(await new Response(through(text, new CompressionStream("deflate-raw"))).arrayBuffer());
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Rejects what is damaged, and gives `undefined` for what unpacks to more than `most` bytes. */
export async function unpack(packed: string, most: number): Promise<string | undefined> {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
  const reader = through(bytes, new DecompressionStream("deflate-raw")).getReader();
  const parts: BlobPart[] = [];
  for (let size = 0; size <= most; ) {
    const { value } = await reader.read();
    if (!value) return new Blob(parts).text();
    parts.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}

/** Copies a field's text. Without HTTPS there is no clipboard API, but the old command still works. */
export async function copy(field: HTMLInputElement): Promise<boolean> {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    return document.execCommand("copy");
  }
}

/** Follows a job's stream across lost connections. `EventSource` would give up at a proxy's first 502. */
export class JobStream {
  readonly #ending = new AbortController();
  readonly #onUpdate: (json: string) => void;
  #lastId = "0";

  constructor(path: string, onUpdate: (json: string) => void, onConnection: (isUp: boolean) => void) {
    this.#onUpdate = onUpdate;
    void this.#follow(path, onConnection);
  }

  end(): void {
    this.#ending.abort();
  }

  async #follow(path: string, onConnection: (isUp: boolean) => void): Promise<void> {
    const { signal } = this.#ending;
    for (let pause = 250; !signal.aborted; pause = Math.min(2 * pause, 5000)) {
      try {
        const response = await fetch(path, { headers: { "last-event-id": this.#lastId }, signal });
        if (response.status === 404) return this.#onUpdate(JSON.stringify({ failed: (await response.json()).error }));
        if (response.ok && response.body) {
          pause = 250;
          onConnection(true);
          await this.#read(response.body);
        }
      } catch {
        // The next round tries again.
      }
      if (!signal.aborted) onConnection(false);
      await new Promise((resolve) => setTimeout(resolve, pause * (1 + Math.random())));
    }
  }

  async #read(body: ReadableStream<BufferSource>): Promise<void> {
    const reader = body.pipeThrough(new TextDecoderStream()).getReader();
    let [rest, id] = ["", this.#lastId];
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = chunk.value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      for (const line of lines) {
        if (line.startsWith("id: ")) id = line.slice(4);
        if (!line.startsWith("data: ") || this.#ending.signal.aborted) continue;
        this.#lastId = id;
        this.#onUpdate(line.slice(6));
      }
    }
  }
}
