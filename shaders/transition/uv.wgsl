// The vertices for a catalogue or custom transition, whose uv starts at the bottom left.

struct Vertex {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Vertex {
    let uv = vec2f(f32((index & 1u) * 2u), f32(index & 2u));
    return Vertex(vec4f(uv * 2.0 - 1.0, 0.0, 1.0), uv);
}
