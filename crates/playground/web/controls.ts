// The parts of `index.html`, and what the browser does for its buttons.

function find<T extends HTMLElement>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

export const controls = {
  lang: find("lang", HTMLSelectElement),
  switches: find("switches", HTMLElement),
  programs: find("programs", HTMLSelectElement),
  link: find("link", HTMLButtonElement),
  suite: find("suite", HTMLButtonElement),
  editor: find("editor", HTMLElement),
  views: [...find("views", HTMLElement).querySelectorAll("button")],
  fix: find("fix", HTMLButtonElement),
  stop: find("stop", HTMLButtonElement),
  latex: find("latex", HTMLButtonElement),
  status: find("status", HTMLElement),
  spoken: find("spoken", HTMLElement),
  result: find("result", HTMLElement),
  rules: find("rules", HTMLDetailsElement),
  rulesText: find("rules-text", HTMLElement),
  module: find("module", HTMLScriptElement),
};

const dialog = find("copy", HTMLDialogElement);
// A sandboxed frame may forbid forms, so the button cannot be left to close the dialog as a form's would.
find("close", HTMLButtonElement).addEventListener("click", () => dialog.close());

/** A new element with these properties and children. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(text: string, title: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", { title }, text);
  made.addEventListener("click", onClick);
  return made;
}

export function say(status: string): void {
  controls.status.textContent = status;
}

/** Unlike `disabled`, this does not take the keyboard's focus away. */
export function enable(button: HTMLButtonElement, isEnabled: boolean): void {
  button.setAttribute("aria-disabled", String(!isEnabled));
}

/** A page that is served over plain HTTP has no clipboard, so there the user does the copying. */
export async function copy(text: string, done: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    say(done);
  } catch {
    offerToCopy(text, "This page may not use the clipboard, so copy the text from here.");
  }
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  // A frame can block a download, and the page is not told.
  if (self !== top) {
    offerToCopy(text, `If no download has started, copy this text and save it as ${name}.`);
  }
}

function offerToCopy(text: string, reason: string): void {
  find("copy-reason", HTMLLabelElement).textContent = reason;
  const field = Object.assign(find("copied", HTMLTextAreaElement), { value: text });
  dialog.showModal();
  field.select();
}
