/**
 * Calls `use` with "localStorage" or "sessionStorage", and returns its result, or `fallback` if anything throws.
 * Storage may be full or hold damaged data, and in a framed page even naming it may throw.
 */
export function withStorage(name, use, fallback = null) {
  try {
    return use(window[name]);
  } catch {
    return fallback;
  }
}
