"use strict";

const source = /** @type {HTMLElement} */ (document.getElementById("source"));
const program = source.textContent ?? "";

/**
 * Marks the part of the program that `element` is about.
 * @param {HTMLElement} element
 * @returns {void}
 */
function highlight(element) {
  const [start, end] = [Number(element.dataset.start), Number(element.dataset.end)];
  const mark = document.createElement("mark");
  mark.textContent = program.slice(start, end);
  source.replaceChildren(program.slice(0, start), mark, program.slice(end));
  source.scrollTop = mark.offsetTop - source.clientHeight / 2;
}

