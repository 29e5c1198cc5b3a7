// Runs a test program for wasm32-unknown-unknown, which can print nothing: a panic is a trap.
//
// `main` runs the `#[test]` functions. Each other exported function runs in an instance of its own
// and must return true, or must trap if its name starts with `traps_`.
const { readFileSync } = require("node:fs");
const { basename } = require("node:path");

// Enough to reach the name of the test that has panicked.
Error.stackTraceLimit = 40;

const file = process.argv[2];
const program = new WebAssembly.Module(readFileSync(file));

function faultOf(name) {
  const run = new WebAssembly.Instance(program).exports[name];
  const mustTrap = name.startsWith("traps_");
  try {
    const passes = name === "main" ? run(0, 0) === 0 : run() === 1;
    return mustTrap ? "did not trap" : passes ? null : "failed";
  } catch (trap) {
    return mustTrap ? null : trap.stack;
  }
}

const functions = WebAssembly.Module.exports(program).filter(({ kind }) => kind === "function");
for (const { name } of functions.filter(({ name }) => !name.startsWith("__"))) {
  const fault = faultOf(name);
  console.log(`${basename(file)}: ${name} ... ${fault ?? "ok"}`);
  if (fault) process.exitCode = 1;
}
