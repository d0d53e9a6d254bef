// Mosquitto in a process of its own, on a free loopback port. It keeps nothing through a restart.
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { watch } = require("../examples/broker");
const { eventually } = require("../support/eventually");
const { freePort } = require("../support/node-red");

/** Debian puts it where a user's PATH does not look. */
const env = { ...process.env, PATH: `${process.env.PATH}${path.delimiter}/usr/sbin` };

/** A deleted node of an earlier test may still be trying to reach its broker, so no port is used twice. */
const usedPorts = new Set();

async function unusedPort() {
  const port = await freePort();
  if (usedPorts.has(port)) return unusedPort();
  usedPorts.add(port);
  return port;
}

/** A CA, and from it the certificates "broker", for 127.0.0.1, and "client". */
function makeCertificates(folder) {
  const make = (name, options = "") =>
    execFileSync(
      "openssl",
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.crt ${options}`
        .trim()
        .split(" "),
      { cwd: folder, stdio: "pipe" },
    );
  const signed = "-CA ca.crt -CAkey ca.key -addext basicConstraints=CA:FALSE";
  make("ca");
  make("broker", `${signed} -addext subjectAltName=IP:127.0.0.1`);
  make("client", signed);
}

/**
 * @param users passwords by name. The test's own clients log in as the first.
 * @param rules the text of an acl_file
 * @param more  further ports by name: `tls`, `mutualTls`, `websockets` or `plain`
 */
async function startMosquitto({ users, rules, more = [] } = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-mosquitto-"));
  const file = (name) => path.join(folder, name);
  const write = (name, text) => (fs.writeFileSync(file(name), text), file(name));
  const tls = [`cafile ${file("ca.crt")}`, `certfile ${file("broker.crt")}`, `keyfile ${file("broker.key")}`];
  const listeners = {
    tls,
    mutualTls: [...tls, "require_certificate true"],
    websockets: ["protocol websockets", "socket_domain ipv4"],
  };
  if (more.includes("tls")) makeCertificates(folder);
  const logins = Object.entries(users ?? {});
  if (users)
    execFileSync("mosquitto_passwd", [
      "-U",
      write("users", logins.map((login) => `${login.join(":")}\n`).join("")),
    ]);
  const ports = {};
  for (const name of ["main", ...more]) ports[name] = await unusedPort();
  const config = [
    `user ${os.userInfo().username}`,
    "set_tcp_nodelay true",
    "log_type all",
    users ? `password_file ${file("users")}` : "allow_anonymous true",
    rules ? `acl_file ${write("rules", rules)}` : "",
    ...Object.entries(ports).flatMap(([name, port]) => [
      `listener ${port} 127.0.0.1`,
      ...(listeners[name] ?? []),
    ]),
  ];
  write("mosquitto.conf", `${config.join("\n")}\n`);

  let child, exited;
  let log = "";
  const clients = [];
  const [username, password] = logins[0] ?? [];

  const broker = {
    port: ports.main,
    ports,
    file,
    log: () => log,

    async start() {
      log = "";
      child = spawn("mosquitto", ["-c", file("mosquitto.conf")], {
        env,
        stdio: ["ignore", "ignore", "pipe"],
      });
      child.stderr.on("data", (text) => (log += text));
      exited = new Promise((resolve) => child.on("close", resolve));
      await once(child, "spawn").catch((cause) => {
        throw new Error("These tests need Mosquitto. On Debian: apt-get install mosquitto", { cause });
      });
      await eventually(() => / running$/m.test(log) || child.exitCode !== null);
      if (child.exitCode !== null) throw new Error(`Mosquitto did not start:\n${log}`);
    },
    async stop() {
      await Promise.all(clients.splice(0).map((client) => client.end()));
      child.kill("SIGKILL");
      await exited;
    },
    /** Its connections stay open, and get no answer. */
    hang: () => child.kill("SIGSTOP"),
    resume: () => child.kill("SIGCONT"),

    async watch(options) {
      const client = await watch({ port: ports.main, username, password, ...options });
      clients.push(client);
      return client;
    },
    /** By topic. A broker sends a new client all of them before any later message. */
    async retained() {
      const client = await broker.watch();
      await client.publish("test/end", "end");
      await eventually(() => client.on("test/end").length > 0);
      await client.end();
      return Object.fromEntries(
        client.heard.filter(({ retain }) => retain).map(({ topic, text }) => [topic, text]),
      );
    },
    async remove() {
      await broker.stop();
      fs.rmSync(folder, { recursive: true, force: true });
    },
  };
  await broker.start();
  return broker;
}

module.exports = { startMosquitto };
