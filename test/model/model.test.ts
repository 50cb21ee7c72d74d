import { afterAll, describe, expect, test } from "vitest";
import { providers } from "../support/servers.ts";
import { keptCases } from "./kept-cases.ts";
import { keptLedgerCases } from "./kept-ledger-cases.ts";
import { keptScopeCases } from "./kept-scope-cases.ts";
import { described, playerOn, search } from "./search.ts";

const searches = {
  sqlite: { seed: 1, histories: 500 },
  postgresql: { seed: 2, histories: 50 },
  mysql: { seed: 3, histories: 50 },
};

/** Few enough that a test can shrink a fault before its time is up. */
const historiesPerTest = 50;

describe.each(providers)("%s", (provider) => {
  const player = playerOn(provider);
  afterAll(() => player.close());

  const { seed, histories } = searches[provider];
  for (let from = 0; from < histories; from += historiesPerTest) {
    test(`generated histories end as the model says, with --seed ${seed} --from ${from}`, async () => {
      const { findings } = await search(player, { seed, from, goesOn: (count) => count < historiesPerTest });
      expect(findings.map((each) => described(provider, each)).join("\n")).toBe("");
    });
  }

  for (const [name, kept] of Object.entries<any>({ ...keptCases, ...keptScopeCases, ...keptLedgerCases })) {
    test(name, async () => {
      for (const writer of ["auto", "client"]) {
        const history = { relationMode: "foreignKeys", ...kept, writer };
        const steps = [];
        const fault = await player.play(history, (group) => group === "steps" && steps.push(group));
        expect(fault ? described(provider, { history, fault }) : "").toBe("");
        expect(steps).toHaveLength(history.steps.length - (kept.endsUndecided ? 1 : 0));
      }
    });
  }
});
