import { defineSeeds, env } from "../../generated/seeds";
import { hashPassword } from "../../src/passwords";

export default defineSeeds({
  models: {
    // The code relies on permissions, so they follow the file. What admins change in roles and users stays.
    Permission: { onEdit: "overwrite", onRemove: "delete" },
    User: { hash: { password: hashPassword } },
    Ticket: { key: ["opener", "subject"] },
  },
  sets: {
    // Besides dev/User.csv.
    dev: {
      User: {
        rows: [
          {
            email: "customer@example.com",
            password: "for-development-only",
            role: "customer",
            tickets: [
              { subject: "The printer is on fire", dueAt: "now-2h" },
              { subject: "Please add a dark mode", dueAt: "today+2w" },
            ],
          },
        ],
      },
    },
    demo: {
      User: {
        *rows() {
          for (let i = 1; i <= 50; i++) {
            yield { email: `customer${i}@example.com`, password: env("DEMO_PASSWORD"), role: "customer" };
          }
        },
      },
      Ticket: {
        async *rows({ seed, keys }) {
          const { faker } = await import("@faker-js/faker");
          faker.seed(seed);
          const users = keys("User");
          for (let i = 1; i <= 1000; i++) {
            yield {
              subject: `${faker.commerce.productName()}, order ${i}`,
              dueAt: `today+${faker.number.int(30)}d`,
              opener: faker.helpers.arrayElement(users),
            };
          }
        },
      },
    },
  },
});
