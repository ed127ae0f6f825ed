fn main() {
    // As much stack as the program has. WebAssembly's default is an eighth of that.
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|target| target == "wasm32") {
        println!("cargo:rustc-link-arg=-zstack-size={}", 8 << 20);
    }
}
