//! The sound track. Each clip's sound is placed by the frame at which its pictures start, so it
//! cannot drift.

use std::f32::consts::FRAC_PI_2;
use std::ops::Range;

use veilfx::io::AnimationWriter;

use super::clip::Sound;
use super::plan::{Plan, Rate};
use super::tool::{self, Tool};
use crate::failure::{Failure, Result};
use crate::progress::Progress;

const RATE: u32 = AnimationWriter::SOUND_RATE;
/// The music's level while a clip has sound of its own: about -10 dB.
const UNDER: f32 = 0.3;
/// The samples over which the music fades out.
const MUSIC_FADE: u64 = 2 * RATE as u64;
/// A cut fades over this many samples, or it would click.
const CUT: u64 = RATE as u64 / 500;

type Sample = [f32; 2];

/// Writes the sound of the film's `frames`. `sounds` has an entry for each piece.
pub fn mix(
    sounds: &[Option<&Sound>],
    music: Option<&Sound>,
    (plan, rate): (&Plan, Rate),
    frames: Range<u32>,
    writer: &mut AnimationWriter,
) -> Result {
    let sample_at = |frame: u32| (f64::from(frame) * f64::from(RATE) / rate.fps()).round() as u64;
    let end = sample_at(plan.frames());
    let open = |index: usize| {
        let Some(sound) = sounds.get(index).copied().flatten() else { return Ok(None) };
        let slot = &plan.slots[index];
        let (first, last) = (sample_at(slot.start), sample_at(slot.end));
        let rises_until = index.checked_sub(1).map_or(0, |before| plan.slots[before].end);
        let falls_from = plan.slots.get(index + 1).map_or(slot.end, |next| next.start);
        let rise = first..sample_at(rises_until).max(first + CUT);
        let fall = sample_at(falls_from).min(last.saturating_sub(CUT))..last;
        Track::start(sound, rise, fall).map(Some)
    };
    let fade_out = end - MUSIC_FADE.min(end / 2).max(1).min(end)..end;
    let mut music = music.map(|music| Track::start(music, 0..CUT, fade_out)).transpose()?;

    let mut index = plan.at(frames.start).0;
    let mut tracks = [open(index)?, open(index + 1)?];
    let (mut mixed, mut voices) = (Vec::new(), Vec::new());
    let progress = Progress::new(frames.len(), "frames of sound");
    for frame in frames {
        let (now, overlap) = plan.at(frame);
        while index < now {
            index += 1;
            tracks = [tracks[1].take(), open(index + 1)?];
        }
        let samples = sample_at(frame)..sample_at(frame + 1);
        mixed.clear();
        mixed.resize((samples.end - samples.start) as usize, [0.0; 2]);
        voices.clear();
        voices.resize(mixed.len(), 0.0);
        for track in tracks[..1 + usize::from(overlap.is_some())].iter_mut().flatten() {
            track.play(samples.clone(), |at, sample, gain| {
                mixed[at] = [0, 1].map(|side| mixed[at][side] + sample[side] * gain);
                voices[at] += gain * gain;
            })?;
        }
        if let Some(music) = &mut music {
            music.play(samples, |at, sample, gain| {
                let gain = gain * (1.0 - (1.0 - UNDER) * voices[at]);
                mixed[at] = [0, 1].map(|side| mixed[at][side] + sample[side] * gain);
            })?;
        }
        // A damaged file of floats may hold anything, and an encoder refuses what is no number.
        for level in mixed.as_flattened_mut() {
            *level = if level.is_nan() { 0.0 } else { level.clamp(-1.0, 1.0) };
        }
        writer.write_sound(&mixed)?;
        progress.advance();
    }
    Ok(())
}

/// One file's sound. All its numbers count the film's samples.
struct Track<'a> {
    sound: &'a Sound,
    /// Until the sound ends. Silence follows.
    ffmpeg: Option<Tool>,
    next: u64,
    rise: Range<u64>,
    fall: Range<u64>,
    bytes: Vec<u8>,
}

impl<'a> Track<'a> {
    fn start(sound: &'a Sound, rise: Range<u64>, fall: Range<u64>) -> Result<Self> {
        // A late start and any gap are filled with silence, so that the sound keeps its times.
        let (options, timing) = match sound.start {
            Some(start) => (
                format!("-nostdin -copyts -itsoffset {:.6}", -start),
                ":async=1:min_hard_comp=0.02:first_pts=0",
            ),
            None => ("-nostdin -stream_loop -1".to_owned(), ""),
        };
        let spread = if sound.is_mono { "pan=stereo|c0=c0|c1=c0," } else { "" };
        let mut command = tool::reading("ffmpeg", &options, &sound.path);
        command.args(["-map", &format!("0:{}", sound.stream), "-af"]);
        command.arg(format!("{spread}aresample={RATE}:rematrix_maxval=1{timing}"));
        command.args(["-ac", "2", "-flush_packets", "0", "-f", "f32le", "pipe:1"]);
        let ffmpeg = Some(Tool::start(&mut command)?);
        Ok(Self { sound, ffmpeg, next: rise.start, rise, fall, bytes: Vec::new() })
    }

    /// Hands `add` each sample's place among `samples`, the sample and its gain. The gains of two
    /// tracks that cross keep the sum of their squares at 1.
    fn play(&mut self, samples: Range<u64>, mut add: impl FnMut(usize, Sample, f32)) -> Result {
        while self.next < samples.start {
            self.read((samples.start - self.next).min(RATE.into()))?;
        }
        self.read(samples.end - samples.start)?;
        let quarter = |share: f32| if share < 1.0 { libm::sinf(share * FRAC_PI_2) } else { 1.0 };
        let share = |done: u64, of: &Range<u64>| (done as f32 + 0.5) / (of.end - of.start) as f32;
        let pairs = self.bytes.as_chunks::<4>().0.as_chunks::<2>().0;
        for (place, (at, pair)) in samples.zip(pairs).enumerate() {
            let risen = quarter(share(at - self.rise.start, &self.rise));
            let left = quarter(share(self.fall.end - 1 - at, &self.fall));
            add(place, pair.map(f32::from_le_bytes), risen * left);
        }
        Ok(())
    }

    fn read(&mut self, count: u64) -> Result {
        self.bytes.clear();
        self.bytes.resize(count as usize * size_of::<Sample>(), 0);
        self.next += count;
        let ended = self.ffmpeg.take_if(|ffmpeg| ffmpeg.fill(&mut self.bytes) < self.bytes.len());
        match ended.map(Tool::finish) {
            Some(ending) if !ending.succeeded => Err(Failure::failed(format_args!(
                "cannot read the sound of {}: ffmpeg said: {}",
                self.sound.path.display(),
                ending.complaints
            ))),
            _ => Ok(()),
        }
    }
}
