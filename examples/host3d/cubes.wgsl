// A cube with a ring of smaller ones that pass through it, all made from the indices.

struct View {
    seconds: f32,
    aspect: f32,
    // How far the camera looks down, in radians.
    pitch: f32,
    hue: f32,
}

@group(0) @binding(0) var<uniform> view: View;

struct Vertex {
    @builtin(position) clip: vec4f,
    @location(0) color: vec3f,
}

fn turn(point: vec3f, yaw: f32, pitch: f32) -> vec3f {
    let across = mat2x2f(cos(yaw), sin(yaw), -sin(yaw), cos(yaw)) * point.xz;
    let upright = mat2x2f(cos(pitch), -sin(pitch), sin(pitch), cos(pitch)) * vec2f(point.y, across.y);
    return vec3f(across.x, upright);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) cube: u32) -> Vertex {
    // Two triangles to a face, and two faces to an axis.
    let corner = index % 3u + index / 3u % 2u;
    var point = vec3f(vec3u(corner & 1u, corner >> 1u, index / 6u % 2u)) * 2.0 - 1.0;
    var normal = vec3f(0.0, 0.0, point.z);
    for (var axis = 0u; axis < index / 12u; axis++) {
        point = point.zxy;
        normal = normal.zxy;
    }

    let spin = view.seconds + f32(cube);
    point = turn(point, spin, 0.6 * spin);
    normal = turn(turn(normal, spin, 0.6 * spin), 0.0, view.pitch);
    if cube > 0u {
        point = 0.35 * point + turn(vec3f(2.0, 0.0, 0.0), f32(cube) * 0.7854 - 0.5 * view.seconds, 0.0);
    }
    point = turn(point, 0.0, view.pitch);

    let distance = 6.5 + point.z;
    let paint = 0.5 + 0.45 * cos(view.hue + 0.5 * f32(cube) + vec3f(0.0, 2.1, 4.2));
    let light = 0.15 + 0.85 * max(dot(normal, normalize(vec3f(-0.4, 0.7, -0.6))), 0.0);
    return Vertex(vec4f(2.2 * point.x / view.aspect, 2.2 * point.y, distance - 1.0, distance), paint * light);
}

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
    return vec4f(in.color, 1.0);
}
