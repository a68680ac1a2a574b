// One node of an Aedes cluster, which speaks MQTT 3.1.1 over TLS on loopback and lets anyone in.
// Usage: node cluster-broker.mjs PORT REDIS_SOCKET CERTIFICATE_FILE KEY_FILE
import { readFileSync } from "node:fs";
import { createServer } from "node:tls";
import { Aedes } from "aedes";
import redisPersistence from "aedes-persistence-redis";
import redisEmitter from "mqemitter-redis";

const [port, redisSocket, certificateFile, keyFile] = process.argv.slice(2);

const broker = await Aedes.createBroker({
  mq: redisEmitter({ path: redisSocket }),
  persistence: redisPersistence({ path: redisSocket }),
  // The other nodes publish the wills of a dead node's clients within seven of these.
  heartbeatInterval: 5000,
});

createServer({ cert: readFileSync(certificateFile), key: readFileSync(keyFile), noDelay: true }, broker.handle).listen({
  host: "127.0.0.1",
  port: Number(port),
  backlog: 2048,
});
