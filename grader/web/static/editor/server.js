// The editor's requests to the server: read, run and export. An answer is `{model, text}` or `{model, bytes}`.

import { api } from "/static/web/api.js";

export function editorServer({ course, slug, which, alphabet, models, dialect, conventions }) {
  const about = slug
    ? { problem: slug, ...which }
    : { setting: { alphabet, models, dialect: dialect || null, conventions } };
  const ask = (task, { model, text, bytes }, more) => {
    const answer = bytes ? { file: base64(bytes) } : { answer: text };
    return api("POST", `/api/v1/courses/${course}/workbench/${task}`, { ...about, ...answer, model, ...more });
  };
  return {
    read: (answer) => ask("read", answer),
    run: (answer, word) => ask("run", answer, { word }),
    export: (answer, format, positions) => ask("export", answer, { format, positions }),
  };
}

function base64(bytes) {
  return btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(""));
}
