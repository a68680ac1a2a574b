// A mail server on loopback that wants a log-in, and prints each mail that it takes as one line of JSON.
// Arguments: PORT starttls|implicit|none CERTIFICATE KEY USER PASSWORD
const { readFileSync } = require("node:fs");
const { SMTPServer } = require("smtp-server");

const [port, tls, certificate, key, user, password] = process.argv.slice(2);
const server = new SMTPServer({
  secure: tls === "implicit",
  disabledCommands: tls === "none" ? ["STARTTLS"] : [],
  allowInsecureAuth: tls === "none",
  disableReverseLookup: true,
  cert: readFileSync(certificate),
  key: readFileSync(key),
  onAuth(given, _, answer) {
    if (given.username === user && given.password === password) answer(null, { user });
    else answer(new Error("Wrong user or password"));
  },
  onRcptTo({ address }, _, answer) {
    answer(address.startsWith("unknown@") ? new Error("No such mailbox") : null);
  },
  async onData(stream, session, answer) {
    const raw = Buffer.concat(await stream.toArray()).toString("base64");
    const to = session.envelope.rcptTo.map(({ address }) => address);
    console.log(JSON.stringify({ to, user: session.user, secure: session.secure, raw }));
    answer();
  },
});

// A client that distrusts the certificate hangs up.
server.on("error", (error) => console.error(error.message));
server.listen(Number(port), "127.0.0.1", () => console.log("ready"));
