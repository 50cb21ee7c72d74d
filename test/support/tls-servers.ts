// Throwaway servers on this machine's loopback address, with TLS, from Debian's postgresql and mariadb-server.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import path from "node:path";
import { freePort } from "./ports.ts";
import { writeFiles } from "./projects.ts";
import { until } from "./sandbox.ts";
import { drivers, serverUrls } from "./servers.ts";

const postgresHome = "/usr/lib/postgresql";
const postgresBin = existsSync(postgresHome) && path.join(postgresHome, readdirSync(postgresHome).sort().at(-1), "bin");
const programs = { postgresql: `${postgresBin}/postgres`, mysql: "/usr/sbin/mariadbd" };

export const canStart = (provider) => Boolean(serverUrls[provider]) && existsSync(programs[provider]);

/** `ca` signs `client`, and `server` for 127.0.0.1 alone. `stranger` signs nothing. Locked keys open with "sesame". */
function makeCertificates(run) {
  const openssl = (line) => run("openssl", line.split(" "));
  const make = (name, more = "") =>
    openssl(`req -x509 -newkey rsa:2048 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem${more}`);
  const signed = " -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE";
  make("ca");
  make("stranger");
  make("client", signed);
  make("server", `${signed} -addext subjectAltName=IP:127.0.0.1`);
  openssl("pkcs12 -export -in client.pem -inkey client.key -out client.p12 -passout pass:sesame");
  openssl("pkey -in client.key -aes256 -out locked.key -passout pass:sesame");
}

/** Each gives the server's arguments. `open` needs nothing, `carded` a certificate, and the others the password "pw". */
const setUps = {
  postgresql(run, folder, port) {
    run(`${postgresBin}/initdb`, ["--no-sync", "--username=open", "--auth=trust", "data"]);
    const methods = { carded: "trust clientcert=verify-ca", scram: "scram-sha-256", plain: "password" };
    const rules = Object.entries(methods).map(([user, method]) => `hostssl all ${user} 127.0.0.1/32 ${method}\n`);
    writeFiles(folder, { "data/pg_hba.conf": `${rules.join("")}host all open 127.0.0.1/32 trust\n` });
    const settings = {
      port,
      listen_addresses: "127.0.0.1",
      unix_socket_directories: "",
      ssl: "on",
      ssl_ca_file: "../ca.pem",
      ssl_cert_file: "../server.pem",
      ssl_key_file: "../server.key",
    };
    return {
      args: ["-D", "data", ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`)],
      database: "postgres",
      users: "CREATE USER carded; CREATE USER scram PASSWORD 'pw'; CREATE USER plain PASSWORD 'pw'",
    };
  },
  mysql(run, folder, port, settings) {
    const data = ["--no-defaults", `--datadir=${folder}/data`, "--innodb-log-file-size=4M", ...settings];
    run("mariadb-install-db", [...data, "--skip-test-db"]);
    writeFiles(folder, { "init.sql": "CREATE USER open;\nGRANT ALL ON *.* TO open WITH GRANT OPTION;\n" });
    const files = {
      socket: "socket",
      "init-file": "init.sql",
      "ssl-ca": "ca.pem",
      "ssl-cert": "server.pem",
      "ssl-key": "server.key",
    };
    return {
      args: [
        ...data,
        `--port=${port}`,
        "--bind-address=127.0.0.1",
        ...Object.entries(files).map(([name, file]) => `--${name}=${folder}/${file}`),
      ],
      database: "mysql",
      users: "CREATE USER carded REQUIRE X509; GRANT SELECT ON *.* TO carded",
    };
  },
};

/** `settings` are further arguments of MariaDB's. */
export async function startTlsServer(provider, settings = []) {
  const folder = mkdtempSync(path.join(tmpdir(), "seedbed-tls-"));
  // Neither server runs as root.
  const owner = userInfo().uid === 0 ? { uid: 65534, gid: 65534 } : undefined;
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const options = { cwd: folder, ...owner };
  const run = (program, args) => execFileSync(program, args, { ...options, stdio: "pipe" });
  makeCertificates(run);
  const port = await freePort();
  const { args, database, users } = setUps[provider](run, folder, port, settings);
  const child = spawn(programs[provider], args, { ...options, stdio: "ignore" });
  const ended = once(child, "exit");
  const urlFor = (login = "open", host = "127.0.0.1") => `${provider}://${login}@${host}:${port}/${database}`;
  const stop = async () => {
    child.kill(provider === "postgresql" ? "SIGQUIT" : "SIGKILL");
    await ended;
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    let connection;
    await until("the server", async () => (connection = await drivers[provider](urlFor()).catch(() => {})));
    await connection.query(users).finally(connection.end);
  } catch (error) {
    await stop();
    throw error;
  }
  return { folder, urlFor, stop };
}
