import { Progress } from "@seedbed/runtime/cli/progress.ts";
import { expect, test } from "vitest";

/** What is written for 1,000 rows a second, of 20,000, reported at these seconds of work. */
function shown(isTTY, seconds, secondsToStart = 0) {
  const written = [];
  let now = 0;
  const progress = new Progress({ isTTY, columns: 100, write: (text) => written.push(text) > 0 }, () => now);
  for (const second of seconds) {
    now = (secondsToStart + second) * 1000;
    progress.update("Writing City", second * 1000, second / 20);
  }
  progress.clear();
  return written;
}

test("a short run shows no progress", () => expect(shown(true, [0.5, 1])).toEqual([]));

test("a terminal gets a bar with the rate and the time left, which is wiped at the end", () => {
  expect(shown(true, [1, 5])).toEqual([
    "\r█████░░░░░░░░░░░░░░░ Writing City: 5,000 rows, 1,000/s, 25%, 15 s left\u001b[K",
    "\r\u001b[K",
  ]);
});

test("a log gets a plain line every five seconds", () => {
  expect(shown(false, [1, 2, 3, 6, 10])).toEqual([
    "Writing City: 2,000 rows, 1,000/s, 10%, 18 s left\n",
    "Writing City: 10,000 rows, 1,000/s, 50%, 10 s left\n",
  ]);
});

test("a slow start does not count for the rate", () => {
  expect(shown(false, [1, 2], 30)).toEqual(["Writing City: 2,000 rows, 1,000/s, 10%, 18 s left\n"]);
});
