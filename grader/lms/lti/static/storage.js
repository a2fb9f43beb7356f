// The platform's storage, by postMessage: where a login's secret waits when the frame may have no cookies.
const ANSWER_MILLISECONDS = 2000;

/** Resolves to whether the platform has kept the value. `storage` has the frame's `target`, its `origin` and a `key`. */
export async function put(storage, value) {
  return (await ask(storage, "lti.put_data", { value })) !== null;
}

/** Resolves to the value, or to "". */
export async function get(storage) {
  return (await ask(storage, "lti.get_data", {}))?.value ?? "";
}

function ask({ target, origin, key }, subject, more) {
  const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  return new Promise((resolve) => {
    setTimeout(resolve, ANSWER_MILLISECONDS, null);
    try {
      const lms = parent === window ? opener : parent;
      const frame = target === "_parent" ? lms : lms.frames[target];
      addEventListener("message", ({ data, origin: sender }) => {
        if (sender !== origin || data?.subject !== `${subject}.response` || data.message_id !== id) return;
        resolve(data.error ? null : data);
      });
      frame.postMessage({ subject, message_id: id, key, ...more }, origin);
    } catch {
      resolve(null); // there is no such frame
    }
  });
}
