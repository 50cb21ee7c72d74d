import { onTestFinished } from "vitest";
import { relayTo } from "./tcp-relay.ts";

/** A relay to the test's database that lasts until the test ends. */
export async function startRelay(url) {
  const relay = await relayTo(url);
  onTestFinished(relay.close);
  return relay;
}
