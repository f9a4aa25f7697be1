// The parts of `index.html`, and what the browser does for its buttons.

function find<T extends HTMLElement>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

export const controls = {
  lang: find("lang", HTMLSelectElement),
  programs: find("programs", HTMLSelectElement),
  link: find("link", HTMLButtonElement),
  suite: find("suite", HTMLButtonElement),
  editor: find("editor", HTMLElement),
  views: [...find("views", HTMLElement).querySelectorAll("button")],
  types: find("types", HTMLButtonElement),
  stop: find("stop", HTMLButtonElement),
  latex: find("latex", HTMLButtonElement),
  status: find("status", HTMLElement),
  spoken: find("spoken", HTMLElement),
  result: find("result", HTMLElement),
  module: find("module", HTMLScriptElement),
};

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
    const field = Object.assign(find("copied", HTMLTextAreaElement), { value: text });
    find("copy", HTMLDialogElement).showModal();
    field.select();
  }
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}
