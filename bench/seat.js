// One browser's connection to a server on this machine, with the time of everything that it asks.

import { randomUUID } from "node:crypto";
import { Agent, request } from "node:http";

/** @typedef {{ status: number, text: string, retryAfter?: string }} Reply */

export class Tally {
  /** Milliseconds, by the kind of request. @type {Map<string, number[]>} */
  times = new Map();
  /** @type {string[]} */
  errors = [];
  refusals = 0;

  /**
   * @param {string} kind
   * @param {number} share From 0 to 1.
   */
  percentile(kind, share) {
    const sorted = [...(this.times.get(kind) ?? [])].sort((a, b) => a - b);
    return sorted[Math.ceil(share * sorted.length) - 1];
  }

  /**
   * @template T
   * @param {string} kind
   * @param {() => Promise<T>} work
   */
  async time(kind, work) {
    const began = performance.now();
    const result = await work();
    if (!this.times.has(kind)) this.times.set(kind, []);
    this.times.get(kind)?.push(performance.now() - began);
    return result;
  }
}

export class Seat {
  agent = new Agent({ keepAlive: true, maxSockets: 6 });
  token = randomUUID();

  /**
   * @param {number} port
   * @param {Tally} tally
   */
  constructor(port, tally) {
    this.port = port;
    this.tally = tally;
  }

  /**
   * Anything but success, or a 429 that says why and for how long, is an error.
   * @param {string} kind
   * @param {string} path
   * @param {object} [body]
   * @returns {Promise<Reply>}
   */
  async ask(kind, path, body) {
    const reply = await this.tally.time(kind, () => this.#send(path, body));
    if (reply.status === 429 && reply.retryAfter && JSON.parse(reply.text).error.message) this.tally.refusals++;
    else if (reply.status < 200 || reply.status > 299) this.tally.errors.push(`${kind}: ${reply.status} ${reply.text}`);
    return reply;
  }

  /**
   * @param {string} path
   * @param {object} [body]
   * @returns {Promise<Reply>}
   */
  #send(path, body) {
    const isAsset = path.startsWith("/assets/") && !path.endsWith(".css");
    const headers = { "rulesmith-seat": this.token, "accept-encoding": isAsset ? "br" : "identity" };
    const options = { host: "127.0.0.1", port: this.port, path, method: body ? "POST" : "GET", agent: this.agent, headers };
    return new Promise((resolve) => {
      const fail = (/** @type {Error} */ error) => resolve({ status: 0, text: String(error) });
      const asking = request({ ...options, timeout: 120_000 }, (response) => {
        const [status, retryAfter] = [response.statusCode ?? 0, response.headers["retry-after"]];
        let text = "";
        if (isAsset) response.resume();
        else response.setEncoding("utf8").on("data", (chunk) => (text += chunk));
        response.on("error", fail).on("end", () => resolve({ status, text, retryAfter }));
      });
      asking.on("error", fail).on("timeout", () => asking.destroy(new Error("no answer")));
      asking.end(body && JSON.stringify(body));
    });
  }

  /**
   * Gives the link's path in the API.
   * @param {object} session
   */
  async share(session) {
    const { status, text } = await this.ask("Share", "/api/v1/sessions", session);
    return status === 201 ? `/api/v1/sessions/${JSON.parse(text).id}` : undefined;
  }

  /**
   * Submits a job, and follows it to its outcome.
   * @param {object} job
   */
  async run(job) {
    const { status, text } = await this.ask("Submit a job", "/api/v1/jobs", job);
    if (status !== 202) return;
    const stream = await this.ask("Follow", `/api/v1/jobs/${JSON.parse(text).id}/events`);
    if (!stream.text.includes('data: {"outcome":')) this.tally.errors.push(`no outcome: ${stream.text.slice(-200)}`);
  }
}
