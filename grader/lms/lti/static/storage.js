// The platform's storage, by postMessage: where a login's secret waits when the frame may have no cookies.
import { sleep } from "/static/web/sleep.js";

// The storage frame may load after ours, and a message that it misses is lost. So a question is asked until answered.
const REPEAT_MILLISECONDS = 250;
// Without an answer, a login can still go on in a new window. A launch cannot, and so waits longer.
const PUT_TRIES = 20;
const GET_TRIES = 80;

/** Resolves to whether the platform has kept the value. `storage` has the frame's `target`, its `origin` and a `key`. */
export async function put(storage, value) {
  return (await ask(storage, { subject: "lti.put_data", value }, PUT_TRIES)) !== null;
}

/** Resolves to the value, or to "". */
export async function get(storage) {
  return (await ask(storage, { subject: "lti.get_data" }, GET_TRIES))?.value ?? "";
}

async function ask({ target, origin, key }, question, tries) {
  const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  const answered = new Promise((resolve) => {
    addEventListener("message", ({ data, origin: sender }) => {
      if (sender === origin && data?.subject === `${question.subject}.response` && data.message_id === id)
        resolve(data);
    });
  });
  for (let tried = 0; tried < tries; tried++) {
    send(target, { ...question, message_id: id, key }, origin);
    const answer = await Promise.race([answered, sleep(REPEAT_MILLISECONDS)]);
    if (answer) return answer.error ? null : answer;
  }
  return null;
}

function send(target, message, origin) {
  try {
    const lms = parent === window ? opener : parent;
    (target === "_parent" ? lms : lms.frames[target]).postMessage(message, origin);
  } catch {
    // there is no such frame yet
  }
}
