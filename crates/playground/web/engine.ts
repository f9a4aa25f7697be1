// The WebAssembly module, in workers that can be thrown away.

import type { Done, Job, Replies, Request } from "./protocol";

/** The module stops a run long before this. It is for work that does not look at the clock. */
const SECONDS = 30;
/** A module never gives memory back, so a worker that has taken more than this is not kept. */
const KEPT_BYTES = 64 << 20;

export class Engine {
  readonly #module: Promise<WebAssembly.Module>;
  readonly #script: string;
  #idle: Worker | undefined;

  /** `packed` is the module, gzipped and in base 64. */
  constructor(packed: string, script: string) {
    this.#module = compile(packed);
    this.#script = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  }

  /** It fails with a message for the user, or with the reason of `signal`. */
  async ask<R extends Request>(request: R, signal?: AbortSignal): Promise<Replies[R["ask"]]> {
    const module = await this.#module;
    signal?.throwIfAborted();
    const worker = this.#idle ?? new Worker(this.#script);
    this.#idle = undefined;
    const done = await perform(worker, { module, request }, signal);
    this.#retire(worker, done);
    signal?.throwIfAborted();
    if ("error" in done) throw new Error(done.error);
    return done.reply as Replies[R["ask"]];
  }

  #retire(worker: Worker, done: Done): void {
    if ("error" in done || done.memory > KEPT_BYTES || this.#idle) worker.terminate();
    else this.#idle = worker;
  }
}

async function compile(packed: string): Promise<WebAssembly.Module> {
  try {
    const text = atob(packed);
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return await WebAssembly.compile(await new Response(unpacked).arrayBuffer());
  } catch (cause) {
    throw new Error(`this browser cannot start plkit: ${String(cause)}`, { cause });
  }
}

function perform(worker: Worker, job: Job, signal?: AbortSignal): Promise<Done> {
  return new Promise((resolve) => {
    const listening = new AbortController();
    const finish = (done: Done): void => {
      clearTimeout(timer);
      listening.abort();
      resolve(done);
    };
    const fail = (error: string) => (): void => finish({ error });
    const timer = setTimeout(fail(`limit exceeded: the time of ${SECONDS} s is up`), SECONDS * 1000);
    const until = { signal: listening.signal };
    worker.addEventListener("message", ({ data }: MessageEvent<Done>) => finish(data), until);
    worker.addEventListener("error", fail("this page is not allowed to start a worker"), until);
    signal?.addEventListener("abort", fail("stopped"), until);
    worker.postMessage(job);
  });
}
