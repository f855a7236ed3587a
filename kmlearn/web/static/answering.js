// Where the focus and the page go while a student answers a task or a question.

import { all, make } from "./elements.js";

const HAS_ONLY_TOUCH = matchMedia("(pointer: coarse)");
const WANTS_LESS_MOTION = matchMedia("(prefers-reduced-motion: reduce)");

/** The elements of an explainer that match, without those of any explainer inside it.
 * @param {Element} explainer @param {string} selector */
function own(explainer, selector) {
  return all(explainer, selector).filter((each) => each.closest(".km-explainer") === explainer);
}

/** The words of the task or question, by which a new one is recognised. @param {Element} explainer */
export function questionIn(explainer) {
  return own(explainer, ".km-top :is(.km-task, .km-prose)").map((each) => each.textContent).join(" ");
}

/** Scroll back to the start of the question, or to the tabs of Progress, if that is out of view. @param {Element} explainer */
export function showTheQuestion(explainer) {
  const [firstLine] = own(explainer, ".km-top :is(.km-task, .km-prose) > :first-child, .km-progress > .km-top > :first-child");
  firstLine?.scrollIntoView({ block: "nearest", inline: "start", behavior: "instant" });
}

/** The first empty answer box after this one, if there is one. @param {Element} explainer @param {Element} box */
export function nextEmptyBox(explainer, box) {
  const boxes = /** @type {HTMLInputElement[]} */ (own(explainer, ".km-answer input[type=text]"));
  return boxes.slice(boxes.findIndex((each) => each === box) + 1).find((each) => !each.value);
}

/** Put the focus where the answer goes. @param {Element} explainer @param {boolean} isNewQuestion */
export function focusOnTheAnswer(explainer, isNewQuestion) {
  // A phone would open its keyboard over the question and the reply.
  if (HAS_ONLY_TOUCH.matches) return;
  const [place] = own(explainer, isNewQuestion ? "[data-wants-focus], .km-answer [type=radio]" : "[data-wants-focus]");
  place?.focus({ preventScroll: true });
}

/** Open the fold that discusses an explainer's tasks, if one comes before the next explainer. @param {Element} explainer */
export function openTheTextAfter(explainer) {
  const next = all(document, ".km-explainer, details.after-tasks").find(
    (each) => !explainer.contains(each) && explainer.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING,
  );
  if (next instanceof HTMLDetailsElement) next.open = true;
}

/** Scroll to whatever follows an explainer, and let the Tab key go on from there. @param {Element} explainer */
export function leadOnFrom(explainer) {
  openTheTextAfter(explainer);
  const place = make("div", { className: "km-after", tabIndex: -1 });
  explainer.after(place);
  place.focus({ preventScroll: true });
  place.addEventListener("blur", () => place.remove(), { once: true });
  place.scrollIntoView({ behavior: WANTS_LESS_MOTION.matches ? "auto" : "smooth" });
}
