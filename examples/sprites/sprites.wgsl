// Draws each sprite into the base, the emission map and the surface map at once.

// Its three layers hold those three for every sprite.
@group(0) @binding(0) var atlas: texture_2d_array<f32>;

struct Vertex {
    @builtin(position) clip: vec4f,
    @location(0) texel: vec2f,
}

struct Maps {
    @location(0) base: vec4f,
    @location(1) emission: vec4f,
    // Red is the height above the feet, in 255ths, and green is the layer.
    @location(2) surface: vec4f,
}

// Both rectangles are a corner and a size: in shares of the target, and in texels.
@vertex
fn vertex(@builtin(vertex_index) index: u32, @location(0) place: vec4f, @location(1) region: vec4f) -> Vertex {
    let corner = vec2f(vec2(index & 1u, index >> 1u));
    let at = place.xy + corner * place.zw;
    return Vertex(vec4f(at * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0), region.xy + corner * region.zw);
}

@fragment
fn fragment(in: Vertex) -> Maps {
    let texel = vec2u(in.texel);
    let base = textureLoad(atlas, texel, 0, 0);
    // Heights and layers are data, which must not be blended. So a pixel is in or out.
    if base.a < 0.5 {
        discard;
    }
    // A sprite that does not glow writes black, and so hides whatever glows behind it.
    return Maps(base, textureLoad(atlas, texel, 1, 0), textureLoad(atlas, texel, 2, 0));
}
