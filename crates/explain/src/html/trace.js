/**
 * Lets the reader step through the states under `root`, and calls `visit` with each that is shown.
 * @param {ParentNode} root
 * @param {(state: HTMLElement) => void} visit
 * @returns {void}
 */
export function showTrace(root, visit) {
  const list = root.querySelector("#states");
  const states = /** @type {HTMLElement[]} */ (Array.from(list.children));
  const pictures = /** @type {HTMLElement[]} */ (Array.from(root.querySelector("#pictures").children));
  let current = 0;

  /** @param {number} index @returns {void} */
  function show(index) {
    current = Math.max(0, Math.min(index, states.length - 1));
    states.forEach((state, at) => {
      state.className = at === current ? "current" : at > current ? "later" : "";
      state.ariaCurrent = at === current ? "step" : null;
      pictures[at].hidden = at !== current;
    });
    root.querySelector("#position").textContent = `State ${current + 1} of ${states.length}`;
    list.scrollTop = states[current].offsetTop - list.clientHeight / 2;
    visit(states[current]);
  }

  /** @type {[button: string, keys: string[], target: () => number][]} */
  const moves = [
    ["#first", ["Home"], () => 0],
    ["#back", ["ArrowLeft", "ArrowUp"], () => current - 1],
    ["#next", ["ArrowRight", "ArrowDown"], () => current + 1],
    ["#last", ["End"], () => states.length - 1],
  ];
  for (const [button, keys, target] of moves) {
    root.querySelector(button).addEventListener("click", () => show(target()));
    document.addEventListener("keydown", (event) => {
      if (keys.includes(event.key) && !event.altKey && !event.metaKey) {
        event.preventDefault();
        show(target());
      }
    });
  }
  states.forEach((state, index) => state.addEventListener("click", () => show(index)));
  show(0);
}
