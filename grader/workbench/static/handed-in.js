// The attempts whose answers the page knows, so that it can tell whether what is on the screen has been handed in.

import { bytesOf } from "/static/web/api.js";
import { withoutPositions } from "/static/web/editor/machine/positions.js";

/** Where states stand and how lines end is no part of an answer. */
const bare = (text) =>
  withoutPositions(text.replace(/\r\n?/g, "\n"))
    .replace(/[ \t]+$/gm, "")
    .trim();

export class HandedIn {
  /** By id, each with its `submission`, its `bytes`, and the `texts` as which the form may show it. */
  #known = new Map();

  /** The newest attempt at this variant, if there is one. */
  latest = null;

  async load(submission) {
    const bytes =
      this.#known.get(submission.id)?.bytes ?? (await bytesOf(`/api/v1/submissions/${submission.id}/answer`));
    return this.note(submission, bytes);
  }

  note(submission, bytes) {
    const known = this.#known.get(submission.id) ?? { bytes, texts: new Set([bare(new TextDecoder().decode(bytes))]) };
    if (known.submission?.status !== "done" || submission.status === "done") known.submission = submission;
    this.#known.set(submission.id, known);
    return known;
  }

  /** A JFLAP file, for one, is shown as another text than its own. */
  alsoShownAs(attempt, { answer }) {
    attempt.texts.add(bare(answer));
  }

  isSame(attempt, { answer, model }) {
    return Boolean(attempt?.texts.has(bare(answer))) && (attempt.submission.model ?? model) === model;
  }

  /** The attempt that has this answer: the latest, if that has. */
  find(delivery) {
    return [this.latest, ...this.#known.values()].find((attempt) => this.isSame(attempt, delivery)) ?? null;
  }
}
