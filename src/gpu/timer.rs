//! Letting a browser's event loop turn, which WebGL2 needs before it shows that work is done.

use std::task::Waker;

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub(crate) fn wake_soon(waker: Waker) {
    use js_sys::wasm_bindgen::JsCast;
    use js_sys::wasm_bindgen::closure::Closure;

    // Pages and workers both have it, on different global objects.
    let global = js_sys::global();
    let set_timeout = js_sys::Reflect::get(&global, &"setTimeout".into());
    match set_timeout.and_then(JsCast::dyn_into::<js_sys::Function>) {
        Ok(set_timeout) => {
            drop(set_timeout.call1(&global, &Closure::once_into_js(move || waker.wake())))
        }
        Err(_) => waker.wake(),
    }
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub(crate) fn wake_soon(waker: Waker) {
    waker.wake();
}
