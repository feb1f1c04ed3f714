//! The cases of `veilfx compare`, on the adapter that draws the playground.

use std::cell::RefCell;
use std::rc::Rc;

use eframe::egui::{Align, Layout, ProgressBar, RichText, ScrollArea, Ui, vec2};
use eframe::egui_wgpu::RenderState;
use veilfx::cases::{self, Case, SIZE};
use veilfx::{Comparison, Image, gpu, wgpu};

use crate::code::Notice;
use crate::platform::{Outcome, Platform, Task, advance};
use crate::theme;

/// What the reference draws for a case, by its place in the list.
pub fn expected_picture(case: usize) -> Outcome<Image> {
    Ok(cases::all(SIZE.0, SIZE.1)?.get(case).ok_or("there is no such case")?.expected()?)
}

pub struct Check {
    adapter: String,
    count: usize,
    rows: Rc<RefCell<Vec<Row>>>,
    running: Option<Task<()>>,
    notice: Notice,
}

struct Row {
    name: &'static str,
    allowed: u8,
    found: Outcome<Comparison>,
}

impl Row {
    fn fault(&self) -> Option<String> {
        match &self.found {
            Ok(found) if found.max_difference() <= self.allowed => None,
            Ok(found) => Some(format!("MISMATCH: {found}")),
            Err(error) => Some(format!("FAILED: {error}")),
        }
    }

    fn cells(&self) -> [String; 3] {
        let levels = self.found.as_ref().map_or("-".into(), |it| it.max_difference().to_string());
        [self.name.into(), levels, self.allowed.to_string()]
    }
}

const HEADINGS: [&str; 3] = ["effect", "GPU", "allowed"];

impl Check {
    pub fn start(state: &RenderState, platform: &Rc<dyn Platform>) -> Outcome<Self> {
        let (cases, rows) = (cases::all(SIZE.0, SIZE.1)?, Rc::default());
        let info = state.adapter.get_info();
        let api = match info.backend {
            wgpu::Backend::BrowserWebGpu => "WebGPU".into(),
            wgpu::Backend::Gl if cfg!(target_family = "wasm") => "WebGL2".into(),
            backend => backend.to_string(),
        };
        Ok(Self {
            adapter: format!("{}, on {api}", platform.adapter_name().unwrap_or(info.name)),
            count: cases.len(),
            running: Some(Box::pin(run(cases, state.clone(), platform.clone(), Rc::clone(&rows)))),
            rows,
            notice: Notice::default(),
        })
    }

    pub fn show(&mut self, ui: &mut Ui, platform: &dyn Platform) {
        advance(&mut self.running, ui.ctx());
        ui.heading("Check this GPU");
        ui.label(RichText::new(&self.adapter).color(theme::AMBER));
        ui.weak(format!(
            "Each effect is drawn at {}x{}, and compared with the reference. The table has the \
             largest difference, in levels of 255. On a desktop, the command is: veilfx compare",
            SIZE.0, SIZE.1
        ));
        let done = self.rows.borrow().len();
        ui.horizontal(|ui| match self.running {
            Some(_) => {
                let bar = ProgressBar::new(done as f32 / self.count as f32).desired_height(8.0);
                ui.label(format!("{done} of {}", self.count));
                ui.visuals_mut().extreme_bg_color = theme::RAISED;
                ui.add(bar);
            }
            None => {
                if theme::main_button(ui, "Copy the table").clicked() {
                    self.notice.copy(ui, platform, self.table());
                }
                let (is_good, verdict) = self.verdict();
                ui.colored_label(if is_good { theme::GOOD } else { theme::BAD }, verdict);
            }
        });
        self.notice.show(ui, "");
        line(ui, HEADINGS.map(String::from), RichText::new(" "), false);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (index, row) in self.rows.borrow().iter().enumerate() {
                let fault = row.fault();
                let (word, color) =
                    if fault.is_some() { ("no", theme::BAD) } else { ("ok", theme::GOOD) };
                line(ui, row.cells(), RichText::new(word).color(color), index % 2 == 0);
                if let Some(fault) = fault {
                    ui.colored_label(theme::BAD, fault);
                }
            }
        });
    }

    fn verdict(&self) -> (bool, String) {
        match self.rows.borrow().iter().filter_map(Row::fault).count() {
            0 => (true, format!("All {} cases match.", self.count)),
            faults => (false, format!("{faults} of {} cases do not match.", self.count)),
        }
    }

    fn table(&self) -> String {
        let columns =
            |[name, levels, allowed]: [String; 3]| format!("{name:<26} {levels:>4} {allowed:>8}");
        let mut text = format!(
            "GPU: {}\n\nLargest difference from the reference at {}x{}, in levels:\n{}\n",
            self.adapter,
            SIZE.0,
            SIZE.1,
            columns(HEADINGS.map(String::from))
        );
        for row in self.rows.borrow().iter() {
            text += &format!("{}  {}\n", columns(row.cells()), row.fault().unwrap_or("ok".into()));
        }
        format!("{text}\n{}\n", self.verdict().1)
    }
}

/// It waits for another thread in each case, so frames are drawn in between.
async fn run(
    cases: Vec<Case>,
    RenderState { device, queue, .. }: RenderState,
    platform: Rc<dyn Platform>,
    rows: Rc<RefCell<Vec<Row>>>,
) -> Outcome<()> {
    let mut renderer = gpu::Renderer::new(&device, &queue);
    for (index, case) in cases.iter().enumerate() {
        let compare = async {
            let expected = platform.expected_picture(index).await?;
            Ok(Comparison::new(&expected, &case.on_gpu(&mut renderer, &device, &queue).await?)?)
        };
        let found = compare.await;
        rows.borrow_mut().push(Row { name: case.name, allowed: case.allowed, found });
    }
    Ok(())
}

fn line(ui: &mut Ui, [name, levels, allowed]: [String; 3], verdict: RichText, is_shaded: bool) {
    let fill = if is_shaded { theme::PANEL } else { theme::NIGHT };
    let frame = eframe::egui::Frame::NONE.fill(fill).corner_radius(5).inner_margin(vec2(8.0, 0.0));
    frame.show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.label(name);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                for (width, text) in
                    [(24.0, verdict), (64.0, allowed.into()), (36.0, levels.into())]
                {
                    ui.add_sized([width, 24.0], eframe::egui::Label::new(text));
                }
            });
        });
    });
}
