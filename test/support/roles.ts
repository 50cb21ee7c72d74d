import { randomBytes } from "node:crypto";
import { onTestFinished } from "vitest";

/** A login of its own, which may read and write the sandbox's tables but owns none. It lasts until the test ends. */
export async function roleIn(t) {
  const name = `seedbed_role_${randomBytes(4).toString("hex")}`;
  const password = randomBytes(8).toString("hex");
  const accounts = `'${name}'@'%', '${name}'@'localhost'`;
  const { create, drop } = {
    postgresql: {
      create: `CREATE ROLE ${name} LOGIN PASSWORD '${password}'; GRANT USAGE ON SCHEMA public TO ${name};
        GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO ${name};
        GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO ${name}`,
      drop: `DROP OWNED BY ${name}; DROP ROLE ${name}`,
    },
    mysql: {
      create: `CREATE USER ${accounts.replaceAll(/'(%|localhost)'/g, `$& IDENTIFIED BY '${password}'`)};
        GRANT ALL ON ${t.name}.* TO ${accounts}`,
      drop: `DROP USER ${accounts}`,
    },
  }[t.provider];
  await t.alter(create);
  onTestFinished(() => t.sql(drop));
  const url = Object.assign(new URL(t.url), { username: name, password }).href;
  return { name, accounts, url, client: t.connect(url) };
}
