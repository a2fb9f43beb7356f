// Requests to the API. This is the only script that calls fetch, so the only one that handles the CSRF token.
import { saveFile } from "/static/web/dom.js";
import { sleep } from "/static/web/sleep.js";
import { t } from "/static/web/text.js";

const LONGEST_WAIT_SECONDS = 5;

export class ApiError extends Error {
  /** `status` is 0 when the server was not reached. `problem` is the RFC 9457 body, with `code` and `causes`. */
  constructor(status, problem) {
    super(problem.detail);
    this.name = "ApiError";
    this.status = status;
    this.detail = problem.detail;
    this.problem = { causes: [], ...problem };
  }
}

/**
 * Resolves to the answer's JSON, or null if it has none. `path` is whole: "/api/v1/me".
 * `body` is sent as it is if it is FormData, a Blob or a string, and otherwise as JSON.
 * `options` may have more `headers`, an abort `signal`, and `keepalive` for a request that must outlive its page.
 */
export async function api(method, path, body, options) {
  const response = await send(method, path, body, options);
  const text = await reached(response.text());
  return text && response.headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : text || null;
}

/** Makes a request as `api` does, and saves the answer as a file under the name that the server gives it. */
export async function download(method, path, body, options) {
  const response = await send(method, path, body, options);
  const name = /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition") ?? "")?.[1];
  saveFile(name ?? "", await reached(response.blob()));
}

/** Resolves to the body of a GET, byte for byte. */
export async function bytesOf(path) {
  return reached((await send("GET", path)).arrayBuffer());
}

async function send(method, path, body, { headers = {}, signal, keepalive } = {}) {
  const asItIs = body == null || body instanceof FormData || body instanceof Blob || typeof body === "string";
  const request = {
    method,
    signal,
    keepalive,
    body: asItIs ? body : JSON.stringify(body),
    headers: {
      "Accept-Language": document.documentElement.lang,
      "X-CSRF-Token": document.querySelector("meta[name=csrf-token]").content,
      ...(asItIs ? {} : { "Content-Type": "application/json" }),
      ...headers,
    },
  };
  let response = await reached(fetch(path, request));
  const seconds = Number(response.headers.get("Retry-After"));
  if (response.status === 429 && seconds > 0 && seconds <= LONGEST_WAIT_SECONDS) {
    // Nothing was carried out, so a short wait and one more try need not trouble the reader.
    await sleep(1000 * seconds);
    response = await reached(fetch(path, request));
  }
  if (response.ok) return response;
  const problem = await response.json().catch(() => null);
  throw new ApiError(response.status, { detail: t("web-page.failed", { status: response.status }), ...problem });
}

function reached(promise) {
  return promise.catch((error) => {
    throw error.name === "AbortError" ? error : new ApiError(0, { code: "offline", detail: t("web-page.offline") });
  });
}
