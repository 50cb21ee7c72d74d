import { expect } from "vitest";
import { csv, withEachWriter } from "../support/sandbox.ts";

withEachWriter((it) => {
  it("keeps all the digits of a Float at any exponent", async (t) => {
    const floats = [-2.7245899106578643e-136, 1.2345678901234567e300, -0.00012345678901234567];
    t.write({ "Specimen.csv": csv("id,float", ...floats.map((float, i) => `${i + 1},${float}`)) });
    await t.applies();
    await t.settles();
    expect((await t.sql('SELECT "float" FROM "Specimen" ORDER BY id')).flat()).toEqual(floats);
  });

  it("stores a long number in JSON exactly or warns, settles, and still sees a change", async (t) => {
    t.write({ "Specimen.csv": csv("id,json", "1,[97.96910429278813]") });
    const { diagnostics } = await t.applies();
    await t.settles();
    const [[stored]] = await t.rows("specimen", "json");
    expect(diagnostics.map(({ code }) => code)).toEqual(stored[0] === 97.96910429278813 ? [] : ["rounded-value"]);
    t.write({ "Specimen.csv": csv("id,json", "1,[97.96910429278913]") });
    await t.applies({ Specimen: { updated: 1 } });
  });
});
