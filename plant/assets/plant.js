// @ts-check
// Renews the parts of a page that are marked `data-live`, and sends its forms to the API.
"use strict";

const offline = /** @type {HTMLElement} */ (document.getElementById("offline"));
let isPressing = false;

/**
 * Changes only what differs, so that focus, selection, scrolling and a click under way all survive.
 * @param {Node} shown
 * @param {Node} fresh
 * @returns {void}
 */
function match(shown, fresh) {
  // Unfolded findings stay live. Anything else that is open may be in use, and is left alone.
  const isInUse = shown instanceof HTMLDetailsElement && shown.open && !("fold" in shown.dataset);
  if (isInUse || shown.isEqualNode(fresh)) return;
  if (!shown.cloneNode().isEqualNode(fresh.cloneNode())) {
    shown.parentNode?.replaceChild(fresh, shown);
  } else if (!(shown instanceof HTMLFormElement)) {
    const [old, next] = [[...shown.childNodes], [...fresh.childNodes]];
    old.forEach((child, at) => (next[at] ? match(child, next[at]) : child.remove()));
    next.slice(old.length).forEach((child) => shown.appendChild(child));
  }
}

/**
 * Unfolds the findings of the same causes in a fresh page, wherever those have moved.
 * @param {Document} page
 * @returns {void}
 */
function keepUnfolded(page) {
  for (const fold of document.querySelectorAll("[data-fold][open]")) {
    const cause = CSS.escape(fold.getAttribute("data-fold") ?? "");
    page.querySelector(`[data-fold="${cause}"]`)?.setAttribute("open", "");
  }
}

/** @returns {Promise<void>} */
async function renew() {
  try {
    const answer = await fetch(location.href, { signal: AbortSignal.timeout(30000) });
    if (answer.redirected) return location.reload();
    if (!answer.ok) throw new Error(answer.statusText);
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    keepUnfolded(page);
    for (const part of isPressing ? [] : document.querySelectorAll("[data-live]")) {
      match(part, page.getElementById(part.id) ?? part);
    }
    offline.hidden = true;
  } catch {
    offline.hidden = false;
  }
}

/**
 * @param {number} seconds
 * @returns {Promise<void>}
 */
async function keepRenewing(seconds) {
  for (;;) {
    await new Promise((wake) => setTimeout(wake, seconds * 1000));
    if (!document.hidden) await renew();
  }
}

/**
 * Fields that are empty are left out.
 * @param {HTMLFormElement} form
 * @returns {Record<string, string | number>}
 */
function keysOf(form) {
  const fields = [.../** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("[name]"))];
  /** @type {(field: HTMLInputElement) => boolean} */
  const isNumber = (field) => field.type === "number" || ("number" in field.dataset && /^\d+$/.test(field.value));
  const filled = fields.filter((field) => field.value !== "");
  return Object.fromEntries(filled.map((field) => [field.name, isNumber(field) ? Number(field.value) : field.value]));
}

/**
 * A file goes as it is. Of a parameter, only the elements that were touched are sent.
 * @param {HTMLFormElement} form
 * @returns {BodyInit}
 */
function bodyOf(form) {
  const file = /** @type {HTMLInputElement | null} */ (form.querySelector("[type=file]"))?.files?.[0];
  const all = [.../** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("[data-element]"))];
  const touched = all.filter((field) => "touched" in field.dataset);
  const value = Object.fromEntries((touched.length ? touched : all).map((field) => [field.dataset.element, field.value]));
  return file ?? JSON.stringify(all.length ? { ...keysOf(form), value } : keysOf(form));
}

/**
 * @typedef {{block: string, parameter: string, old: string, new: string, skipped: string | null}} Change
 * @typedef {{error?: string, token?: string, changes?: Change[], confirm?: string, stale?: boolean, requests?: unknown}} Said
 */

/**
 * Shows the old and the new values. Gives whether they are to be written.
 * @param {Said} said
 * @returns {Promise<boolean>}
 */
function ask({ changes = [], confirm, stale }) {
  const dialog = /** @type {HTMLDialogElement} */ (document.getElementById("changes"));
  const rows = /** @type {HTMLTableSectionElement} */ (dialog.querySelector("tbody"));
  rows.replaceChildren();
  for (const change of changes) {
    const row = rows.insertRow();
    row.className = change.skipped ? "muted" : "";
    for (const text of [`${change.block} ${change.parameter}`, change.old, change.new, change.skipped]) {
      row.insertCell().textContent = text;
    }
    row.cells[1].className = "old";
  }
  /** @type {Record<string, unknown>} */
  const holds = { same: !changes.length, changes: changes.length, stale, confirm, look: !confirm };
  for (const part of /** @type {NodeListOf<HTMLElement>} */ (dialog.querySelectorAll("[data-when]"))) {
    part.hidden = !holds[part.dataset.when ?? ""];
  }
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((answer) => (dialog.onclose = () => answer(dialog.returnValue === "write")));
}

/**
 * @param {HTMLFormElement} form
 * @param {string} url
 * @param {BodyInit} body
 * @returns {Promise<void>}
 */
async function send(form, url, body) {
  const output = /** @type {HTMLOutputElement} */ (form.querySelector("output"));
  const csrf = document.querySelector("meta[name=csrf-token]")?.getAttribute("content") ?? "";
  try {
    const answer = await fetch(url, {
      method: form.dataset.method,
      headers: { "content-type": "application/json", "x-csrf-token": csrf },
      body,
    });
    /** @type {Said} */
    const said = answer.status === 204 ? {} : await answer.json();
    output.className = answer.ok ? "good" : "error";
    output.textContent = said.error ?? [form.dataset.done, said.token].join(" ").trim();
    if (said.changes && !said.requests) {
      if (await ask(said)) await send(form, `${url}?confirm=${said.confirm}`, body);
    } else if (answer.ok && ("done" in form.dataset || form.closest("[data-cause]"))) await renew();
    else if (answer.ok && form.dataset.then) location.assign(form.dataset.then);
    else if (answer.ok) location.reload();
  } catch {
    output.className = "error";
    output.textContent = offline.textContent;
  }
}

document.addEventListener("submit", (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (!form.dataset.method) return;
  event.preventDefault();
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (!question || confirm(question)) void send(form, event.submitter?.getAttribute("formaction") ?? form.action, bodyOf(form));
});

document.addEventListener("input", (event) => {
  const field = /** @type {HTMLInputElement} */ (event.target);
  const word = field.closest(".bits")?.querySelector("input");
  // Only its own bits change, so those that the description does not name stay as they are.
  if (word) word.value = String(field.checked ? BigInt(word.value) | BigInt(field.value) : BigInt(word.value) & ~BigInt(field.value));
  if ("element" in (word ?? field).dataset) (word ?? field).dataset.touched = "";
});

// A part that moved between the press and the release would turn the click into one on its neighbour.
for (const name of ["pointerdown", "pointerup", "pointercancel", "contextmenu"]) {
  document.addEventListener(name, () => (isPressing = name === "pointerdown"));
}

const pace = document.querySelector("[data-live]")?.getAttribute("data-live");
if (typeof pace === "string" && pace !== "0") void keepRenewing(Number(pace || 1));
