// Three MariaDB Galera nodes on this machine's loopback address, from Debian's mariadb-server and galera-4.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { drivers } from "../support/servers.ts";

const library = "/usr/lib/galera/libgalera_smm.so";
const firstPort = Number(process.env.CLUSTER_PORT ?? 24_300);

export async function startCluster() {
  if (!existsSync(library)) throw new Error("install Galera first: apt-get install mariadb-server galera-4");
  const folder = mkdtempSync(path.join(tmpdir(), "seedbed-galera-"));
  // Started by root, the rsync that brings a node up to date would run as nobody.
  const owner = userInfo().uid === 0 ? "mysql" : userInfo().username;
  const user = `--user=${owner}`;
  const handOver = () => execFileSync("chown", ["-R", owner, folder]);
  const nodes = [0, 1, 2].map((i) => {
    const [port, group, transfer, snapshot] = [0, 1, 2, 3].map((offset) => firstPort + i * 4 + offset);
    return {
      data: path.join(folder, `node${i}`),
      port,
      group,
      transfer,
      snapshot,
      url: `mysql://root@127.0.0.1:${port}/mysql`,
      process: undefined,
    };
  });

  async function start(node, size, ...more) {
    const options = {
      datadir: node.data,
      socket: `${node.data}.sock`,
      "log-error": `${node.data}.log`,
      port: node.port,
      "bind-address": "127.0.0.1",
      "binlog-format": "ROW",
      "innodb-autoinc-lock-mode": 2,
      "wsrep-on": "ON",
      "wsrep-provider": library,
      "wsrep-node-address": `127.0.0.1:${node.group}`,
      "wsrep-cluster-address": `gcomm://${nodes.map(({ group }) => `127.0.0.1:${group}`)}`,
      "wsrep-sst-method": "rsync",
      "wsrep-sst-receive-address": `127.0.0.1:${node.snapshot}`,
      "wsrep-provider-options": `gmcast.listen_addr=tcp://127.0.0.1:${node.group};ist.recv_addr=127.0.0.1:${node.transfer};gcache.size=32M`,
    };
    const args = [
      "--no-defaults",
      user,
      ...Object.entries(options).map(([name, value]) => `--${name}=${value}`),
      ...more,
    ];
    node.process = spawn("/usr/sbin/mariadbd", args, { cwd: folder, stdio: "ignore" });
    await synced(node, size);
  }

  /** Waits until the node is up to date in a cluster of this size. */
  async function synced(node, size) {
    for (let tries = 0; tries < 240 && node.process.exitCode === null; tries++, await sleep(250)) {
      const connection = await drivers.mysql(node.url).catch(() => {});
      if (!connection) continue;
      const status = Object.fromEntries(await connection.query("SHOW STATUS LIKE 'wsrep%'").finally(connection.end));
      if (status.wsrep_local_state_comment === "Synced" && Number(status.wsrep_cluster_size) === size) return;
    }
    throw new Error(`the node did not come up:\n${readFileSync(`${node.data}.log`, "utf8").slice(-3000)}`);
  }

  async function kill({ process: child }, signal = "SIGKILL") {
    if (child?.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, "exit");
  }

  async function stop() {
    await Promise.all(nodes.map((node) => kill(node)));
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    const [first, ...others] = nodes;
    handOver();
    execFileSync(
      "mariadb-install-db",
      ["--no-defaults", user, `--datadir=${first.data}`, "--auth-root-authentication-method=normal", "--skip-test-db"],
      { stdio: "pipe" },
    );
    await start(first, 1, "--wsrep-new-cluster");
    // As copies of the first, the others need only the last few writes, and no snapshot.
    await kill(first, "SIGTERM");
    for (const { data } of others) cpSync(first.data, data, { recursive: true });
    handOver();
    await start(first, 1, "--wsrep-new-cluster");
    for (const [i, node] of others.entries()) await start(node, i + 2);
  } catch (error) {
    await stop();
    throw error;
  }
  return { nodes, synced, kill, stop };
}
