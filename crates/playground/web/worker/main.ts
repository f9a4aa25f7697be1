// Answers requests away from the page, which so stays alive whatever a program does.

import { answer, initSync } from "../../../../target/wasm/glue/plkit.js";
import type { Done, Job } from "../protocol";

addEventListener("message", ({ data }: MessageEvent<Job>) => {
  postMessage(work(data));
});

function work({ module, request }: Job): Done {
  try {
    const { memory } = initSync({ module });
    const reply: unknown = JSON.parse(answer(JSON.stringify(request)));
    return { reply, memory: memory.buffer.byteLength };
  } catch (error) {
    return { error: describe(error) };
  }
}

function describe(error: unknown): string {
  if (typeof error === "string") return error;
  // Browsers agree on neither the type of this error nor its words.
  if (/call stack|too much recursion/i.test(String(error))) {
    return "limit exceeded: nesting or recursion that is too deep for the browser's stack";
  }
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
    return "limit exceeded: more memory than the browser gives";
  }
  return `plkit has a fault of its own: ${String(error)}`;
}
