// Files as the first release had them.
import { execFileSync } from "node:child_process";
import { ROOT } from "./processes.js";

const RELEASE = "312b481";
const git = (...args) => execFileSync("git", args, { cwd: ROOT, encoding: "utf8" });

/** Every file under `folder`, by its path from there. */
export function releasedFiles(folder) {
  const paths = git("ls-tree", "-r", "--name-only", `${RELEASE}:${folder}`).trim().split("\n");
  return Object.fromEntries(paths.map((path) => [path, git("show", `${RELEASE}:${folder}/${path}`)]));
}
