// Writes each newly hit block's place in the order into the dissolve's map.
// No block comes twice, so the writes cannot race.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(1) @binding(0) var<storage, read> blocks: array<u32>;
@group(1) @binding(1) var map: texture_storage_2d<r32uint, write>;

fn cell(block: u32) -> vec2u {
    return vec2u(block % batch.grid.x, block / batch.grid.x);
}

@compute @workgroup_size(WORKGROUP)
fn stamp(@builtin(global_invocation_id) id: vec3u) {
    if id.x < batch.count {
        textureStore(map, cell(blocks[id.x]), vec4u(batch.first_place + id.x));
    }
}

// A device without compute draws each block as a point instead.

@group(1) @binding(0) var strip: texture_2d<u32>;

struct Point {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat, either) place: u32,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Point {
    let width = textureDimensions(strip).x;
    let block = textureLoad(strip, vec2u(index % width, index / width), 0).r;
    let centre = (vec2f(cell(block)) + 0.5) / vec2f(batch.grid);
    return Point(vec4f(centre * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0), batch.first_place + index);
}

@fragment
fn fragment(in: Point) -> @location(0) vec4u {
    return vec4u(in.place);
}
