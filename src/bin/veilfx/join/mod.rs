//! Clips, photos and colours joined into one film.

mod clip;
mod filters;
mod folder;
mod pictures;
mod piece;
mod plan;
mod probe;
mod reel;
mod sound;
mod threads;
mod tool;
mod turns;
mod yuv;

use std::ffi::OsString;
use std::path::PathBuf;

use veilfx::io::{Animation, Notice};

use self::clip::{Clip, Sound};
use self::filters::Shape;
use self::pictures::Pictures;
use self::piece::Piece;
use self::plan::{Length, Plan, Rate};
use self::turns::Turns;
use crate::args::{Output, Playback, Settings};
use crate::export::Export;
use crate::failure::{Failure, Result, notice};
use crate::input;

/// A slideshow's size, where its photos have that shape.
const FULL_HD: (u32, u32) = (1920, 1080);
const MAX_FRAMES: u32 = 1_000_000;

pub struct Job {
    pub inputs: Vec<OsString>,
    pub output: Output,
    pub transitions: Vec<OsString>,
    pub seed: u64,
    pub duration: f64,
    pub hold: f64,
    pub zoom: f32,
    pub music: Option<PathBuf>,
    pub fps: Option<f64>,
    pub playback: Playback,
}

pub fn run(job: Job, settings: Settings) -> Result {
    let turns = Turns::named(&job.transitions, job.seed, settings.backend)?;
    let music = job.music.as_deref().map(Sound::music).transpose()?;
    let pieces = Piece::open_all(&job.inputs, &job.output.out)?;
    let clips = || pieces.iter().filter_map(Piece::as_clip);
    let size = input::size(settings.size, usual_size(&pieces))?;
    let fps = job.fps.or(clips().next().map(|clip| clip.fps)).unwrap_or(30.0);
    let (frames, seconds) = Animation::new(0.0).fps(fps).rate()?;
    let rate = Rate(frames, seconds);
    let plan = plan(&pieces, &job, rate)?;
    clips().for_each(notice_unmapped_colors);

    let sounds: Vec<_> = pieces.iter().map(|piece| piece.as_clip()?.sound.as_ref()).collect();
    let has_sound = music.is_some() || sounds.iter().any(Option::is_some);
    let whole = Animation::new(f64::from(plan.frames()) / rate.fps()).fps(rate.fps());
    let animation = job.playback.applied_to(whole.sound(has_sound));
    let (mut film, mut offscreen) =
        Export::start(&job.output, size, &animation, settings.backend)?.begin()?;
    let transitions = turns.deal(pieces.len() - 1, &mut offscreen)?;

    let frame_at = |moment| (f64::from(moment) * f64::from(plan.frames() - 1)).round() as u32;
    let frames: Vec<u32> = film.writer.moments().map(frame_at).collect();
    if has_sound && !film.writer.notices().contains(&Notice::SoundLost) {
        let slice = frames[0]..frames[frames.len() - 1] + 1;
        sound::mix(&sounds, music.as_ref(), (&plan, rate), slice, &mut film.writer)?;
    }
    let ground = job.output.ground;
    let pictures = Pictures {
        pieces: &pieces,
        plan: &plan,
        transitions: &transitions,
        easing: &job.playback.easing,
        shape: Shape {
            size,
            fit: settings.fit,
            bars: ground.bars(),
            rate,
            yuv: film.writer.yuv_matrix(),
        },
        zoom: job.zoom,
        background: ground.background,
    };
    pictures.write(&frames, &mut offscreen, &mut film)?;
    film.finish()
}

/// The first clip's size, or else the first photo's shape within full HD, with even sides.
fn usual_size(pieces: &[Piece]) -> Option<(u32, u32)> {
    let of_photo = |piece: &Piece| {
        let &Piece::Photo { size: (width, height), .. } = piece else { return None };
        let (width, height) = (f64::from(width), f64::from(height));
        let scale = (f64::from(FULL_HD.0) / width).min(f64::from(FULL_HD.1) / height);
        let even = |side: f64| ((side * scale / 2.0).round() as u32).max(1) * 2;
        Some((even(width), even(height)))
    };
    let of_clip = pieces.iter().find_map(Piece::as_clip).map(|clip| clip.size);
    of_clip.or_else(|| pieces.iter().find_map(of_photo))
}

fn plan(pieces: &[Piece], job: &Job, rate: Rate) -> Result<Plan> {
    let length = |piece: &Piece| match piece.as_clip() {
        Some(clip) => Length::Whole(rate.frames(clip.seconds).max(1)),
        None => Length::Alone(rate.frames(job.hold)),
    };
    let plan = Plan::new(&pieces.iter().map(length).collect::<Vec<_>>(), rate.frames(job.duration));
    if plan.frames() > MAX_FRAMES {
        let frames = plan.frames();
        let message = format!("the film would have {frames} frames, and the limit is {MAX_FRAMES}");
        return Err(Failure::Failed(message));
    }
    for &(index, frames) in &plan.shortened {
        if let Some(Clip { path, seconds, .. }) = pieces[index].as_clip() {
            notice(format_args!(
                "{} lasts only {seconds:.2} s, so its transitions are shortened to {:.2} s",
                path.display(),
                f64::from(frames) / rate.fps()
            ));
        }
    }
    Ok(plan)
}

fn notice_unmapped_colors(clip: &Clip) {
    if clip.colors.need_mapping() && !filters::can_map_colors() {
        notice(format_args!(
            "{} has HDR or wide colours, and will look pale: this ffmpeg lacks the zscale filter",
            clip.path.display()
        ));
    }
}
