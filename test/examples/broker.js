// An MQTT broker on a free loopback port, and a client that notes everything published on it.
const { randomUUID } = require("node:crypto");
const { once } = require("node:events");
const net = require("node:net");
const mqtt = require("mqtt");

/** A new client, which hears what is retained and all that follows. */
async function watch(options) {
  const clientId = `watcher-${randomUUID()}`;
  const client = await mqtt.connectAsync({ host: "127.0.0.1", clientId, reconnectPeriod: 0, ...options });
  const heard = [];
  client.on("message", (topic, payload, { retain }) => heard.push({ topic, text: String(payload), retain }));
  await client.subscribeAsync("#");
  return {
    publish: (topic, text, options) => client.publishAsync(topic, String(text), { qos: 1, ...options }),
    heard,
    on: (topic) => heard.filter((message) => message.topic === topic).map(({ text }) => text),
    end: () => client.endAsync(true),
  };
}

async function startBroker() {
  const { Aedes } = await import("aedes");
  const aedes = await Aedes.createBroker();
  const server = net.createServer(aedes.handle);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();

  return {
    port,
    /** Points an example's broker node here. */
    adapt: (node) => (node.type === "mqtt-broker" ? { ...node, broker: "127.0.0.1", port } : node),
    watch: () => watch({ port }),
    async stop() {
      await new Promise((resolve) => aedes.close(resolve));
      await once(server.close(), "close");
    },
  };
}

module.exports = { startBroker, watch };
