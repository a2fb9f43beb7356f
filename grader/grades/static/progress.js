// Moves the bar in an element whose data-progress is the API address of {status, done, total}.
// Once the status is no longer "grading", the page is refreshed to show the outcome.

import { ApiError, api } from "/static/web/api.js";
import { sleep } from "/static/web/sleep.js";
import { refresh } from "/static/web/unsaved.js";

const FIRST_PAUSE = 300;
const LONGEST_PAUSE = 2000;

const followed = new WeakSet();

async function follow(box) {
  if (followed.has(box)) return;
  followed.add(box);
  for (let pause = FIRST_PAUSE; box.isConnected; pause = Math.min(pause * 1.3, LONGEST_PAUSE)) {
    await sleep(pause);
    try {
      const { status, done, total } = await api("GET", box.dataset.progress);
      if (status !== "grading") break;
      Object.assign(box.querySelector("progress"), { max: total, value: done });
      box.querySelector("[data-count]").textContent = `${done} / ${total}`;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if ([401, 403, 404].includes(error.status)) break; // the page will say why; any other failure may pass
    }
  }
  followed.delete(box);
  if (box.isConnected) await refresh();
}

const followAll = () => document.querySelectorAll("[data-progress]").forEach(follow);
document.addEventListener("page:refreshed", followAll);
followAll();
