// Hands in an answer and waits for its result, over a network that may fail at any moment.

import { api } from "/static/web/api.js";
import { sleep } from "/static/web/sleep.js";

const PAUSES_MS = [500, 1000, 2000, 4000];
const WAIT_SECONDS = 25;
/** A connection may drop without a word. A request is then given up after this long, and made again. */
export const TIMEOUT_MS = 15_000;

/** Whether a request that failed like this is worth repeating as it is. */
export const isTransient = (error) => [0, 429, 502, 503, 504].includes(error.status);

export const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(16)).join("-");

/** Calls the listener when the student or the network comes back: meanwhile, another page may have been used. */
export function onReturn(listener) {
  for (const type of ["focus", "online"]) addEventListener(type, listener);
  document.addEventListener("visibilitychange", () => document.hidden || listener());
}

/** Repeats a request until it is answered or refused, calling `onRetry` before each new try. */
export async function withRetries(request, onRetry) {
  for (let failures = 0; ; failures++) {
    try {
      return await request();
    } catch (error) {
      if (!isTransient(error)) throw error;
      onRetry();
      const paused = new AbortController();
      const online = new Promise((resolve) => addEventListener("online", resolve, { signal: paused.signal }));
      await Promise.race([online, sleep(PAUSES_MS[failures] ?? PAUSES_MS.at(-1))]);
      paused.abort();
    }
  }
}

/** Submits an answer. Every try carries the same key, so a lost receipt cannot cost a second attempt. */
export function handIn(path, body, onRetry) {
  const headers = { "Idempotency-Key": randomId() };
  let tries = 0;
  // Each try may take longer, or a large answer would never get through a slow line.
  const send = () =>
    api("POST", path, body, { headers, signal: AbortSignal.timeout(TIMEOUT_MS * Math.min(++tries, 4)) });
  return withRetries(send, onRetry);
}

/** Resolves to the submission once it has been graded. */
export async function graded(id, onRetry) {
  const path = `/api/v1/submissions/${id}?wait=${WAIT_SECONDS}`;
  const ask = () => api("GET", path, null, { signal: AbortSignal.timeout(1000 * WAIT_SECONDS + TIMEOUT_MS) });
  for (;;) {
    const submission = await withRetries(ask, onRetry);
    if (submission.status === "done") return submission;
  }
}
