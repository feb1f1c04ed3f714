use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

/// Work that is done sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// A bar on standard error, if that is a terminal. It is cleared when dropped.
pub struct Progress {
    bar: ProgressBar,
    /// When the first step was done. What comes before that may be other work.
    began: OnceLock<Instant>,
}

impl Progress {
    pub fn new(steps: usize, unit: &str) -> Self {
        let template = format!("{{wide_bar}} {{pos}}/{{len}} {unit}, {{eta}} left");
        let bar = ProgressBar::with_draw_target(Some(steps as u64), ProgressDrawTarget::hidden())
            .with_style(ProgressStyle::with_template(&template).expect("the template is valid"))
            .with_finish(ProgressFinish::AndClear);
        Self { bar, began: OnceLock::new() }
    }

    pub fn advance(&self) {
        let began = self.began.get_or_init(|| {
            self.bar.reset_eta();
            Instant::now()
        });
        if self.bar.is_hidden() && began.elapsed() > PATIENCE {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(1);
    }
}
