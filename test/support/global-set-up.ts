import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import path from "node:path";
import { scratch } from "./projects.ts";
import { serverUrls } from "./servers.ts";

const variables = { postgresql: "POSTGRES_URL", mysql: "MYSQL_URL" };

export default function setUp() {
  const skipped = Object.entries(variables).filter(([provider]) => !serverUrls[provider]);
  const notice = skipped.map(([provider, variable]) => `Skipped ${provider}: ${variable} is not set.`).join("\n");
  if (notice && process.env.REQUIRE_EVERY_DATABASE) throw new Error(notice);

  mkdirSync(scratch(), { recursive: true });
  process.env.SEEDBED_SCRATCH = mkdtempSync(path.join(scratch(), "run-"));
  return () => {
    rmSync(scratch(), { recursive: true, force: true });
    if (notice) console.log(notice);
  };
}
