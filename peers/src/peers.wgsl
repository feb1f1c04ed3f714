// What one would write without veilfx.

struct Lamp {
    // x, y and 1 / radius^2.
    place: vec3f,
    // Packed, since a software driver pays for each word of a uniform that it reads.
    color: u32,
}

@group(0) @binding(0) var first: texture_2d<f32>;
@group(0) @binding(1) var second: texture_2d<f32>;
@group(0) @binding(2) var nearest: sampler;
@group(0) @binding(3) var<uniform> lamps: array<Lamp, 256>;

struct Vertex {
    @builtin(position) pixel: vec4f,
    @location(0) uv: vec2f,
    // A flat varying is faster there than a uniform, too.
    @location(1) @interpolate(flat, either) share: f32,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Vertex {
    let uv = vec2f(f32((index & 1u) * 2u), f32(index & 2u));
    return Vertex(vec4f(uv * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0), uv, unpack4x8unorm(lamps[0].color).x);
}

@fragment
fn mix_sampled(in: Vertex) -> @location(0) vec4f {
    return mix(textureSampleLevel(first, nearest, in.uv, 0.0), textureSampleLevel(second, nearest, in.uv, 0.0), in.share);
}

@fragment
fn mix_loaded(in: Vertex) -> @location(0) vec4f {
    return mix(textureLoad(first, vec2i(in.pixel.xy), 0), textureLoad(second, vec2i(in.pixel.xy), 0), in.share);
}

@fragment
fn every_lamp(in: Vertex) -> @location(0) vec4f {
    var light = vec3f(0.015);
    for (var index = 0; index < 256; index++) {
        let offset = in.pixel.xy - lamps[index].place.xy;
        let left = max(1.0 - dot(offset, offset) * lamps[index].place.z, 0.0);
        light += unpack4x8unorm(lamps[index].color).rgb * left * left;
    }
    let base = textureLoad(first, vec2i(in.pixel.xy), 0);
    return vec4f(base.rgb * pow(light, vec3f(1.0 / 2.2)), base.a);
}
