/** The Prisma that the suite runs on. For 6 and 8, `.ci/stacks` installs it in the folder TEST_PRISMA_HOME. */
export const prismaMajor = Number(process.env.TEST_PRISMA ?? 7);
