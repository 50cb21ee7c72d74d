// The user's client, of whichever Prisma. Other folders ask these functions, and do not look into the object.
import { isIsolated } from "../isolation/isolation.ts";
import type { Connection } from "./driver.ts";
import { isPrismaClient, isPrismaTransaction, type Prisma, prismaConnection } from "./prisma.ts";
import { isPrisma8, isPrisma8Transaction, type Prisma8, prisma8Connection } from "./prisma-8.ts";

/** A client, or a transaction of one. */
export type Client = Prisma | Prisma8;

export function isClient(value: unknown): value is Client {
  return isPrisma8(value) || isPrismaClient(value);
}

export async function connectionOf(client: Client): Promise<Connection> {
  return isPrisma8(client) ? prisma8Connection(client) : prismaConnection(client);
}

/** Whether this is what a transaction gives its callback. */
export function isTransactionClient(client: Client): boolean {
  return isPrisma8(client) ? isPrisma8Transaction(client) : isPrismaTransaction(client);
}

/** Whether the client's queries are in a transaction that is not Seedbed's to end: the caller's, or a test's. */
export function isTransaction(client: Client): boolean {
  return isTransactionClient(client) || isIsolated(client);
}

export function withoutExtensions(client: Client): Client {
  return isPrisma8(client) || isPrismaTransaction(client) ? client : (client._originalClient ?? client);
}

export async function disconnect(client: Client): Promise<void> {
  await (isPrisma8(client) ? client.close?.() : client.$disconnect?.());
}
