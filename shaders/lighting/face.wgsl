// The occluders on the grid of probes. `src/gpu/lighting/face.rs` has what it loads.

fn fetch_face(index: u32) -> vec4u {
    return textureLoad(faces, vec2u(index % FACES_WIDTH, index / FACES_WIDTH), 0);
}

fn borders_in(bin: vec2i) -> Borders {
    return load_Borders(u32(bin.y * uniforms.effect.grid.bin_columns + bin.x));
}

fn bin_corner(bin: vec2i) -> vec2i {
    return bin * i32(BIN_CELLS) * uniforms.effect.grid.pitch;
}

// The cell that a grid point is in. Half a unit is far more than the division can be off.
fn cell_at(point: vec2i) -> vec2i {
    return vec2i((vec2f(point) + 0.5) / f32(uniforms.effect.grid.pitch));
}

fn finish_of(solid: u32) -> Finish {
    return load_Finish(uniforms.effect.grid.first_finish + solid * FINISH_TEXELS);
}

fn has(edge: Edge, flag: u32) -> bool {
    return (edge.flags & flag) != 0u;
}
