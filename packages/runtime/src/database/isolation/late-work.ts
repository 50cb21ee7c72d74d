// Tells work that a test left running from the test runner, which also goes on after the rollback. AsyncLocalStorage
// cannot: a runner calls the hooks and the test in separate contexts. So work is known by what wakes it.
import { AsyncResource, createHook, executionAsyncResource } from "node:async_hooks";
import { types } from "node:util";

/** The time from one `begin` to the end of its `rollback`. */
interface Period {
  isOver: boolean;
  isForgiven: boolean;
}

/** Timers and single requests. A socket may be a pool's, which outlives the test that opened it. */
const wakers = /^(Timeout|Immediate|TickObject|FSREQ\w+|\w+REQUEST)$/;

/** The period in which each promise, timer and request was made. */
const periods = new WeakMap<object, Period>();
let current: Period | undefined;
/** The period of the timer or request whose callback has set the running promise jobs off. */
let wokenBy: Period | undefined;

const hook = createHook({
  init(_id, type, _trigger, resource) {
    const period = latePeriod() ?? current;
    if (period && (type === "PROMISE" || wakers.test(type) || resource instanceof AsyncResource))
      periods.set(resource, period);
  },
  before() {
    const resource = executionAsyncResource();
    if (!types.isPromise(resource) && !(resource instanceof AsyncResource)) wokenBy = periods.get(resource);
  },
});

/** Code is late if both it and what woke it date from the same finished period. */
function latePeriod(): Period | undefined {
  if (!wokenBy?.isOver || wokenBy.isForgiven) return undefined;
  return periods.get(executionAsyncResource()) === wokenBy ? wokenBy : undefined;
}

/** Whether the running code was started by a test that has been rolled back. */
export function isLateWork(): boolean {
  return latePeriod() !== undefined;
}

let openTests = 0;

/** Notes that a test begins, and gives the function to call at its end. Tests that overlap share one period. */
export function trackTest(): () => void {
  // Whoever begins a test is the runner, even if it has waited for one of the last test's timers.
  const mistaken = latePeriod();
  if (mistaken) mistaken.isForgiven = true;
  hook.enable();
  const period = current ?? { isOver: false, isForgiven: false };
  current = period;
  openTests++;
  return () => {
    if (--openTests > 0) return;
    period.isOver = true;
    current = undefined;
    wokenBy = undefined;
  };
}
