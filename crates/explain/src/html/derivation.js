const tree = byId("tree");
/** @type {HTMLElement[]} The judgments that have premises, parents first. */
const branches = Array.from(tree.querySelectorAll(".node:has(> .premises > *)"));

/** @param {HTMLElement} node @param {boolean} folded @returns {void} */
function fold(node, folded) {
  node.classList.toggle("folded", folded);
  node.children[1].setAttribute("aria-expanded", String(!folded));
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
  byId(id).addEventListener("click", () => branches.forEach((node) => fold(node, folded)));
}
