//! WGSL that wgpu's own compiler accepts, and a browser's refuses as it is written. Halfway, each
//! shows the destination. scripts/test-browser runs them too.

/// A name, declarations, and statements that set `shown` to 1.
const CASES: &[(&str, &str, &str)] = &[
    (
        "a derivative after an early return",
        "",
        "if progress <= 0.0 { return from_color(uv); }
         shown = step(fwidth(uv.x), 0.5);",
    ),
    (
        "a derivative in a helper, in a loop",
        "fn slope(x: f32) -> f32 { return dpdx(x); }",
        "for (var i = 0.0; i < progress; i += 0.25) { shown += step(slope(uv.x), 0.5) / 2.0; }",
    ),
    (
        "a diagnostic of its own",
        "diagnostic(warning, derivative_uniformity);",
        "if progress > 0.0 { shown = step(dpdy(uv.x), 0.5); }",
    ),
    ("mixed logic", "", "shown = f32(progress > 0.0 && progress < 1.0 || ratio < 0.0);"),
    ("mixed bits", "", "let n = u32(ratio); shown = f32(n & 1u | n << 2u + 1u & 2u);"),
    (
        "a smoothstep with no width",
        "",
        "shown = select(smoothstep(0.25, 0.25, progress), 1.0, ratio > 0.0);",
    ),
    ("a clamp with crossed ends", "", "shown = min(1.0, clamp(progress, 3.0, 2.0));"),
];

pub fn sources() -> impl Iterator<Item = (&'static str, String)> {
    CASES.iter().map(|(name, declarations, statements)| {
        let source = format!(
            "{declarations}
             fn transition(uv: vec2f) -> vec4f {{
                 var shown = 0.0;
                 {statements}
                 return mix(from_color(uv), to_color(uv), shown);
             }}"
        );
        (*name, source)
    })
}
