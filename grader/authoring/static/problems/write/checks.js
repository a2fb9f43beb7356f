// The checks that need a worker: the reference, and then each solution. One is under way at a time, and none is asked
// twice for the same thing, so typing a statement costs nothing.

import { api } from "/static/web/api.js";
import { t } from "/static/web/text.js";

const MAX_KEPT = 200;

export class Checks {
  #course;
  #known = new Map();
  #fields = null;
  #variant = 1;
  #busy = false;
  #onProgress;

  /** Why the last check got no answer, if it got none. */
  failure = null;

  constructor(course, onProgress) {
    [this.#course, this.#onProgress] = [course, onProgress];
  }

  /** Runs the checks that have no answer yet. `fields` are those of a well-formed problem, or null. */
  async check(fields, variant) {
    [this.#fields, this.#variant, this.failure] = [fields, variant, null];
    if (this.#busy) return;
    this.#busy = true;
    while (!this.failure) {
      const next = this.#questions().find((question) => question && !this.#answer(question));
      if (!next) break;
      const asked = this.#fields;
      try {
        this.#remember(next, await api("POST", `/api/v1/courses/${this.#course}/previews/${next.task}`, next.body));
      } catch (error) {
        if (asked === this.#fields) this.failure = error;
      }
      this.#onProgress();
    }
    this.#busy = false;
  }

  /** The results of the checks that have been answered so far. */
  get findings() {
    const questions = this.#questions();
    const [reference, ...trials] = questions.map((question) => question && this.#answer(question));
    const results = trials.map((trial) => trial?.result);
    const causes = [
      ...(reference?.causes ?? []),
      ...results.flatMap((result, index) => faults(this.#fields.solutions[index], index, result)),
    ];
    return { reference, results, causes, pending: questions.some((question) => question && !this.#answer(question)) };
  }

  #questions() {
    if (!this.#fields) return [];
    const { title, statement, topic, tags, difficulty, solutions = [], ...problem } = this.#fields;
    // A variant's statement is filled in by the worker that draws it.
    const variant = this.#variant;
    const first = {
      task: "reference",
      body: { problem: problem.parameters ? { ...problem, statement } : problem, variant },
    };
    if (!this.#answer(first)?.understood) return [first];
    return [
      first,
      ...solutions.map(
        ({ text, model }) => text.trim() && { task: "answer", body: { problem, variant, answer: text, model } },
      ),
    ];
  }

  #answer(question) {
    return this.#known.get(JSON.stringify(question));
  }

  #remember(question, answer) {
    if (this.#known.size >= MAX_KEPT) this.#known.delete(this.#known.keys().next().value);
    this.#known.set(JSON.stringify(question), answer);
  }
}

function faults({ text, verdict: stated = "correct" }, index, result) {
  const field = `solutions[${index + 1}]`;
  if (!text.trim() && stated !== "invalid") return [{ field, text: t("write-page.solution.empty") }];
  if (!result || result.verdict === stated) return [];
  const reasons = result.verdict === "correct" ? [] : result.messages.slice(0, 2).map((message) => message.text);
  return [{ field, text: [t(`write-page.solution.is-${result.verdict}`), ...reasons].join(" ") }];
}
