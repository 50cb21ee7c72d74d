import { defineSeeds } from "../../generated/seeds";
import { hashPassword } from "../../src/passwords";

export default defineSeeds({
  models: {
    // A permission that leaves the file leaves the database too.
    Permission: { mode: "sync" },
    User: {
      // A hash never equals the file's text, and a user may have changed the password since.
      insertOnly: ["password"],
      async onInsert(row) {
        row.password = await hashPassword(row.password);
      },
    },
  },
});
