// npm runs this in a fresh clone: it builds, and first makes up for what `npm install --global` gets wrong.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, realpathSync, renameSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const { npm_config_global, npm_config_global_prefix, npm_package_name, _PACOTE_NO_PREPARE_ } = process.env;

// To prepare a git URL, npm runs a second `npm install` in a temporary clone, and that inherits --global. It moves
// aside the folder that the first is filling, and leaves a link to the clone, which is about to be deleted.
if (npm_config_global === "true" && _PACOTE_NO_PREPARE_) {
  const modules = join(npm_config_global_prefix, process.platform === "win32" ? "" : "lib", "node_modules");
  const installed = join(modules, npm_package_name);
  if (existsSync(installed) && realpathSync(installed) === realpathSync(".")) {
    const movedAside = readdirSync(modules).find((name) => name.startsWith(`.${npm_package_name}-`));
    if (!movedAside) throw new Error("To install globally from git with this npm, add --install-links.");
    unlinkSync(installed);
    renameSync(join(modules, movedAside), installed);
  }
}

if (!existsSync("node_modules/esbuild"))
  execSync("npm ci --include=dev --ignore-scripts --global=false --dry-run=false", {
    stdio: ["ignore", 2, 2],
  });

await import("./build.js");
