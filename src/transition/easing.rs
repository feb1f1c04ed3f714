use std::f64::consts::{FRAC_PI_2, TAU};
use std::str::FromStr;
use std::sync::Arc;

use crate::error::{finite, within};
use crate::{Error, Result, names};

/// The shape of an [`Easing`] as it eases in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Curve {
    /// A quarter of a cosine: the gentlest.
    Sine,
    /// t².
    Quad,
    /// t³.
    Cubic,
    /// t⁴.
    Quart,
    /// t⁵.
    Quint,
    /// Doubles ten times.
    Expo,
    /// A quarter of a circle.
    Circ,
    /// Draws back before it goes.
    Back,
    /// Swings like a spring.
    Elastic,
    /// Bounces like a ball.
    Bounce,
}

/// How a transition's progress follows its time.
///
/// It parses from `linear`, CSS's `ease`, `ease-in`, `ease-out`, `ease-in-out` and
/// `cubic-bezier(x1, y1, x2, y2)`, and from any [`Curve`] as `quad-in`, `quad-out`,
/// `quad-in-out` or `easeInOutQuad`.
///
/// ```
/// use veilfx::{Curve, Easing};
///
/// assert_eq!(Easing::ease_in(Curve::Quad).apply(0.5), 0.25);
/// assert_eq!("cubic-out".parse::<Easing>()?.apply(0.5), 0.875);
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Easing(Rule);

#[derive(Clone, Debug, Default)]
enum Rule {
    #[default]
    Linear,
    In(Curve),
    Out(Curve),
    InOut(Curve),
    Bezier([f32; 4]),
    Custom(Function),
}

#[derive(Clone)]
struct Function(Arc<dyn Fn(f32) -> f32 + Send + Sync>);

impl std::fmt::Debug for Function {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}

impl Easing {
    /// An even pace: the default.
    pub const LINEAR: Self = Self(Rule::Linear);

    /// Starts slowly.
    pub const fn ease_in(curve: Curve) -> Self {
        Self(Rule::In(curve))
    }

    /// Ends slowly.
    pub const fn ease_out(curve: Curve) -> Self {
        Self(Rule::Out(curve))
    }

    /// Starts and ends slowly.
    pub const fn ease_in_out(curve: Curve) -> Self {
        Self(Rule::InOut(curve))
    }

    /// CSS's `cubic-bezier()`.
    ///
    /// # Errors
    /// An x is not from 0 to 1, or a y is NaN or infinite.
    pub fn cubic_bezier(x1: f32, y1: f32, x2: f32, y2: f32) -> Result<Self> {
        let (x1, x2) = (within("x1", x1, 0.0, 1.0)?, within("x2", x2, 0.0, 1.0)?);
        Ok(Self(Rule::Bezier([x1, finite("y1", y1)?, x2, finite("y2", y2)?])))
    }

    /// Your own function from time to progress. It is called only between 0 and 1, and where it
    /// returns NaN or infinity the time stands in.
    pub fn from_fn(function: impl Fn(f32) -> f32 + Send + Sync + 'static) -> Self {
        Self(Rule::Custom(Function(Arc::new(function))))
    }

    /// The progress at `time`. It is exactly 0 and 1 at the ends, and may overshoot between them.
    pub fn apply(&self, time: f32) -> f32 {
        if time >= 1.0 {
            return 1.0;
        } else if time <= 0.0 || time.is_nan() {
            return 0.0;
        }
        let t = f64::from(time);
        let eased = match &self.0 {
            Rule::Linear => t,
            Rule::In(curve) => curve.at(t),
            Rule::Out(curve) => 1.0 - curve.at(1.0 - t),
            Rule::InOut(curve) if t < 0.5 => curve.at(2.0 * t) / 2.0,
            Rule::InOut(curve) => 1.0 - curve.at(2.0 - 2.0 * t) / 2.0,
            Rule::Bezier(points) => bezier(points.map(f64::from), t),
            Rule::Custom(function) => (function.0)(time).into(),
        } as f32;
        if eased.is_finite() { eased } else { time }
    }
}

impl Curve {
    const ALL: [Self; 10] = {
        use Curve::*;
        [Sine, Quad, Cubic, Quart, Quint, Expo, Circ, Back, Elastic, Bounce]
    };

    /// `libm` gives the same digits on every machine, which the standard library does not promise.
    fn at(self, t: f64) -> f64 {
        match self {
            Self::Sine => 1.0 - libm::cos(t * FRAC_PI_2),
            Self::Quad => t * t,
            Self::Cubic => t * t * t,
            Self::Quart => t * t * t * t,
            Self::Quint => t * t * t * t * t,
            Self::Expo => libm::exp2(10.0 * (t - 1.0)),
            Self::Circ => 1.0 - (1.0 - t * t).sqrt(),
            Self::Back => t * t * (t + 1.70158 * (t - 1.0)),
            Self::Elastic => libm::exp2(10.0 * (t - 1.0)) * libm::cos((t - 1.0) * TAU / 0.3),
            // Four arcs of one parabola, each half as wide as the next.
            Self::Bounce => [(0.0, 1.0), (1.5, 0.5), (2.25, 0.25), (2.625, 0.125)]
                .map(|(top, reach): (f64, f64)| {
                    let from_top = 2.75 * (1.0 - t) - top;
                    reach * reach - from_top * from_top
                })
                .into_iter()
                .fold(0.0, f64::max),
        }
    }
}

fn bezier([x1, y1, x2, y2]: [f64; 4], x: f64) -> f64 {
    let along = |a: f64, b: f64, s: f64| 3.0 * (1.0 - s) * s * ((1.0 - s) * a + s * b) + s * s * s;
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..48 {
        let middle = (low + high) / 2.0;
        if along(x1, x2, middle) < x { low = middle } else { high = middle }
    }
    along(y1, y2, high)
}

impl FromStr for Easing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if let Some(list) = text.to_lowercase().strip_prefix("cubic-bezier") {
            let list = list.trim().trim_start_matches('(').trim_end_matches(')');
            let numbers: Option<Vec<f32>> =
                list.split(',').map(|n| n.trim().parse().ok()).collect();
            return match numbers.as_deref() {
                Some(&[x1, y1, x2, y2]) => Self::cubic_bezier(x1, y1, x2, y2),
                _ => Err(Error::invalid("easing", text, "cubic-bezier(x1, y1, x2, y2)")),
            };
        }
        let mut known = vec![
            ("linear".to_owned(), Rule::Linear),
            ("ease".to_owned(), Rule::Bezier([0.25, 0.1, 0.25, 1.0])),
            ("ease-in".to_owned(), Rule::Bezier([0.42, 0.0, 1.0, 1.0])),
            ("ease-out".to_owned(), Rule::Bezier([0.0, 0.0, 0.58, 1.0])),
            ("ease-in-out".to_owned(), Rule::Bezier([0.42, 0.0, 0.58, 1.0])),
        ];
        for curve in Curve::ALL {
            let name = format!("{curve:?}").to_lowercase();
            for (end, rule) in
                [("in", Rule::In(curve)), ("out", Rule::Out(curve)), ("in-out", Rule::InOut(curve))]
            {
                known.push((format!("{name}-{end}"), rule.clone()));
                known.push((format!("ease-{end}-{name}"), rule));
            }
        }
        names::find("easing", text, known.iter().map(|(name, rule)| (&**name, Self(rule.clone()))))
    }
}
