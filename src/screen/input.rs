//! The keyboard and the mouse.

use winit::event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{self, NamedKey, PhysicalKey};

/// A key, as the user's layout names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Key {
    /// A key that types this character. Letters are always lower case.
    Char(char),
    /// A function key, from 1 to 12.
    F(u8),
    Space,
    Enter,
    Escape,
    Tab,
    Backspace,
    Insert,
    Delete,
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
    Shift,
    Control,
    Alt,
}

/// A mouse button.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Button {
    /// The main button.
    Left,
    /// The wheel's button.
    Middle,
    /// The menu button.
    Right,
}

#[derive(Debug, Default)]
pub(super) struct Input {
    pub keys_pressed: Vec<Key>,
    /// By place too, since Shift can change what a key is called before it comes up.
    pub keys_down: Vec<(PhysicalKey, Key)>,
    pub buttons_pressed: Vec<Button>,
    pub buttons_down: Vec<Button>,
    /// In window pixels.
    pub mouse: Option<[i32; 2]>,
    pub wheel: f32,
}

/// How far a touchpad scrolls for one notch of a wheel.
const PIXELS_PER_NOTCH: f32 = 40.0;

impl Input {
    pub fn start_frame(&mut self) {
        self.keys_pressed.clear();
        self.buttons_pressed.clear();
        self.wheel = 0.0;
    }

    pub fn take(&mut self, event: WindowEvent) {
        match event {
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => {
                self.take_key(&event, is_synthetic);
            }
            WindowEvent::MouseInput { state, button, .. } => {
                let button = match button {
                    MouseButton::Left => Button::Left,
                    MouseButton::Middle => Button::Middle,
                    MouseButton::Right => Button::Right,
                    _ => return,
                };
                self.buttons_down.retain(|down| *down != button);
                if state.is_pressed() {
                    self.buttons_down.push(button);
                    self.buttons_pressed.push(button);
                }
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.mouse = Some([position.x, position.y].map(|along| along.floor() as i32));
            }
            WindowEvent::CursorLeft { .. } => self.mouse = None,
            WindowEvent::MouseWheel { delta, .. } => {
                self.wheel += match delta {
                    MouseScrollDelta::LineDelta(_, notches) => notches,
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / PIXELS_PER_NOTCH,
                }
            }
            // The releases will go to another window.
            WindowEvent::Focused(false) => {
                self.keys_down.clear();
                self.buttons_down.clear();
            }
            _ => {}
        }
    }

    /// A synthetic press is of a key that was already down when the window got the focus.
    fn take_key(&mut self, event: &KeyEvent, is_synthetic: bool) {
        if event.repeat {
            return;
        }
        self.keys_down.retain(|(place, _)| *place != event.physical_key);
        if let Some(key) = name(&event.logical_key).filter(|_| event.state.is_pressed()) {
            self.keys_down.push((event.physical_key, key));
            if !is_synthetic {
                self.keys_pressed.push(key);
            }
        }
    }
}

fn name(key: &keyboard::Key) -> Option<Key> {
    use NamedKey::*;
    let named = match key {
        keyboard::Key::Character(text) => return text.to_lowercase().chars().next().map(Key::Char),
        keyboard::Key::Named(named) => named,
        _ => return None,
    };
    Some(match named {
        Space => Key::Space,
        Enter => Key::Enter,
        Escape => Key::Escape,
        Tab => Key::Tab,
        Backspace => Key::Backspace,
        Insert => Key::Insert,
        Delete => Key::Delete,
        ArrowLeft => Key::Left,
        ArrowRight => Key::Right,
        ArrowUp => Key::Up,
        ArrowDown => Key::Down,
        Home => Key::Home,
        End => Key::End,
        PageUp => Key::PageUp,
        PageDown => Key::PageDown,
        Shift => Key::Shift,
        Control => Key::Control,
        Alt => Key::Alt,
        _ => {
            let row = [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12];
            Key::F(row.iter().position(|key| key == named)? as u8 + 1)
        }
    })
}
