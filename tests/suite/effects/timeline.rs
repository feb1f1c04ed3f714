use veilfx::*;

use crate::support::*;

fn black_to_white(seconds: f32) -> Timeline {
    Timeline::new(Fade::new(), Color::BLACK, Color::WHITE, seconds).unwrap()
}

/// Red to blue through green.
fn level_change(seconds: f32, hold: Hold) -> Timeline {
    Timeline::new(Fade::new(), Color::RED, Color::BLUE, seconds)
        .unwrap()
        .through(Color::GREEN, hold)
        .unwrap()
}

fn step(timeline: &mut Timeline, seconds: f32) -> (Option<Event>, Color) {
    (timeline.advance(seconds).unwrap(), pixel(&timeline.frame()))
}

#[test]
fn the_same_time_gives_the_same_frame_at_any_rate() -> Result<()> {
    let dissolve = Timeline::new(Dissolve::new(), Color::BLACK, Color::WHITE, 3.0)?
        .easing(Easing::ease_out(Curve::Sine));
    for timeline in [
        black_to_white(1.0),
        black_to_white(5.0),
        dissolve,
        level_change(0.71, Hold::Seconds(0.0)),
        level_change(0.7, Hold::Seconds(0.3)),
    ] {
        let [slow, usual, fast] = [30, 60, 144].map(|rate| {
            let mut timeline = timeline.clone();
            let mut sixth_of_a_second = || {
                (0..rate / 6).for_each(|_| drop(timeline.advance(1.0 / rate as f32)));
                (expected(&timeline.frame(), (40, 40)), timeline.is_done())
            };
            (0..31).map(|_| sixth_of_a_second()).collect::<Vec<_>>()
        });
        assert!(slow == usual && usual == fast, "{timeline:?}");
        assert!(slow[30].1);
    }
    Ok(())
}

#[test]
fn it_goes_out_holds_and_comes_in_with_one_event_each() {
    let mut timeline = level_change(0.1, Hold::Seconds(0.04));
    let steps: Vec<_> = (0..13).map(|_| step(&mut timeline, 0.02)).collect();
    let events: Vec<_> = steps
        .iter()
        .enumerate()
        .filter_map(|(index, (event, _))| Some((index, (*event)?)))
        .collect();
    assert_eq!(events, [(4, Event::Covered), (11, Event::Done)]);
    let colors = [0, 4, 6, 7, 11].map(|index| steps[index].1);
    assert_eq!(
        colors,
        [Color::rgb(204, 51, 0), Color::GREEN, Color::GREEN, Color::rgb(0, 204, 51), Color::BLUE]
    );
}

#[test]
fn stalls_neither_skip_the_cover_nor_eat_the_reveal() {
    for hold in [0.0, 0.5] {
        let mut timeline = level_change(1.0, Hold::Seconds(hold));
        assert_eq!(step(&mut timeline, 60.0), (Some(Event::Covered), Color::GREEN));
        assert_eq!(step(&mut timeline, 5.0), (None, Color::GREEN));
        assert_eq!(step(&mut timeline, 0.2), (None, Color::rgb(0, 204, 51)));
        assert_eq!(step(&mut timeline, f32::MAX), (Some(Event::Done), Color::BLUE));
        assert_eq!(step(&mut timeline, 1.0), (None, Color::BLUE));
    }
}

#[test]
fn a_hold_waits_for_its_release_whether_that_comes_late_or_early() {
    let mut timeline = level_change(1.0, Hold::UntilReleased);
    let mut early = timeline.clone();
    assert_eq!(step(&mut timeline, 1.0).0, Some(Event::Covered));
    assert!((0..500).all(|_| step(&mut timeline, 0.02) == (None, Color::GREEN)));
    timeline.release();
    assert_eq!(step(&mut timeline, 3.0), (None, Color::GREEN));
    assert_eq!(step(&mut timeline, 0.2).1, Color::rgb(0, 204, 51));

    early.release();
    assert_eq!(step(&mut early, 1.0), (Some(Event::Covered), Color::GREEN));
    assert_eq!(step(&mut early, 0.04).1, Color::rgb(0, 245, 10));
}

#[test]
fn zero_seconds_is_a_cut_that_still_covers() {
    let mut cut = black_to_white(0.0);
    assert_eq!(pixel(&cut.frame()), Color::WHITE);
    assert_eq!(step(&mut cut, 0.0), (Some(Event::Done), Color::WHITE));
    for hold in [0.0, 0.01] {
        let mut covered = level_change(0.0, Hold::Seconds(hold));
        assert_eq!(step(&mut covered, 0.016), (Some(Event::Covered), Color::GREEN));
        assert_eq!(step(&mut covered, 0.016), (Some(Event::Done), Color::BLUE));
    }
}

#[test]
fn pausing_and_reversing_do_not_move_the_picture() {
    let mut timeline = black_to_white(1.0).easing(Easing::ease_in(Curve::Quad));
    assert_eq!(step(&mut timeline, 0.6).1.r, 92);
    timeline.set_paused(true);
    assert_eq!(step(&mut timeline, 9.0).1.r, 92);
    timeline.set_paused(false);
    timeline.reverse();
    assert_eq!([0.0, 0.4].map(|seconds| step(&mut timeline, seconds).1.r), [92, 10]);
    assert_eq!(step(&mut timeline, 0.2), (Some(Event::Done), Color::BLACK));
}

#[test]
fn reversing_announces_the_cover_only_if_it_is_reached_again() {
    let mut before = level_change(1.0, Hold::Seconds(0.0));
    step(&mut before, 0.9);
    before.reverse();
    assert_eq!(step(&mut before, 5.0), (Some(Event::Done), Color::RED));

    let mut after = level_change(1.0, Hold::Seconds(0.0));
    assert_eq!(
        [1.0, 0.04].map(|seconds| step(&mut after, seconds).0),
        [Some(Event::Covered), None]
    );
    after.reverse();
    assert_eq!(step(&mut after, 5.0), (Some(Event::Covered), Color::GREEN));
    assert_eq!(
        [0.0, 5.0].map(|seconds| step(&mut after, seconds)),
        [(None, Color::GREEN), (Some(Event::Done), Color::RED)]
    );
}

#[test]
fn seeking_shows_any_moment_and_cannot_lose_the_swap() -> Result<()> {
    let mut timeline = level_change(1.0, Hold::Seconds(2.0)).reveal(Slide::default())?;
    assert_eq!(timeline.duration(), 4.0);
    timeline.set_progress(0.95)?;
    assert_eq!((timeline.progress(), pixel(&timeline.frame())), (0.95, Color::BLUE));
    assert_eq!(step(&mut timeline, 0.01), (Some(Event::Covered), Color::GREEN));
    timeline.set_progress(0.05)?;
    assert_eq!(step(&mut timeline, 0.0), (None, Color::rgb(204, 51, 0)));
    Ok(())
}

#[test]
fn a_new_transition_starts_from_the_running_one_however_often() -> Result<()> {
    let mut timeline = black_to_white(1.0);
    for index in 0..300 {
        let (_, before) = step(&mut timeline, 0.2);
        timeline = Timeline::new(
            Fade::new(),
            timeline.frame(),
            [Color::RED, Color::BLUE][index % 2],
            1.0,
        )?;
        // Only after 32 is the oldest dropped, by when it weighs 0.8^32. What is left of it is the
        // 2 levels that rounding never takes away, since 0.8 * 2 rounds to 2.
        assert_within(
            if index < 32 { 0 } else { 2 },
            &filled((1, 1), before),
            &expected(&timeline.frame(), (1, 1)),
            index,
        );
    }
    Ok(())
}

#[test]
fn a_resize_carries_on_at_the_same_progress() -> Result<()> {
    let mut timeline = Timeline::new(
        Dissolve::new().order(Order::Shuffle),
        filled((8, 8), Color::BLACK),
        Color::WHITE,
        1.0,
    )?;
    timeline.advance(0.25)?;
    for size in [(8, 8), (40, 10)] {
        let white = expected(&timeline.frame(), size)
            .pixels()
            .iter()
            .filter(|pixel| pixel.r == 255)
            .count();
        assert_eq!(white as u32, size.0 * size.1 / 4);
        assert_backends_agree(0, &[timeline.frame()], &filled(size, Color::RED));
    }
    Ok(())
}

#[test]
fn easings_match_their_published_values() -> Result<()> {
    // Penner's equations and the CSS curves, at a time of 0.3.
    let cases = [
        ("linear", 0.3),
        ("sine-in", 0.108_99),
        ("easeOutQuad", 0.51),
        ("cubic-in-out", 0.108),
        ("QUART_IN", 0.0081),
        ("quint-out", 0.831_93),
        ("expo-out", 0.875),
        ("circ-in", 0.046_06),
        ("back-in", -0.0802),
        ("elastic-out", 0.875),
        ("bounce-out", 0.680_625),
        ("bounce-in", 0.069_375),
        ("ease", 0.513_3),
        ("cubic-bezier(0.25, 0.25, 0.75, 0.75)", 0.3),
    ];
    for (name, wanted) in cases {
        let easing: Easing = name.parse()?;
        assert!((easing.apply(0.3) - wanted).abs() < 1e-4, "{name}: {}", easing.apply(0.3));
        assert_eq!([easing.apply(0.0), easing.apply(1.0)], [0.0, 1.0]);
    }
    let mut wild = black_to_white(1.0)
        .easing(Easing::from_fn(|time| [-3.0, f32::NAN, 7.0][(time * 3.0) as usize]));
    assert_eq!([0.2, 0.2, 0.4].map(|seconds| step(&mut wild, seconds).1.r), [0, 102, 255]);
    Ok(())
}

#[test]
fn bad_input_is_named() {
    assert_error(Timeline::new(Fade::new(), Color::RED, Color::RED, -1.0), "seconds is -1");
    assert_error(black_to_white(1.0).advance(f32::NAN), "seconds is NaN");
    assert_error(black_to_white(1.0).advance(-0.1), "seconds is -0.1");
    assert_error(black_to_white(1.0).set_progress(f32::NAN), "progress is NaN");
    assert_error(black_to_white(1.0).through(Color::RED, Hold::Seconds(-2.0)), "hold is -2");
    assert_error("quadd-in".parse::<Easing>(), "did you mean quad-in");
    assert_error(Easing::cubic_bezier(1.5, 0.0, 0.5, 0.0), "x1 is 1.5");
}

#[test]
fn a_replay_announces_the_cover_and_waits_again() -> Result<()> {
    for seconds in [0.0, 0.1] {
        let mut timeline = level_change(seconds, Hold::UntilReleased);
        for _ in 0..2 {
            let events: Vec<_> = (0..30).filter_map(|_| step(&mut timeline, 0.02).0).collect();
            assert_eq!(events, [Event::Covered]);
            // As a game does once loading is over: at every frame.
            for _ in 0..30 {
                timeline.release();
                timeline.advance(0.02)?;
            }
            assert!(timeline.is_done());
            timeline.set_progress(0.0)?;
        }
    }
    Ok(())
}

#[test]
fn a_stall_later_in_the_hold_leaves_the_reveal_too() {
    let mut timeline = level_change(1.0, Hold::Seconds(0.2));
    let colors = [1.0, 0.016, 0.016, 9.0, 0.2].map(|seconds| step(&mut timeline, seconds).1);
    assert_eq!(colors[3..], [Color::GREEN, Color::rgb(0, 204, 51)]);
}

#[test]
fn a_translucent_cover_follows_the_sources_on_and_off_the_backdrop() -> Result<()> {
    let veil = Color::BLACK.with_alpha(102);
    let mut timeline = black_to_white(1.0).through(veil, Hold::UntilReleased)?;
    timeline.advance(1.0)?;
    let white = filled((1, 1), Color::WHITE);
    for (source, wanted) in
        [(Frame::BACKDROP, Color::rgb(153, 153, 153)), (Color::RED.into(), veil)]
    {
        timeline.set_sources(&source, &source)?;
        assert_eq!(expected_on(&timeline.frame(), &white).pixels(), [wanted]);
    }
    Ok(())
}

#[test]
fn interruptions_over_the_backdrop_can_go_on_for_ever_too() -> Result<()> {
    let mut timeline =
        Timeline::new(Fade::new(), Color::RED.with_alpha(200), Frame::BACKDROP, 1.0)?;
    for _ in 0..300 {
        timeline.advance(0.3)?;
        timeline = Timeline::new(Fade::new(), timeline.frame(), Frame::BACKDROP, 1.0)?;
    }
    let blue = filled((1, 1), Color::BLUE);
    // Rounding never takes away the last level, since 0.7 rounds to 1.
    assert_within(1, &blue, &expected_on(&timeline.frame(), &blue), "faded out");
    Ok(())
}

#[test]
fn a_cover_can_change_during_the_hold_with_no_second_swap() -> Result<()> {
    let mut timeline = level_change(1.0, Hold::UntilReleased);
    assert_eq!(step(&mut timeline, 1.0), (Some(Event::Covered), Color::GREEN));
    timeline.set_cover(Color::BLACK)?;
    assert_eq!(step(&mut timeline, 5.0), (None, Color::BLACK));
    timeline.release();
    step(&mut timeline, 0.0);
    assert_eq!(step(&mut timeline, 0.2), (None, Color::rgb(0, 0, 51)));

    timeline.set_sources(noise((4, 4), 1), noise((4, 4), 2))?;
    assert_error(timeline.set_cover(noise((5, 4), 3)), "5x4");
    assert_error(black_to_white(1.0).set_cover(Color::RED), "`through`");
    Ok(())
}
