// An explainer on the site. Its reports go to the worker. Until Python has loaded they are kept, and it steps through
// stored drawings.

import { meaningOf, parsedDrawing } from "./early.js";
import { all, make } from "./elements.js";
import { ask } from "./python.js";
import { share } from "./share.js";
import { frame } from "./steps.js";
import { kept, keep } from "./store.js";
import { View } from "./view.js";

/** @typedef {import("./view.js").Use} Use */

const LOW_WINDOW = 500;
const STATUS_WORDS = { loading: "Getting ready…", failed: "Python did not load, so only Next and Back work.", live: "" };
const KEPT = "Python is still starting. What you did has been kept, and you will see the result here as soon as Python is ready.";
const NEEDS_PYTHON = "This control needs Python, which could not be loaded.";
const MOVED_ON =
  "You have been here before, so this card has gone on from where you left it. What you did just now was for a " +
  "different question, or for one that you had finished, so it has not been marked.";

/** @type {Map<string, Explainer>} */
export const explainers = new Map();

/** @param {Element} element @returns {[number, number | null]} its width, and the height that charts must keep to */
export function roomIn(element) {
  return [element.clientWidth || document.body.clientWidth, innerHeight < LOW_WINDOW && top === self ? innerHeight - 70 : null];
}

/** @param {import("./python.js").Reply} reply */
export function showViews(reply, glides = true) {
  for (const [name, html] of Object.entries(reply.views ?? {})) explainers.get(name)?.show(html, glides);
}

export class Explainer extends View {
  /** @type {"loading" | "live" | "failed"} */ state = "loading";
  /** The stored step that is on show. There is none after a use that only Python can answer. @type {number | undefined} */
  frame = 0;
  /** What Python last drew, which may not be on show yet. */ latest = "";
  wantsToShare = false;
  /** @type {ReturnType<typeof roomIn> | undefined} */ room;
  /** Python has answered a button, which may itself have changed the question. */ hasAnswered = false;
  /** A kept use was for a question that saved progress has put behind the student. */ isTooLate = false;

  /** @param {HTMLElement} root */
  constructor(root) {
    super(root);
    this.name = root.dataset.name ?? "";
    this.status.classList.add("said");
    const sharing = make("button", { className: "quiet", onclick: () => this.share() }, "Share");
    root.after(make("div", { className: "under-explainer" }, this.status, sharing));
    explainers.set(this.name, this);
    this.become("loading");
    /** Steps are taken in turn, even while their file is on its way. @type {Promise<unknown>} */
    this.stepping = root.dataset.steps ? frame(root.dataset.steps, root.clientWidth, 0) : Promise.resolve();
    // On a slow connection, a student can begin to answer before this script arrives.
    for (const input of /** @type {HTMLInputElement[]} */ (all(root, "[type=text], [type=radio]"))) {
      if (input.checked === input.defaultChecked && input.value === input.defaultValue) continue;
      this.onValue(input, false);
      this.onValue(input, true);
    }
  }

  /** It is still answered while the student looks at a page with no code, and no longer once another lesson is open. */
  get canSend() {
    return this.state === "live" && explainers.get(this.name) === this;
  }

  /** @param {"loading" | "live" | "failed"} state */
  become(state) {
    this.state = this.root.dataset.state = state;
    this.status.textContent = STATUS_WORDS[state];
    if (state === "failed" && this.queue.some((use) => use.key && !use.isShown)) this.say(NEEDS_PYTHON);
    if (state !== "live") return;
    // Saved progress is taken up first, without a drawing, so that what was kept can be checked against it.
    if (this.queue.length) this.queue.unshift({ isShown: true });
    this.use({});
  }

  /** @param {Use} use */
  use(use) {
    if (this.state === "live") return super.use(use);
    const last = this.queue.at(-1);
    // A button that seems to do nothing gets pressed again. That must not close a fold, or use up a second try.
    const isRepeated = this.isPress(use) && last?.key === use.key && last?.value === use.value;
    if (use.key && (!isRepeated || use.key.startsWith("by_hand"))) {
      use.meant = meaningOf(this.root, use.key);
      super.use(use);
    }
    this.stepping = this.stepping.then(() => this.answerWithoutPython(use));
  }

  /** Show the stored step that a use leads to, or else say that the use has been kept. @param {Use} use */
  async answerWithoutPython(use) {
    const at = async (/** @type {number | undefined} */ number) =>
      number === undefined ? undefined : frame(this.root.dataset.steps ?? "", this.root.clientWidth, number);
    const number = use.key ? (await at(this.frame))?.to[use.key] : this.frame;
    const next = await at(number);
    if (this.state === "live") return;
    if (next) {
      [this.frame, use.isShown] = [number, true];
      this.show(next.html, Boolean(use.key));
    } else if (use.key && this.state === "failed") {
      this.queue = this.queue.filter((each) => each !== use);
      this.say(NEEDS_PYTHON);
      this.settleInputs();
    } else if (use.key) {
      if (!this.isTextBox(use.key)) this.frame = undefined;
      this.sayKept(use.key);
    }
  }

  /** @param {Use} use */
  isPress(use) {
    return this.afterUse.has(use);
  }

  /** @param {string} key */
  isTextBox(key) {
    return all(this.root, "[type=text], textarea").some((box) => box.dataset.control === key);
  }

  /** @param {string} [key] of the control that was used */
  sayKept(key) {
    for (const button of all(this.root, "button:not([aria-pressed])")) if (button.dataset.control === key) button.ariaBusy = "true";
    this.status.replaceChildren(make("span", { className: "kept" }, KEPT));
  }

  share() {
    this.wantsToShare = this.state === "loading";
    if (this.wantsToShare) this.sayKept();
    else if (this.state === "failed") this.say(NEEDS_PYTHON);
    else share(this);
  }

  async sendQueue() {
    await super.sendQueue();
    if (this.wantsToShare && this.canSend) this.share();
  }

  /** @param {Use} use */
  async send(use) {
    const { isLive, isShown, meant, ...used } = use;
    if (meant && meant !== meaningOf(parsedDrawing(this.latest), used.key ?? "")) {
      this.isTooLate ||= !this.hasAnswered;
      return;
    }
    this.hasAnswered ||= this.isPress(use);
    // To measure the room makes the browser lay out the page, which a slider should not wait for at each position.
    if (!(isLive && used.key && this.room)) this.room = roomIn(this.root);
    const message = { do: "use", name: this.name, room: this.room, progress: kept().explainers, fresh_seed: Math.random() };
    const reply = await ask({ ...message, ...used }, {
      supersedes: isLive,
      onNews: ({ working }) => {
        if (working && this.status.textContent) this.showProgress(working);
      },
    });
    if (Object.keys(reply.progress ?? {}).length) keep("explainers", reply.progress ?? {});
    if (!this.canSend) return;
    this.latest = reply.views?.[this.name] ?? this.latest;
    if (!isShown) showViews(reply, Boolean(used.key) && !isLive);
    if (reply.problem) this.say(reply.problem);
    else if (this.isTooLate && !used.key) this.say(MOVED_ON);
    if (!used.key) this.isTooLate = false;
  }

  /** @param {string} html @param {boolean} glides */
  redraw(html, glides) {
    // The page came with a drawing for each width. The one on show becomes the only one.
    const drawings = all(this.root, ":scope > [class^=km-at-]");
    if (drawings.length) this.root.replaceChildren(...(drawings.find((each) => each.offsetWidth) ?? drawings[0]).children);
    super.redraw(html, glides);
  }
}
