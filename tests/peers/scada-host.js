// A SCADA host that connects to a running network. It asks one node for a birth and prints each metric as a line of
// JSON. It then writes the given tags, one message each, and prints the answers.
// Usage: scada-host.js PORT USER PASSWORD GROUP NODE [TAG=VALUE...]
const mqtt = require("mqtt");
const sparkplug = require("sparkplug-payload").get("spBv1.0");

const [port, username, password, group, node, ...writes] = process.argv.slice(2);
const client = mqtt.connect(`mqtt://127.0.0.1:${port}`, { username, password, clientId: "ME-4f1c22d0" });
const plain = (_, value) => (value && typeof value.toNumber === "function" ? value.toNumber() : value);
const print = (line) => console.log(JSON.stringify(line, plain));
const byAlias = new Map();

function send(metric) {
  const payload = sparkplug.encodePayload({ timestamp: Date.now(), metrics: [metric] });
  client.publish(`spBv1.0/${group}/NCMD/${node}`, Buffer.from(payload));
}

function writeNext() {
  const [name, text] = writes.shift()?.split("=") ?? [];
  const tag = [...byAlias.values()].find((metric) => metric.name === name);
  if (tag) send({ alias: tag.alias, type: tag.type, value: tag.type === "String" ? text : Number(text) });
}

client.on("connect", () =>
  client.subscribe(`spBv1.0/${group}/+/${node}`, () =>
    send({ name: "Node Control/Rebirth", type: "Boolean", value: true }),
  ),
);
client.on("message", (topic, bytes) => {
  const { metrics } = sparkplug.decodePayload(bytes);
  if (topic.includes("/NBIRTH/") && byAlias.size === 0) {
    for (const metric of metrics) {
      byAlias.set(String(metric.alias), metric);
      const { engUnit, engHigh } = metric.properties ?? {};
      print({ name: metric.name, type: metric.type, value: metric.value, unit: engUnit?.value, high: engHigh?.value });
    }
    console.log("born");
    writeNext();
  } else if (topic.includes("/NDATA/")) {
    for (const { alias, value } of metrics) {
      const name = byAlias.get(String(alias))?.name;
      if (name === "Command/Answer" || name === "Control/Mode") console.log(`${name}: ${value}`);
      if (name === "Command/Answer") writeNext();
    }
  }
});
