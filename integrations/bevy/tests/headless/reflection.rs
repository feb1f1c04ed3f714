//! Inspectors and saved scenes.

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy::world_serialization::serde::WorldDeserializer;
use bevy_veilfx::*;
use serde::de::DeserializeSeed;
use veilfx::{Combine, Cone, Falloff, Layers, Tiles};

fn app() -> App {
    let mut app = App::new();
    app.add_plugins((TaskPoolPlugin::default(), AssetPlugin::default(), VeilfxPlugin));
    app
}

#[test]
fn an_inspector_can_add_every_component_and_edit_it() {
    let mut app = app();
    let registry = app.world().resource::<AppTypeRegistry>().clone();
    let (registry, mut entity) = (registry.read(), app.world_mut().spawn_empty());
    let names = "ViewLighting Lamp2d Sun2d Sight2d Light2d Occluder2d NormalMap2d Emission2d Unlit2d LightLayer2d Standing2d Silhouette2d";
    for name in names.split(' ') {
        let kind = registry.get_with_type_path(&format!("bevy_veilfx::{name}")).expect(name);
        let value = kind.data::<ReflectDefault>().expect(name).default();
        kind.data::<ReflectComponent>().expect(name).insert(
            &mut entity,
            value.as_partial_reflect(),
            &registry,
        );
    }
    let mut lamp = entity.get_mut::<Lamp2d>().unwrap();
    lamp.cone = Some(Cone::new(0.1, 0.2));
    *lamp.path_mut::<f32>("cone.0.outer").unwrap() = 0.9;
    *lamp.path_mut::<Falloff>("falloff").unwrap() = Falloff::Flat;
    assert_eq!(*lamp, Lamp2d::default().cone(Cone::new(0.1, 0.9)).falloff(Falloff::Flat));
}

#[test]
fn a_level_comes_back_from_a_scene_file_with_its_entities_mapped() -> Result {
    let walls = Occluder2d::tiles(Tiles::from_rows(["#..", ".#."])?, vec2(16.0, 8.0));
    let walls = walls.depth(4.0).tint(Color::srgb(1.0, 0.0, 0.0)).layers(Layers::only([2])?);
    let parts = |wall: Entity| {
        (
            Lamp2d::new(70.0).falloff(Falloff::Linear).cone(Cone::new(0.2, 0.4)).ignores([wall]),
            Sun2d::new(Vec2::ONE).ignores([wall]),
            Sight2d::new().radius(9.0).ignores([wall]),
            ViewLighting::new(Color::BLACK)
                .combine(Combine::Max)
                .sight(wall)
                .indirect(Indirect2d::new().bounces(3)),
            Occluder2d::polygon([Vec2::ZERO, Vec2::X, Vec2::Y]),
            (
                Emission2d::new(3.0),
                Unlit2d,
                LightLayer2d(4),
                Standing2d::new().lift(2.0),
                Light2d::default(),
            ),
        )
    };
    let mut saved = app();
    let wall = saved.world_mut().spawn(walls.clone()).id();
    let rest = saved.world_mut().spawn(parts(wall)).id();
    let registry = saved.world().resource::<AppTypeRegistry>().clone();
    let builder = DynamicWorldBuilder::from_world(saved.world(), &registry.read())
        .extract_entities([wall, rest].into_iter())
        .build();
    let text = builder.serialize(&registry.read())?;
    assert!(text.contains(r##""#..""##), "{text}");

    let mut loaded = app();
    (0..5).for_each(|_| _ = loaded.world_mut().spawn_empty());
    let load_from_path = &mut loaded.world().resource::<AssetServer>().clone();
    let reader = WorldDeserializer { type_registry: &registry.read(), load_from_path };
    let mut entities = EntityHashMap::new();
    reader
        .deserialize(&mut ron::Deserializer::from_str(&text)?)?
        .write_to_world(loaded.world_mut(), &mut entities)?;

    assert_ne!(entities[&wall], wall);
    assert_eq!(loaded.world().get(entities[&wall]), Some(&walls));
    let (lamp, sun, sight, view, occluder, (emission, unlit, layer, standing, light)) =
        parts(entities[&wall]);
    let rest = loaded.world().entity(entities[&rest]);
    assert_eq!(
        (rest.get(), rest.get(), rest.get(), rest.get()),
        (Some(&lamp), Some(&sun), Some(&sight), Some(&view))
    );
    assert_eq!(
        (rest.get(), rest.get(), rest.get()),
        (Some(&occluder), Some(&emission), Some(&unlit))
    );
    assert_eq!((rest.get(), rest.get(), rest.get()), (Some(&layer), Some(&standing), Some(&light)));
    Ok(())
}
