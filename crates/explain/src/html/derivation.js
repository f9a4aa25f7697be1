const tree = byId("tree");
/** @type {HTMLElement[]} The judgments that have premises, parents first. */
const branches = Array.from(tree.querySelectorAll(".node:has(> .premises > *)"));

/** @param {HTMLElement} node @param {boolean} folded @returns {void} */
function fold(node, folded) {
  node.classList.toggle("folded", folded);
  node.children[1].setAttribute("aria-expanded", String(!folded));
}

/** @param {Element} node @returns {number} */
function depth(node) {
  const parent = node.parentElement?.closest(".node");
  return parent ? depth(parent) + 1 : 0;
}

/**
 * Shrinks the tree to the window as far as it stays legible, and brings its conclusion into view.
 * @returns {void}
 */
function fit() {
  const root = /** @type {HTMLElement} */ (tree.firstElementChild);
  root.style.zoom = "1";
  root.style.zoom = String(Math.max(0.65, tree.clientWidth / tree.scrollWidth - 0.02));
  tree.scrollLeft = (tree.scrollWidth - tree.clientWidth) / 2;
}

for (const judgment of /** @type {NodeListOf<HTMLElement>} */ (tree.querySelectorAll(".judgment"))) {
  judgment.addEventListener("mouseover", () => highlight(judgment));
  judgment.addEventListener("focus", () => highlight(judgment));
}
for (const node of branches) {
  fold(node, false);
  node.children[1].addEventListener("click", () => fold(node, !node.classList.contains("folded")));
}
for (const [id, folded] of /** @type {[string, boolean][]} */ ([["unfold", false], ["fold", true]])) {
  byId(id).addEventListener("click", () => {
    branches.forEach((node) => fold(node, folded));
    fit();
  });
}

// A tree far wider than the window starts with its upper levels folded, but not the way to an error.
const finished = branches.filter((node) => node.className === "node");
for (let level = 8; level >= 2 && tree.scrollWidth > 1.5 * tree.clientWidth; level--) {
  finished.filter((node) => depth(node) === level).forEach((node) => fold(node, true));
}
fit();
