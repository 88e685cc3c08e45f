//! The keyboard, and the help that lists it.

use clap::ValueEnum;
use egui::{Event, Key, Ui};
use glam::{Vec2, vec2};

use super::Interface;
use crate::viewer::pointer::Tool;
use crate::viewer::session::Session;
use crate::viewer::tilt::Tilt;

/// For one press of an arrow.
const TILT_DEGREES: f32 = 5.0;

pub(super) const MOUSE_HELP: &[(&str, &str)] = &[
    ("Drag", "orbit, or use the chosen tool"),
    ("Shift + drag", "pan; so does the middle button"),
    ("Wheel", "zoom"),
    ("Right drag", "stir the liquid"),
    ("Shift + right", "push it away"),
    ("Ctrl + right", "pull it together and lift it"),
    ("Drop a file", "open a scene, or a run's folder"),
];

pub(super) const KEY_HELP: &[(&str, &str)] = &[
    ("Space", "pause or play"),
    ("N, B", "next step; in a run also back"),
    ("R", "reset"),
    ("1 to 4", "orbit, stir, push or pull"),
    ("Arrows, G", "tilt gravity, level it"),
    ("F", "frame the scene"),
    ("L, C", "next style, next cut"),
    ("S, V", "screenshot, record"),
    ("P, H, Q", "panel, help, quit"),
];

pub(super) fn obey(ui: &Ui, interface: &mut Interface, session: &mut Session) {
    if ui.ctx().egui_wants_keyboard_input() {
        return;
    }
    for event in ui.input(|input| input.events.clone()) {
        let Event::Key { key, pressed: true, repeat, modifiers, .. } = event else { continue };
        match key {
            Key::Q if !modifiers.alt => interface.wants_to_close = true,
            _ if modifiers.command || modifiers.alt => {}
            Key::ArrowLeft => tip(session, vec2(-1.0, 0.0)),
            Key::ArrowRight => tip(session, vec2(1.0, 0.0)),
            Key::ArrowUp => tip(session, vec2(0.0, -1.0)),
            Key::ArrowDown => tip(session, vec2(0.0, 1.0)),
            // A key that is held must not queue up more steps than the GPU can take.
            _ if repeat && session.is_busy() => {}
            Key::N | Key::Period => session.single_step(false),
            Key::B | Key::Comma => session.single_step(true),
            _ if repeat => {}
            _ => press(key, interface, session),
        }
    }
}

fn press(key: Key, interface: &mut Interface, session: &mut Session) {
    let (look, tool) = (&mut session.look, &mut interface.viewport.pointer.tool);
    match key {
        Key::Space => session.toggle_pause(),
        Key::R => session.restart(None),
        Key::Num1 => *tool = Tool::Orbit,
        Key::Num2 => *tool = Tool::Stir,
        Key::Num3 => *tool = Tool::Push,
        Key::Num4 => *tool = Tool::Pull,
        Key::G => session.set_tilt(Tilt::default()),
        Key::F => look.view.camera = None,
        Key::L => look.view.style = next(look.view.style),
        Key::C => look.cut_axis = look.cut_axis.map_or(Some(2), |axis| axis.checked_sub(1)),
        Key::S => session.take_screenshot(),
        Key::V => session.toggle_recording(),
        Key::P => interface.shows_panel ^= true,
        Key::H | Key::F1 | Key::Questionmark => interface.shows_help ^= true,
        Key::Escape => {
            (interface.shows_help, session.messages.error, session.messages.warning) = (false, None, None)
        }
        _ => {}
    }
}

fn next<T: ValueEnum + Copy + PartialEq>(value: T) -> T {
    let all = T::value_variants();
    all.iter().cycle().skip_while(|&&other| other != value).nth(1).copied().unwrap_or(value)
}

/// Tilts gravity further, or in a finished run moves through its frames.
fn tip(session: &mut Session, direction: Vec2) {
    let Some(show) = &session.show else { return };
    if show.live().is_some() {
        let yaw = session.look.camera(&show.stage, session.aspect()).yaw;
        session.set_tilt(Tilt::from_view(session.tilt().in_view(yaw) + TILT_DEGREES * direction, yaw));
    } else if direction.x != 0.0 {
        session.single_step(direction.x < 0.0);
    }
}
