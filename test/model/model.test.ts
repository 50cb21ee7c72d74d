import { afterAll, describe, expect, test } from "vitest";
import { providers } from "../support/servers.ts";
import { keptCases } from "./kept-cases.ts";
import { keptScopeCases } from "./kept-scope-cases.ts";
import { described, playerOn, search } from "./search.ts";

describe.each(providers)("%s", (provider) => {
  const player = playerOn(provider);
  afterAll(() => player.close());

  test("generated histories end as the model says", async () => {
    const seed = providers.indexOf(provider) + 1;
    const { findings } = await search(player, { seed, goesOn: (count) => count < 40 });
    expect(findings.map((each) => described(provider, each)).join("\n")).toBe("");
  });

  for (const [name, kept] of Object.entries<any>({ ...keptCases, ...keptScopeCases })) {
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
