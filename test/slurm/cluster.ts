// A real one-node Slurm on the loopback address, with its own configuration, key and ports.
import { execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { until } from "../sandbox.ts";

export const MAX_ARRAY_SIZE = 4;

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function startCluster(more = {}) {
  const folder = mkdtempSync(join(tmpdir(), "bulbcheck-slurm-"));
  const path = (name) => join(folder, name);
  const [node, user] = [hostname().split(".")[0], userInfo().username];
  chmodSync(folder, 0o755);
  for (const name of ["state", "spool"]) mkdirSync(path(name));
  writeFileSync(path("munge.key"), randomBytes(128), { mode: 0o600 });
  const settings = {
    ClusterName: "test",
    SlurmctldHost: `${node}(127.0.0.1)`,
    SlurmctldPort: await freePort(),
    SlurmdPort: await freePort(),
    CommunicationParameters: "NoCtldInAddrAny,NoInAddrAny",
    SlurmUser: user,
    SlurmdUser: user,
    AuthInfo: `socket=${path("munge.socket")}`,
    StateSaveLocation: path("state"),
    SlurmdSpoolDir: path("spool"),
    SlurmctldPidFile: path("slurmctld.pid"),
    SlurmdPidFile: path("slurmd.pid"),
    SlurmctldLogFile: path("slurmctld.log"),
    SlurmdLogFile: path("slurmd.log"),
    ProctrackType: "proctrack/linuxproc",
    TaskPlugin: "task/none",
    MpiDefault: "none",
    MailProg: "/bin/true",
    SelectType: "select/cons_tres",
    SelectTypeParameters: "CR_CPU",
    SlurmdParameters: "config_overrides",
    SchedulerParameters: "batch_sched_delay=0,sched_min_interval=0,sched_interval=1",
    ReturnToService: 2,
    MaxArraySize: MAX_ARRAY_SIZE,
    PreemptType: "preempt/partition_prio",
    PreemptMode: "CANCEL",
    ...more,
    NodeName: `${node} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000`,
  };
  const partitions = [
    "main Default=YES State=UP",
    "other State=UP",
    "closed State=DOWN",
    "brief MaxTime=5",
    "urgent PriorityTier=10",
  ].map((rest) => `PartitionName=${rest} Nodes=${node}`);
  writeFileSync(
    path("slurm.conf"),
    `${[...Object.entries(settings).map((pair) => pair.join("=")), ...partitions].join("\n")}\n`,
  );

  const env = { SLURM_CONF: path("slurm.conf"), PATH: `${process.env.PATH}:/usr/sbin` };
  const options = { env: { ...process.env, ...env } };
  const command = async (name, ...args) => (await promisify(execFile)(name, args, options)).stdout.trim();
  const daemons = [];
  const daemon = (name, ...args) => {
    const child = spawn(name, args, { ...options, stdio: "ignore" });
    const ended = new Promise((resolve) => child.on("close", resolve).on("error", resolve));
    daemons.push({ name, child, ended });
  };
  const answers = async (...args) => {
    const dead = daemons.find(({ child }) => child.exitCode !== null || child.pid === undefined);
    if (dead)
      throw new Error(
        `${dead.name} did not start. Install slurmctld, slurmd, slurm-client and munge.\n${dead.child.pid ? readFileSync(path(`${dead.name}.log`), "utf8") : ""}`,
      );
    return command(...args).catch(() => "");
  };
  /** A task outlives a node that is marked down. This cluster's tasks are known by its configuration file. */
  const killTasks = () => {
    for (const pid of readdirSync("/proc").filter(Number)) {
      try {
        const variables = readFileSync(`/proc/${pid}/environ`, "utf8").split("\0");
        const isTask = variables.some((entry) => entry.startsWith("SLURM_JOB_ID="));
        if (isTask && variables.includes(`SLURM_CONF=${env.SLURM_CONF}`))
          process.kill(Number(pid), "SIGKILL");
      } catch {
        // It has ended, or is another user's.
      }
    }
  };
  const stop = async () => {
    await command("scancel", `--user=${user}`).catch(() => {});
    for (const { child, ended } of daemons.reverse()) {
      child.kill();
      await ended;
    }
    killTasks();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };

  try {
    const files = {
      socket: "munge.socket",
      "key-file": "munge.key",
      "pid-file": "munged.pid",
      "log-file": "munged.log",
      "seed-file": "munge.seed",
    };
    daemon(
      "munged",
      "--foreground",
      ...Object.entries(files).map(([flag, name]) => `--${flag}=${path(name)}`),
    );
    await until(() => answers("munge", "--no-input", `--socket=${path("munge.socket")}`), "munged");
    daemon("slurmctld", "-D");
    daemon("slurmd", "-D", "-N", node);
    await until(
      async () => (await answers("sinfo", "--noheader", "--partition=main", "--format=%T")) === "idle",
      "an idle node",
    );
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, node, command, killTasks, stop };
}
