// Handing in an answer and waiting for its result, over a network that may fail at any moment.

import { api } from "/static/web/api.js";

const PAUSES_MS = [500, 1000, 2000, 4000, 8000, 15_000];
const WAIT_SECONDS = 25;

/** Repeats a request until it is answered or refused, calling `onTrouble` before each new try. */
async function persist(request, onTrouble) {
  for (let failures = 0; ; failures++) {
    try {
      return await request();
    } catch (error) {
      if (error.status !== 0 && ![429, 502, 503, 504].includes(error.status)) throw error;
      onTrouble();
      await new Promise((resolve) => setTimeout(resolve, PAUSES_MS[failures] ?? PAUSES_MS.at(-1)));
    }
  }
}

/** Every try carries the same key, so an answer that arrived although its receipt was lost spends one attempt. */
export function handIn(problemPath, body, onTrouble) {
  const key = Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(16)).join("-");
  return persist(
    () => api("POST", `${problemPath}/submissions`, body, { headers: { "Idempotency-Key": key } }),
    onTrouble,
  );
}

export async function graded(id, onTrouble) {
  for (;;) {
    const submission = await persist(() => api("GET", `/api/v1/submissions/${id}?wait=${WAIT_SECONDS}`), onTrouble);
    if (submission.status === "done") return submission;
  }
}
