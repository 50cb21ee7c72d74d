// The packages of a Prisma 8 project, as members of its package.json. Run as a program, this prints them.
import { fileURLToPath } from "node:url";

const empty = `file:${fileURLToPath(new URL("empty-package", import.meta.url))}`;

export const prisma8Packages = {
  dependencies: { prisma: "8.0.1", "@prisma/orm-postgres": "8.0.1" },
  // The CLI needs these only to deploy to Prisma's cloud, and some mirrors of the registry lack them.
  overrides: { "@distilled.cloud/s3": empty, "@alchemy.run/node-utils": empty, "@alchemy.run/sigil": empty },
};

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(JSON.stringify(prisma8Packages));
