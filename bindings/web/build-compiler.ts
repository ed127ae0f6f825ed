// Builds the crate in `compiler/` as WebAssembly.

import { execFileSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const TARGET = "wasm32-unknown-unknown";
const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const FOLDER = `${ROOT}target`;

const BUILT = `${FOLDER}/${TARGET}/web/phonc_web.wasm`;
export const WASM = `${FOLDER}/${TARGET}/web/phonc.wasm`;

const OPTIMIZER = fileURLToPath(new URL("node_modules/binaryen/bin/wasm-opt", import.meta.url));
// A second round finds more, and the order of the functions tells on how well they compress.
const PASSES = ["-Oz", "-Oz", "--reorder-functions"];
// What Rust's target uses. A stripped file no longer says so, and no more may be asked of a browser.
const FEATURES = [
  "bulk-memory",
  "multivalue",
  "mutable-globals",
  "nontrapping-float-to-int",
  "reference-types",
  "sign-ext",
];

const NO_TARGET = `Rust cannot build WebAssembly here yet. Run
    rustup target add ${TARGET}
or, on Debian without rustup,
    apt-get install rustc-web cargo-web rust-web-src lld-22`;

interface Toolchain {
  cargo: string;
  flags: string[];
  variables: Record<string, string>;
}

function printed(rustc: string, ...request: string[]): string | undefined {
  try {
    return execFileSync(rustc, ["--print", ...request], { encoding: "utf8", stdio: "pipe" }).trim();
  } catch {
    return undefined;
  }
}

function toolchain(): Toolchain | undefined {
  if (existsSync(printed("rustc", "target-libdir", "--target", TARGET) ?? "")) {
    return { cargo: "cargo", flags: [], variables: {} };
  }
  // Debian has the standard library only as source, which its stable compiler must be let to build.
  const [cargo, rustc, linker] = ["/usr/bin/cargo", "/usr/bin/rustc", "/usr/bin/wasm-ld-22"];
  const source = `${printed(rustc, "sysroot")}/lib/rustlib/src/rust/library`;
  const variables = { RUSTC: rustc, RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker };
  const isInstalled = [cargo, linker, source].every(existsSync);
  return isInstalled ? { cargo, flags: ["-Zbuild-std=std,panic_abort"], variables } : undefined;
}

export function buildCompiler(): void {
  const tools = toolchain();
  if (!tools) {
    console.error(NO_TARGET);
    process.exit(1);
  }
  const command = ["build", "--locked", "-p", "phonc-web", "--profile", "web", "--target", TARGET];
  execFileSync(tools.cargo, [...command, "--target-dir", FOLDER, ...tools.flags], {
    cwd: ROOT,
    env: { ...process.env, ...tools.variables },
    stdio: "inherit",
  });
  if (existsSync(WASM) && statSync(WASM).mtimeMs > statSync(BUILT).mtimeMs) return;
  const features = FEATURES.map((feature) => `--enable-${feature}`);
  execFileSync(process.execPath, [OPTIMIZER, ...PASSES, ...features, BUILT, "-o", WASM], { stdio: "inherit" });
}
