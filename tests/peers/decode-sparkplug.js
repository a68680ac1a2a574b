// Decodes each argument, a Sparkplug B payload in base64, and prints it as one line of JSON.
const sparkplug = require("sparkplug-payload").get("spBv1.0");

const plain = (_, value) => (value && typeof value.toNumber === "function" ? value.toNumber() : value);
for (const payload of process.argv.slice(2)) {
  console.log(JSON.stringify(sparkplug.decodePayload(Buffer.from(payload, "base64")), plain));
}
