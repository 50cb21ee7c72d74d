import type { Prisma } from "../generated/client/client";
import type { SeedKey } from "../generated/seeds";
import { hashPassword, matchesHash } from "./passwords";

// Rename this role in Role.csv, and this line stops compiling.
const newcomer: SeedKey<"Role"> = "customer";

export async function signUp(prisma: Prisma.TransactionClient, email: string, password: string) {
  return prisma.user.create({
    data: { email, password: await hashPassword(password), role: { connect: { name: newcomer } } },
  });
}

export async function signIn(prisma: Prisma.TransactionClient, email: string, password: string): Promise<boolean> {
  const user = await prisma.user.findUnique({ where: { email } });
  return user !== null && matchesHash(password, user.password);
}

export async function may(
  prisma: Prisma.TransactionClient,
  email: string,
  permission: SeedKey<"Permission">,
): Promise<boolean> {
  return (await prisma.user.count({ where: { email, role: { permissions: { some: { name: permission } } } } })) > 0;
}
