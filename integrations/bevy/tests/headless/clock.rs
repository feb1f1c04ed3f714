//! Time and events, in an app with no renderer.

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::{TimePlugin, TimeUpdateStrategy};
use bevy_veilfx::*;
use veilfx::{Fade, Hold};

use crate::game::STEP;

#[derive(Resource, Default)]
struct Heard(Vec<&'static str>);

struct Clock(App, Entity);

impl Clock {
    /// The transition has been shown at its start.
    fn new(transition: ViewTransition) -> Self {
        let mut app = App::new();
        app.add_plugins((TimePlugin, VeilfxPlugin)).init_resource::<Heard>();
        let camera = app
            .world_mut()
            .spawn(transition)
            .observe(|_: On<TransitionCovered>, mut heard: ResMut<Heard>| heard.0.push("covered"))
            .observe(|_: On<TransitionDone>, mut heard: ResMut<Heard>| heard.0.push("done"))
            .id();
        app.update();
        Self(app, camera)
    }

    fn step(&mut self, step: Duration) -> Vec<&'static str> {
        self.0.insert_resource(TimeUpdateStrategy::ManualDuration(step)).update();
        std::mem::take(&mut self.0.world_mut().resource_mut::<Heard>().0)
    }

    /// The events of this many ordinary frames, each with its frame from 1.
    fn run(&mut self, frames: u32) -> Vec<(u32, &'static str)> {
        (1..=frames)
            .flat_map(|frame| self.step(STEP).into_iter().map(move |e| (frame, e)))
            .collect()
    }

    fn transition(&mut self) -> Mut<'_, ViewTransition> {
        self.0.world_mut().get_mut(self.1).unwrap()
    }
}

/// Twenty frames each way.
fn level_change(hold: Hold) -> ViewTransition {
    let fade = ViewTransition::new(Fade::new(), Picture::View, Picture::View, 0.5).unwrap();
    fade.through(Color::BLACK, hold).unwrap()
}

#[test]
fn each_event_comes_once_each_way() {
    let mut clock = Clock::new(level_change(Hold::Seconds(0.25)));
    assert_eq!(clock.run(60), [(20, "covered"), (50, "done")]);
    clock.transition().reverse();
    assert_eq!(clock.run(60), [(20, "covered"), (50, "done")]);
    assert_eq!(clock.transition().progress(), 0.0);
}

#[test]
fn turning_back_before_the_cover_swaps_nothing() {
    let mut clock = Clock::new(level_change(Hold::Seconds(0.0)));
    assert_eq!(clock.run(12), []);
    clock.transition().reverse();
    assert_eq!(clock.run(40), [(12, "done")]);
}

#[test]
fn a_hold_waits_for_its_release() {
    let mut clock = Clock::new(level_change(Hold::UntilReleased));
    assert_eq!(clock.run(100), [(20, "covered")]);
    assert!(clock.transition().is_covered());
    clock.transition().release();
    assert_eq!(clock.run(30), [(20, "done")]);
}

#[test]
fn a_stall_that_shows_late_does_not_eat_the_reveal() {
    let frozen = ViewTransition::new(Fade::new(), Picture::Frozen, Picture::View, 0.5).unwrap();
    let holds = [Hold::Seconds(0.0), Hold::Seconds(0.05), Hold::UntilReleased];
    for transition in holds.map(level_change).into_iter().chain([frozen]) {
        for lateness in 0..4 {
            let mut clock = Clock::new(transition.clone());
            while clock.step(STEP).is_empty() {}
            clock.transition().release();
            clock.run(lateness);
            assert_eq!(clock.step(Duration::from_secs(3)), [""; 0]);
            // The stall counts for less than two of the reveal's twenty frames.
            assert_eq!(clock.run(18 - lateness), [], "{lateness} late: {transition:?}");
            assert_eq!(clock.run(5).len(), 1);
        }
    }
}

#[test]
fn a_slow_game_keeps_its_pace_away_from_a_swap() {
    let mut clock = Clock::new(level_change(Hold::Seconds(0.0)));
    clock.run(8);
    assert_eq!(clock.step(Duration::from_millis(300)), ["covered"]);
}

#[test]
fn a_stall_uses_up_the_hold_either_way() {
    let mut clock = Clock::new(level_change(Hold::Seconds(2.0)));
    for _ in 0..2 {
        assert_eq!(clock.run(23), [(20, "covered")]);
        clock.step(Duration::from_secs(9));
        assert_eq!(clock.run(30), [(20, "done")]);
        clock.transition().reverse();
    }
}

#[test]
fn it_runs_while_the_game_is_paused_and_has_a_pause_of_its_own() {
    let mut clock = Clock::new(level_change(Hold::Seconds(0.0)));
    clock.0.world_mut().resource_mut::<Time<Virtual>>().pause();
    clock.run(10);
    clock.transition().set_paused(true);
    assert_eq!(clock.run(50), []);
    assert_eq!(clock.transition().progress(), 0.25);
}

#[test]
fn bad_times_are_errors() {
    let fade = |seconds| ViewTransition::new(Fade::new(), Picture::View, Color::BLACK, seconds);
    assert!(fade(f32::NAN).unwrap_err().to_string().starts_with("seconds is NaN"));
    assert!(fade(1.0).unwrap().through(Color::WHITE, Hold::Seconds(-1.0)).is_err());
    assert!(fade(1.0).unwrap().reveal(Fade::new()).is_err());
}
