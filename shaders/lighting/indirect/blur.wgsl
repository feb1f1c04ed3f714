// Odd and even rows see by different rays, which would show as a checkerboard.

fn blurred(probe: vec2i) -> vec4u {
    var sum = vec4f(unpacked(textureLoad(means, probe, 0)), 1.0) * 4.0;
    for (var neighbour = 0; neighbour < 8; neighbour++) {
        let other = probe + way_to(neighbour);
        if is_on_grid(other) {
            let through = listed(links, link_index(probe, neighbour, uniforms.effect.grid.count)).a;
            sum += vec4f(unpacked(textureLoad(means, other, 0)), 1.0) * (through * f32(2 - (neighbour & 1)));
        }
    }
    return packed(sum.rgb / sum.a);
}
