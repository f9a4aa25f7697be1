// The Trace view: controls, and the one state that the module has drawn.

import { button, element, say } from "./controls";
import type { Engine } from "./engine";
import type { Move, Program, Range, Replies, RunState } from "./protocol";
import { block } from "./result";
import { markRule } from "./rules";

/** What a stepper needs from the rest of the page. */
export interface Context {
  engine: Engine;
  program: Program;
  onState: (number: number, range?: Range) => void;
  onFailure: (error: unknown) => void;
  /** Cancels its requests and its listeners, when the answer is out of date. */
  signal: AbortSignal;
}

export class Stepper {
  readonly #result: HTMLElement;
  readonly #context: Context;
  readonly #position = element("output", { id: "position" });
  readonly #slider = element("input", { type: "range", min: "1", ariaLabel: "State" });
  readonly #line = element("input", { type: "number", min: "1", value: "1", ariaLabel: "Line" });
  readonly #rule = element("table", { id: "rule" });
  readonly #drawing = element("div", { id: "drawing" });
  #count = 1;
  /** The state that is shown, or that has been asked for. */
  #number = 1;
  #isUnfolded = false;
  /** The move to make when the module has answered. Of several, only the last is made. */
  #waiting: Move | undefined;
  #isAsking = false;

  /** Fills `result`, starting with the `first` reply. */
  constructor(result: HTMLElement, first: RunState, report: string | null, context: Context) {
    this.#result = result;
    this.#context = context;
    result.replaceChildren(
      ...(report === null ? [] : [folded(report)]),
      this.#controls(),
      this.#rule,
      this.#drawing,
    );
    result.scrollTop = 0;
    this.#slider.addEventListener("input", () => this.#goTo(this.#slider.valueAsNumber));
    this.#drawing.addEventListener("click", (event) => this.#click(event));
    document.addEventListener("keydown", (event) => this.#press(event), { signal: context.signal });
    this.#show(first);
  }

  runToLine(line: number): void {
    this.#line.valueAsNumber = line;
    void this.#move({ line });
  }

  #controls(): HTMLElement {
    const runToLine = (): void =>
      this.runToLine(Math.min(Math.max(Math.trunc(this.#line.valueAsNumber) || 1, 1), 1e9));
    this.#line.addEventListener("keydown", ({ key }) => key === "Enter" && runToLine());
    const steps = element(
      "div",
      {},
      button("First", "Home", () => this.#goTo(1)),
      button("Back", "Left arrow", () => this.#goTo(this.#number - 1)),
      button("Next", "Right arrow", () => this.#goTo(this.#number + 1)),
      button("Last", "End", () => this.#goTo(this.#count)),
    );
    const jumps = element(
      "div",
      {},
      button("Step over", "Go on until this expression has its value", () => void this.#move("over")),
      button("Step out", "Go on until this call has returned", () => void this.#move("out")),
      button("Run to line", "Or click the number of a line", runToLine),
      this.#line,
    );
    return element("nav", { id: "moves" }, steps, jumps, element("div", {}, this.#slider, this.#position));
  }

  #press(event: KeyboardEvent): void {
    const targets: Record<string, number | undefined> = {
      Home: 1,
      ArrowLeft: this.#number - 1,
      ArrowUp: this.#number - 1,
      ArrowRight: this.#number + 1,
      ArrowDown: this.#number + 1,
      End: this.#count,
    };
    const target = targets[event.key];
    const isForField = document.activeElement?.closest(
      "[role=textbox], [role=listbox], select, textarea, input",
    );
    if (target === undefined || event.altKey || event.metaKey || isForField) return;
    event.preventDefault();
    this.#goTo(target);
  }

  #click({ target }: MouseEvent): void {
    if (!(target instanceof Element)) return;
    const index = target.closest("li")?.dataset.index;
    if (index !== undefined) this.#goTo(Number(index) + 1);
    if (target.id === "unfold-picture") {
      this.#isUnfolded = !this.#isUnfolded;
      void this.#move("stay");
    }
  }

  #goTo(number: number): void {
    this.#number = Math.max(1, Math.min(number, this.#count));
    void this.#move("stay");
  }

  async #move(move: Move): Promise<void> {
    this.#waiting = move;
    if (this.#isAsking) return;
    const { engine, program, signal, onFailure } = this.#context;
    this.#isAsking = true;
    this.#result.ariaBusy = "true";
    try {
      for (let by = this.#takeMove(); by !== undefined; by = this.#takeMove()) {
        const from = this.#number;
        const reply: Replies["step"] = await engine.ask(
          { ask: "step", ...program, from, by, unfolded: this.#isUnfolded },
          signal,
        );
        // The user may have gone on in the meantime.
        if (reply.state !== null && this.#number === from) this.#show(reply.state);
      }
      this.#result.ariaBusy = "false";
    } catch (error) {
      if (!signal.aborted) onFailure(error);
    }
    this.#isAsking = false;
  }

  #takeMove(): Move | undefined {
    const move = this.#waiting;
    this.#waiting = undefined;
    return move;
  }

  #show({ number, count, rule, range, html, remark }: RunState): void {
    this.#number = number;
    this.#count = count;
    this.#slider.max = String(count);
    this.#slider.valueAsNumber = number;
    this.#position.textContent = `State ${number} of ${count}`;
    const hadFocus = this.#drawing.contains(document.activeElement);
    this.#drawing.innerHTML = html;
    if (hadFocus) this.#drawing.querySelector("button")?.focus();
    this.#centreCurrentState();
    this.#rule.replaceChildren(...markRule(rule).map((row) => row.cloneNode(true)));
    say(remark ?? "");
    // The first state is about the whole program, which would light up at each key.
    this.#context.onState(number, number > 1 ? range : undefined);
  }

  #centreCurrentState(): void {
    const list = this.#drawing.querySelector("#states");
    const current = list?.querySelector<HTMLElement>(".current");
    if (list && current)
      list.scrollTop = current.offsetTop - Math.max(0, list.clientHeight - current.offsetHeight) / 2;
  }
}

/** The report of a run that fails, of which only the first line takes up room. */
function folded(report: string): HTMLElement {
  const [title = "", ...rest] = report.split("\n");
  return element(
    "details",
    { id: "failure" },
    element("summary", {}, `${title}\n`),
    block(rest.join("\n"), "text"),
  );
}
