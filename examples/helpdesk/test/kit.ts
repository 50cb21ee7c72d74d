import { PrismaPg } from "@prisma/adapter-pg";
import { afterAll, afterEach, beforeEach } from "vitest";
import { PrismaClient } from "../generated/client/client";
import { fixtures, isolate } from "../generated/seeds";

const client = new PrismaClient({ adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL }) });
const { prisma, begin, rollback } = isolate(client);
beforeEach(begin, 30_000);
afterEach(rollback);
afterAll(() => prisma.$disconnect());

export { prisma };
export const fx = fixtures(prisma, { set: "dev", defaults: { User: { role: "customer" } } });
