// An explainer in any page. It shows the HTML that Python writes, and reports which control was used.
// A host extends this class with `send`, which carries a report to Python: explainer.js on the site, and
// widgets/static/notebook.js in a notebook.

import { focusOnTheAnswer, leadOnFrom, nextEmptyBox, openTheTextAfter, questionIn, showTheQuestion } from "./answering.js";
import { drag } from "./dragging.js";
import { all, make, one } from "./elements.js";
import { morph } from "./morph.js";
import { printAlone } from "./printing.js";
import { trace } from "./touch.js";

/**
 * One use of a control. With no key, it asks only for a new drawing.
 * @typedef {object} Use
 * @property {string} [key]
 * @property {unknown} [value]
 * @property {File} [file]
 * @property {boolean} [isLive] it is one position of a drag, which a later position makes needless
 * @property {boolean} [isShown] the page shows its result already
 * @property {string} [meant] what the control meant, if it was used before there was a Python to report to
 */

const PLAY_PAUSE_MS = 1600;
const SLOW_AFTER_MS = 300;
const TYPING_PAUSE_MS = 700;
const TAKES_ARROW_KEYS = "input:not([type=checkbox]), textarea, select";

/** @type {Record<string, string>} */
const MOVE_OF_KEY = {
  ArrowRight: "next", ArrowDown: "next", PageDown: "next",
  ArrowLeft: "back", ArrowUp: "back", PageUp: "back",
  Home: "first", End: "last",
};

/** The move that a key asks for, unless it belongs to the box or slider that has the focus.
 * @param {KeyboardEvent} event @returns {string | undefined} */
export function moveOf(event) {
  const isModified = event.ctrlKey || event.metaKey || event.altKey || event.shiftKey;
  // A presenter's clicker sends these two, wherever the focus was left.
  const isPaging = event.key === "PageDown" || event.key === "PageUp";
  if (isModified || (!isPaging && /** @type {Element} */ (event.target).matches(TAKES_ARROW_KEYS))) return undefined;
  return MOVE_OF_KEY[event.key];
}

export class View {
  /** @type {Use[]} */ queue = [];
  /** Boxes with text that Python has not heard of. @type {Set<HTMLInputElement>} */ typedIn = new Set();
  /** What to do once Python has answered a use. @type {WeakMap<Use, () => void>} */ afterUse = new WeakMap();
  isBusy = false;
  playTimer = 0;
  typingTimer = 0;
  /** Says when Python is slow. The host places it. */
  status = make("span", { className: "km-status", role: "status" });

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    root.addEventListener("click", (event) => this.onClick(event));
    root.addEventListener("input", ({ target }) => this.onValue(/** @type {HTMLInputElement} */ (target), false));
    root.addEventListener("change", ({ target }) => this.onValue(/** @type {HTMLInputElement} */ (target), true));
    root.addEventListener("keydown", (event) => this.onKey(event));
    root.addEventListener("pointerdown", (event) => this.onPointer(event));
    let width = root.clientWidth;
    this.sizeWatcher = new ResizeObserver(() => {
      if (root.clientWidth && root.clientWidth !== width) this.use({ isLive: true });
      width = root.clientWidth;
    });
    this.sizeWatcher.observe(root);
  }

  /** Carry one use to Python, and `show` the HTML that comes back. @param {Use} use @returns {Promise<void>} */
  send(use) {
    return Promise.reject(new Error(`This host cannot send ${JSON.stringify(use)}.`));
  }

  /** False while there is nothing to report to. Uses then wait in the queue. */
  get canSend() {
    return this.root.isConnected;
  }

  /** True once the last of its own tasks is done. */
  get isFinished() {
    return Boolean(this.root.querySelector(":scope > .km-tasked [data-leads-on]"));
  }

  /** Report a use, after those that are waiting. @param {Use} use */
  use(use) {
    // Of the places that a drag passes while Python is busy, only the last is worth drawing.
    const last = this.queue.at(-1);
    if (use.isLive && last?.isLive && last.key === use.key) this.queue.pop();
    this.queue.push(use);
    if (!this.isBusy) this.sendQueue();
  }

  async sendQueue() {
    this.isBusy = true;
    while (this.queue.length && this.canSend) {
      const use = /** @type {Use} */ (this.queue.shift());
      const slow = use.key ? setTimeout(() => this.showThatItIsSlow(), SLOW_AFTER_MS) : undefined;
      await this.send(use);
      clearTimeout(slow);
      this.root.classList.remove("km-working");
      this.afterUse.get(use)?.();
      this.status.replaceChildren();
      if (!this.queue.length) this.settleInputs();
    }
    this.isBusy = false;
  }

  /** The last reply is hidden meanwhile, because it would seem to be about the new answer. */
  showThatItIsSlow() {
    this.root.classList.add("km-working");
    this.showProgress(0);
  }

  /** @param {number} fraction of the work that is done, or 0 if that is not known */
  showProgress(fraction) {
    this.status.replaceChildren("Working… ");
    if (fraction) this.status.append(make("progress", { value: fraction, ariaLabel: "Work done" }));
  }

  /** Show a problem that did not come with a drawing. @param {string} problem */
  say(problem) {
    for (const box of all(this.root, ".km-text > .km-problem")) {
      if (box.closest(".km-explainer") === this.root) box.replaceChildren(make("p", {}, problem));
    }
  }

  /** The element that has the focus. Some hosts put a widget in a shadow root, which keeps its own record. */
  focused() {
    return /** @type {Document | ShadowRoot} */ (this.root.getRootNode()).activeElement;
  }

  /** Change the page to match a new drawing. @param {string} html @param {boolean} glides */
  show(html, glides) {
    const focused = this.focused();
    const hadFocus = this.root.contains(focused);
    const wasFinished = this.isFinished;
    this.redraw(html, glides);
    if (this.isFinished && !wasFinished) openTheTextAfter(this.root);
    if (hadFocus && focused instanceof HTMLElement) {
      // A task takes its box away once it is answered, and the focus must not be lost with it.
      const standIn = this.root.querySelector(":scope > .km-tasked .km-check") ?? this.root;
      /** @type {HTMLElement} */ (focused.isConnected ? focused : standIn).focus({ preventScroll: true });
    }
    clearTimeout(this.playTimer);
    const key = one(this.root, "[data-tick]")?.dataset.tick;
    if (key) this.playTimer = setTimeout(() => this.use({ key }), PLAY_PAUSE_MS);
  }

  /** @param {string} html @param {boolean} glides */
  redraw(html, glides) {
    morph(this.root, html, glides);
  }

  /** Give the inputs the values that Python wrote, unless the student is in the middle of changing one. */
  settleInputs() {
    for (const input of /** @type {HTMLInputElement[]} */ (all(this.root, "input, textarea, select"))) {
      if (input instanceof HTMLSelectElement) input.value = [...input.options].find((each) => each.defaultSelected)?.value ?? "";
      else if (input.matches("[type=checkbox], [type=radio]")) input.checked = input.defaultChecked;
      else if (input.type === "range" && input.matches(":active")) continue;
      else if (!this.typedIn.has(input) && input.value !== input.defaultValue) input.value = input.defaultValue;
    }
  }

  /** @param {MouseEvent} event */
  onClick({ target }) {
    const button = /** @type {Element} */ (target).closest("button");
    if (button?.matches(".km-upload")) /** @type {HTMLElement} */ (button.nextElementSibling).click();
    else if (button) this.press(button);
  }

  /** @param {HTMLButtonElement} button */
  press(button) {
    const explainer = button.closest(".km-explainer") ?? this.root;
    if ("leadsOn" in button.dataset) return leadOnFrom(explainer);
    if ("prints" in button.dataset) return printAlone(one(explainer, ".km-under"));
    const use = { key: button.dataset.control, value: button.value };
    const question = questionIn(explainer);
    const isCheck = button.matches(".km-check");
    const focusedBefore = this.focused();
    this.afterUse.set(use, () => {
      const isNewQuestion = questionIn(explainer) !== question;
      const hasMovedOn = focusedBefore?.isConnected && this.focused() !== focusedBefore;
      if (hasMovedOn) return;
      if (isNewQuestion) showTheQuestion(explainer);
      if (isCheck || isNewQuestion) focusOnTheAnswer(explainer, isNewQuestion);
    });
    this.use(use);
  }

  /** @param {HTMLInputElement} input @param {boolean} isDone false while it is being typed in or dragged */
  onValue(input, isDone) {
    const key = input.dataset.control;
    const isLive = "live" in input.dataset;
    if (input.matches("[type=text], textarea")) {
      clearTimeout(this.typingTimer);
      // A box of a table also reports after a pause, so that its text is kept if the page is closed with the focus in it.
      if (!isDone && input.closest(".km-boxes")) this.typingTimer = setTimeout(() => this.use({ key, value: input.value }), TYPING_PAUSE_MS);
      if (!isDone) return void this.typedIn.add(input);
      if (!this.typedIn.delete(input)) return;
    }
    // A live slider reports as it moves. Every other control reports when it is done.
    if (isDone === isLive) return;
    const file = input.files?.[0];
    if (file) {
      const isTooLarge = file.size > Number(input.dataset.maxBytes);
      this.use({ key, value: [file.name, file.size], file: isTooLarge ? undefined : file });
    } else if (input.type !== "file") {
      this.use({ key, isLive, value: input.type === "checkbox" ? input.checked : input.value });
    }
  }

  /** @param {PointerEvent} event */
  onPointer(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    const { touch, control } = target.dataset;
    if (event.button) return;
    if (touch) {
      trace(event, target, touch, (value) => this.use({ key: control, value }));
    } else if (target.matches(".km-handle")) {
      drag(event, (key, value, isLive) => this.use({ key, value, isLive }));
    }
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const target = /** @type {HTMLInputElement} */ (event.target);
    const nearest = target.closest(".km-explainer") ?? this.root;
    if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey || event.isComposing) return;
    if (event.key === "Enter" && target.type === "text") this.onValue(target, true);
    if (event.key === "Enter" && target.matches(".km-answer input")) {
      const next = nextEmptyBox(nearest, target);
      return next ? next.focus() : one(nearest, ".km-check").click();
    }
    const key = one(nearest, ".km-grid").dataset[moveOf(event) ?? ""];
    if (!key) return;
    event.preventDefault();
    event.stopPropagation();
    this.use({ key });
  }
}
