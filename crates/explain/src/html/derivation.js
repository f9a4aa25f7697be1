/**
 * Lets the tree under `root` fold, and calls `visit` with each judgment that the reader points at.
 * @param {ParentNode} root
 * @param {(judgment: HTMLElement) => void} visit
 * @returns {void}
 */
export function showDerivation(root, visit) {
  /** @type {HTMLElement[]} The judgments that have premises, parents first. */
  const branches = Array.from(root.querySelectorAll(".node:has(> .premises > *)"));

  /** @param {HTMLElement} node @param {boolean} folded @returns {void} */
  function fold(node, folded) {
    node.classList.toggle("folded", folded);
    node.children[1].setAttribute("aria-expanded", String(!folded));
  }

  for (const judgment of /** @type {NodeListOf<HTMLElement>} */ (root.querySelectorAll(".judgment"))) {
    judgment.addEventListener("mouseover", () => visit(judgment));
    judgment.addEventListener("focus", () => visit(judgment));
  }
  for (const node of branches) {
    fold(node, false);
    node.children[1].addEventListener("click", () => fold(node, !node.classList.contains("folded")));
  }
  for (const [button, folded] of /** @type {[string, boolean][]} */ ([["#unfold", false], ["#fold", true]])) {
    root.querySelector(button).addEventListener("click", () => branches.forEach((node) => fold(node, folded)));
  }
}
