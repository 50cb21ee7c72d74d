import { defineConfig } from "prisma/config";

export default defineConfig({
  schema: "prisma/schema.prisma",
  migrations: { seed: "seedbed apply" },
  datasource: { url: process.env.DATABASE_URL },
});
