import { expect } from "vitest";
import { roleIn } from "../support/roles.ts";
import { csv, onEachDatabase, places } from "../support/sandbox.ts";

const keyFor = (databaseUrl) => Buffer.from(JSON.stringify({ databaseUrl })).toString("base64url");

onEachDatabase(
  (it) => {
    it(
      "takes the direct URL out of one from prisma dev, and never out of a remote one",
      async (t) => {
        t.write({ "Label.csv": csv("name", "a") });
        const apply = (url) => t.json("apply", "--url", url);
        const remote = apply(`prisma+postgres://accelerate.invalid/?api_key=${keyFor(t.url)}`);
        expect(remote.diagnostics).toMatchObject([{ help: expect.stringContaining("direct URL") }]);
        const cut = apply(`prisma+postgres://localhost:1/?api_key=${keyFor(t.url).slice(0, 30)}`);
        expect(places(cut)).toEqual(["setup-error"]);
        expect(JSON.stringify([remote, cut])).not.toContain(keyFor(t.url).slice(0, 30));
        expect(await t.db.label.count()).toBe(0);
        expect(apply(`prisma+postgres://localhost:1/?api_key=${keyFor(t.url)}`).models).toMatchObject([
          { inserted: 1 },
        ]);
      },
      "postgresql",
    );

    it(
      "logs a user with a password in on loopback, and spells out the parameter where one is needed",
      async (t) => {
        t.write({ "Label.csv": csv("name", "a") });
        const { url } = await roleIn(t);
        const [[version]] = await t.sql("SELECT VERSION()");
        // Only MySQL's own login needs the server's key, and only until it has seen the password once.
        const { diagnostics } = t.json("plan", "--url", `${url}?allowPublicKeyRetrieval=false`);
        const help = expect.stringContaining("?allowPublicKeyRetrieval=true");
        expect(diagnostics).toMatchObject(/mariadb/i.test(version) ? [] : [{ help }]);
        expect(t.json("apply", "--url", url).models).toMatchObject([{ inserted: 1 }]);
      },
      "mysql",
    );
  },
  { only: ["postgresql", "mysql"] },
);
