use crate::size::Size;

/// Where the canvas lies in the window: as large as fits, in the middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub window: Size,
    pub canvas: Size,
    pub origin: [u32; 2],
    pub size: [u32; 2],
}

impl Layout {
    /// `None` while the window has no area. `longest_side` is the most that can be presented.
    pub fn new(canvas: Size, (width, height): (u32, u32), longest_side: u32) -> Option<Self> {
        let window = Size::new(width.min(longest_side), height.min(longest_side)).ok()?;
        let scaled = |side: u32, to: u32, from: u32| ((side * to + from / 2) / from).max(1);
        let size = match window.width * canvas.height <= window.height * canvas.width {
            true => [window.width, scaled(canvas.height, window.width, canvas.width)],
            false => [scaled(canvas.width, window.height, canvas.height), window.height],
        };
        let origin = [(window.width - size[0]) / 2, (window.height - size[1]) / 2];
        Some(Self { window, canvas, origin, size })
    }

    /// Whether some of the canvas's rows or columns have no pixel of their own in the window.
    pub fn shrinks(&self) -> bool {
        self.size[0] < self.canvas.width || self.size[1] < self.canvas.height
    }

    /// The canvas column (axis 0) or row (axis 1) under the centre of a window pixel. Over the
    /// bars it is outside the canvas.
    pub fn on_canvas(&self, axis: usize, pixel: i32) -> i32 {
        let side = i64::from([self.canvas.width, self.canvas.height][axis]);
        let inside = i64::from(pixel) - i64::from(self.origin[axis]);
        ((2 * inside + 1) * side).div_euclid(2 * i64::from(self.size[axis])) as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MAX_SIDE;

    fn layout(canvas: (u32, u32), window: (u32, u32)) -> Option<Layout> {
        Layout::new(Size::new(canvas.0, canvas.1).unwrap(), window, MAX_SIDE)
    }

    #[test]
    fn a_window_with_no_area_has_no_layout() {
        for window in [(0, 0), (0, 50), (50, 0)] {
            assert_eq!(layout((320, 200), window), None);
        }
    }

    #[test]
    fn the_canvas_fills_one_axis_and_is_centred_on_the_other() {
        let place = |canvas, window| layout(canvas, window).map(|it| (it.origin, it.size));
        assert_eq!(place((320, 200), (1920, 1080)), Some(([96, 0], [1728, 1080])));
        assert_eq!(place((320, 200), (640, 480)), Some(([0, 40], [640, 400])));
        assert_eq!(place((16384, 1), (10, 11)), Some(([0, 5], [10, 1])));
        assert_eq!(place((16384, 16384), (u32::MAX, u32::MAX)), Some(([0, 0], [16384, 16384])));
    }

    #[test]
    fn the_bars_are_off_the_canvas() {
        let layout = layout((320, 200), (640, 480)).unwrap();
        let rows = [39, 40, 41, 42, 439, 440].map(|y| layout.on_canvas(1, y));
        assert_eq!(rows, [-1, 0, 0, 1, 199, 200]);
    }
}
