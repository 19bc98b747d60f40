// Drives `pila dap` with VS Code's own test client. The variable PILA names the program, unless it is on the PATH.

const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const test = require("node:test");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const SQUARES = `program
variables n: int; squares: array int[4]
{
  read n;
  squares[n] = n * n;
  write squares[n]
}
`;
const threadId = 1;

/** Gives a client with its adapter, and the path of the program. */
function start(context) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "pila-"));
  const program = path.join(folder, "squares.guard");
  fs.writeFileSync(program, SQUARES);
  const adapter = spawn(process.env.PILA ?? "pila", ["dap"]);
  const client = new DebugClient("", "", "pila");
  client.connect(adapter.stdout, adapter.stdin);
  context.after(async () => {
    await client.disconnectRequest();
    fs.rmSync(folder, { recursive: true });
  });
  return { client, program };
}

const type = (client, line) => client.evaluateRequest({ expression: line, context: "repl" });

test("input is typed, variables open, and a step goes back", async (context) => {
  const { client, program } = start(context);
  await client.hitBreakpoint({ program }, { path: program, line: 4 });
  await Promise.all([client.nextRequest({ threadId }), client.assertOutput("console", "(type a line")]);
  await Promise.all([type(client, "3"), client.assertStoppedLocation("step", { line: 5 })]);
  await Promise.all([client.nextRequest({ threadId }), client.assertStoppedLocation("step", { line: 6 })]);
  const values = async () => {
    const [{ variablesReference }] = (await client.scopesRequest({ frameId: 0 })).body.scopes;
    return (await client.variablesRequest({ variablesReference })).body.variables.map((it) => it.value);
  };
  assert.deepEqual(await values(), ["3", "[0, 0, 0, 9]"]);
  await Promise.all([client.stepBackRequest({ threadId }), client.assertStoppedLocation("step", { line: 5 })]);
  assert.deepEqual(await values(), ["3", "[0, 0, 0, 0]"]);
  await Promise.all([
    client.continueRequest({ threadId }),
    client.assertOutput("stdout", "9\n"),
    client.waitForEvent("terminated"),
  ]);
});

test("a run-time error stops at its line", async (context) => {
  const { client, program } = start(context);
  await Promise.all([client.configurationSequence(), client.launch({ program }), client.waitForEvent("output")]);
  await Promise.all([type(client, "7"), client.assertStoppedLocation("exception", { path: program, line: 5 })]);
  assert.match((await client.exceptionInfoRequest({ threadId })).body.description, /index 7 is out of range/);
});
