import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import type { Writable } from "node:stream";

/**
 * Each program leads its own process group. So what it starts can be ended with it, and Ctrl-C
 * reaches only us, who decide whether to let it finish. Windows has no such groups.
 */
const GROUPS = process.platform !== "win32";

/** Ends the programs still listed when its input closes, as it does even if we are killed. */
const REAPER = `
const live = new Set();
require("node:readline").createInterface({ input: process.stdin })
  .on("line", (line) => live.delete(line) || live.add(line))
  .on("close", () => live.forEach((id) => { try { process.kill(Number(id), "SIGKILL"); } catch {} }));
`;

let reaper: Writable | undefined;

function startReaper(): Writable {
  const { stdin } = spawn(process.execPath, ["-e", REAPER], {
    detached: true,
    windowsHide: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // Losing the reaper loses only a safeguard.
  return stdin.on("error", () => {});
}

/** Starts a program with no shell. Neither it nor its group outlives `kill`, its exit or this thread. */
export function startProgram(
  [program, ...args]: readonly string[],
  folder: string,
): { readonly child: ChildProcessWithoutNullStreams; readonly kill: () => void } {
  const list = (reaper ??= startReaper());
  const child = spawn(program, args, { cwd: folder, detached: GROUPS, windowsHide: true });
  let id = child.pid && (GROUPS ? -child.pid : child.pid);
  if (id) list.write(`${id}\n`);

  function kill(): void {
    if (!id) return;
    try {
      process.kill(id, "SIGKILL");
    } catch {
      // It has ended already.
    }
    list.write(`${id}\n`);
    id = undefined;
  }

  return { child: child.on("exit", kill), kill };
}
