// The page's side of the worker. One worker serves one lesson after another.
// Only ending a worker stops an endless loop, so a new one is told all that the old one was told in this lesson.

import { notify, settings } from "./dom.js";
import { saveTheCourse } from "./offline.js";

/**
 * @typedef {{do: string, name?: string, key?: string, [more: string]: unknown}} Message
 * @typedef {object} Reply
 * @property {string} [html]
 * @property {Record<string, string>} [views]
 * @property {Record<string, unknown>} [progress]
 * @property {string} [link]
 * @property {string} [problem]
 * @property {boolean} [fatal] the worker is of no more use
 * @property {boolean} [more] there are more modules to prepare
 * @typedef {{working?: number, fetching?: string}} News
 */

const NO_PYTHON =
  "Python could not be loaded, so this page cannot check your answers or run code. Check your internet connection, and " +
  "then reload the page. If this keeps happening, tell your teacher, because a file of the site may be missing.";
const SLOW_PYTHON =
  "This page is still downloading Python, which it needs to check your answers. You can carry on reading and " +
  "answering. Your answers will be checked when the download has finished.";
const STOPPED = { problem: "The code was stopped before it finished.", fatal: true };
const PATIENCE_MS = 60_000;
const IDLE_AFTER_MS = 1000;
// A shared picture, which may be in a frame of somebody's page, neither prepares nor saves the lessons.
const IS_COURSE = !document.body.matches(".alone");

/** @type {Worker | undefined} */ let worker;
/** @type {((reply: Reply) => void) | undefined} */ let waiting;
/** @type {((news: News) => void) | undefined} */ let listener;
/** @type {Message[]} */ const journal = [];
/** @type {Promise<unknown>} */ let turn = Promise.resolve();
/** What is known of the lesson on show. Each lesson gets a new object. */
let lesson = { hasAsked: false, hasBeenToldOfFailure: false };
let hasFailed = false;
let mayNeverAnswer = false;
let unanswered = 0;
let isPrepared = false;
let idleTimer = 0;

/** @param {object} message @returns {Promise<Reply>} */
function post(message) {
  return new Promise((resolve) => {
    waiting = resolve;
    worker?.postMessage(message);
  });
}

/** Do some work with the worker, after all that was asked for before it. @template T @param {() => Promise<T>} work */
function inTurn(work) {
  const result = turn.then(work);
  turn = result;
  return result;
}

async function startIfNeeded() {
  if (worker || hasFailed) return;
  isPrepared = false;
  const slow = setTimeout(() => unanswered && notify("python", SLOW_PYTHON), PATIENCE_MS);
  try {
    worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => (data.reply ? waiting?.(data.reply) : listener?.(data));
    worker.onerror = () => waiting?.({ problem: NO_PYTHON, fatal: true });
    const { fatal } = await post({ pyodide: new URL(settings.pyodide, location.href).href, shipped: settings.shipped });
    hasFailed = Boolean(fatal) && Boolean(worker);
  } catch {
    hasFailed = true;
  }
  clearTimeout(slow);
  document.getElementById("notice-python")?.remove();
  if (hasFailed) return stop();
  for (const message of journal) if (worker && (await post(message)).fatal) stop();
}

/** Start Python, import the lessons' modules and save the course. It pauses when the page has something to ask. */
export function prepare() {
  return inTurn(async () => {
    await startIfNeeded();
    if (!worker || unanswered || isPrepared) return;
    const { more, fatal } = await post({ do: "prepare" });
    isPrepared = !more;
    if (fatal) stop();
    else if (more) prepare();
    else saveTheCourse(); // last of all, so that the copy holds up nothing that a student is waiting for
  });
}

/**
 * @param {Message} message
 * @param {{onNews?: (news: News) => void, supersedes?: boolean, mayBeEndless?: boolean}} how
 *   `supersedes` a last use of the same control. Code that `mayBeEndless` is stopped when its lesson is left.
 * @returns {Promise<Reply>}
 */
export async function ask(message, { onNews, supersedes, mayBeEndless = false } = {}) {
  const asker = lesson;
  asker.hasAsked = true;
  unanswered++;
  clearTimeout(idleTimer);
  const reply = await inTurn(async () => {
    if (asker === lesson) await startIfNeeded();
    if (asker !== lesson) return STOPPED;
    if (hasFailed) return failure();
    if (!worker) return STOPPED;
    [listener, mayNeverAnswer] = [onNews, mayBeEndless];
    const answer = await post(message);
    [listener, mayNeverAnswer] = [undefined, false];
    const last = journal.at(-1);
    if (answer.fatal) stop();
    else if (supersedes && last?.name === message.name && last?.key === message.key) journal.splice(-1, 1, message);
    else journal.push(message);
    return answer;
  });
  if (!--unanswered && IS_COURSE) idleTimer = setTimeout(prepare, IDLE_AFTER_MS);
  return reply;
}

function failure() {
  if (!lesson.hasBeenToldOfFailure) notify("python", `${NO_PYTHON} You can still read the lesson and use the Next and Back buttons.`);
  lesson.hasBeenToldOfFailure = true;
  return { problem: NO_PYTHON, fatal: true };
}

/** Make Python forget the last lesson. What that lesson asked and has not been sent is never sent. */
export function beginLesson() {
  const { hasAsked } = lesson;
  lesson = { hasAsked: false, hasBeenToldOfFailure: false };
  hasFailed = false; // the connection may be back
  journal.length = 0;
  if (mayNeverAnswer) stop();
  inTurn(async () => {
    journal.length = 0; // an answer may have been on its way
    if (!worker || !hasAsked) return;
    const { fatal, problem } = await post({ do: "forget" });
    if (fatal || problem) stop();
  });
}

export function stop() {
  worker?.terminate();
  worker = undefined;
  waiting?.(STOPPED);
}
