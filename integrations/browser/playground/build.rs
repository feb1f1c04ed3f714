fn main() {
    // Stripping would take this section too, and wasm-bindgen reads it.
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg-cdylib=--keep-section=target_features");
    }
}
