//! What lies over the picture: the clock, the legend, messages and help.

use std::time::Instant;

use egui::{Align2, Area, Color32, Id, Mesh, Order, RichText, Sense, Ui, pos2, vec2};

use super::keys::{KEY_HELP, MOUSE_HELP};
use super::theme::{self, AMBER, RED, card, faint};
use crate::render::{COLOR_MAP, Field, Style};
use crate::viewer::session::Session;
use crate::viewer::show::Show;

/// In points.
const EDGE: f32 = 12.0;
const LEGEND_WIDTH: f32 = 190.0;
const WIDEST_MESSAGE: f32 = 640.0;
/// A pace this close to the wanted one counts as that.
const ON_PACE: f64 = 0.93;

pub(super) fn show(ui: &Ui, session: &mut Session, shows_help: &mut bool) {
    match &session.show {
        None => over(ui, "loading", Align2::CENTER_CENTER, false, |ui| loading(ui, "Compiling shaders")),
        Some(show) => {
            over(ui, "clock", Align2::LEFT_TOP, false, |ui| clock(ui, session, show));
            let field = session.look.view.shown_field();
            if !matches!(field, Field::Plain | Field::Normal) {
                over(ui, "legend", Align2::RIGHT_TOP, false, |ui| legend(ui, field, show.stage.range(field)));
            }
        }
    }

    let now = Instant::now();
    session.messages.notices.retain(|&(_, end)| end > now);
    if let Some(&(_, end)) = session.messages.notices.first() {
        ui.ctx().request_repaint_after(end - now);
        over(ui, "notices", Align2::LEFT_BOTTOM, false, |ui| {
            session.messages.notices.iter().for_each(|(text, _)| drop(ui.label(text)));
        });
    }

    let failure = session.show.as_ref().and_then(Show::failure).filter(|_| !session.is_loading());
    if *shows_help {
        over(ui, "help", Align2::CENTER_CENTER, true, help);
    } else if let Some(error) = session.messages.error.clone() {
        over(ui, "error", Align2::CENTER_BOTTOM, true, |ui| {
            session
                .messages
                .error
                .take_if(|_| complaint(ui, ("That did not work", RED), &error, "Dismiss (Esc)"));
        });
    } else if let Some(failure) = failure.map(str::to_owned) {
        over(ui, "failure", Align2::CENTER_CENTER, true, |ui| {
            if complaint(ui, ("The simulation has stopped", RED), &failure, "Reset (R)") {
                session.restart(None);
            }
        });
    } else if let Some(warning) = session.messages.warning.clone() {
        over(ui, "warning", Align2::CENTER_BOTTOM, true, |ui| {
            let title = ("The simulation has gone wrong", AMBER);
            session.messages.warning.take_if(|_| complaint(ui, title, &warning, "Dismiss (Esc)"));
        });
    }
}

/// A card at one place of the picture. Unless it `takes_clicks`, they reach the liquid under it.
fn over(ui: &Ui, name: &str, place: Align2, takes_clicks: bool, contents: impl FnOnce(&mut Ui)) {
    let room = ui.max_rect().shrink(EDGE);
    let area =
        Area::new(Id::unique(name)).pivot(place).fixed_pos(place.pos_in_rect(&room)).constrain_to(room);
    let order = if takes_clicks { Order::Foreground } else { Order::Middle };
    area.order(order).interactable(takes_clicks).fade_in(false).show(ui.ctx(), |ui| {
        ui.set_max_width(room.width().min(WIDEST_MESSAGE));
        card().show(ui, contents);
    });
}

fn loading(ui: &mut Ui, text: &str) {
    ui.horizontal(|ui| {
        ui.add(egui::Spinner::new().size(14.0).color(theme::ACCENT));
        ui.label(text);
    });
}

fn clock(ui: &mut Ui, session: &Session, show: &Show) {
    if session.is_loading() {
        return loading(ui, "Loading");
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 12.0;
        ui.label(RichText::new(show.clock()).monospace().size(14.0));
        ui.label(match session.pace() {
            _ if show.failure().is_some() => RichText::new("stopped").color(RED),
            _ if session.paused => faint("paused"),
            Some(pace) if pace < ON_PACE * session.wanted_pace() => RichText::new(slowed(pace)).color(AMBER),
            Some(_) if session.wanted_pace() == 1.0 => faint("real time"),
            Some(_) => {
                faint(format!("{}× real time", (digits(session.wanted_pace(), 2).parse()).unwrap_or(0.0)))
            }
            None => faint("running"),
        });
        if let Some(seconds) = show.history.frame_seconds.lately().filter(|_| session.is_running()) {
            ui.label(faint(format!("{} fps", digits(1.0 / seconds, 2))));
        }
        if session.look.view.style == Style::Raycast
            && (session.is_running() || show.picture.progress().is_some())
        {
            let bar = egui::ProgressBar::new(show.picture.progress().unwrap_or(0.0)).fill(theme::ACCENT);
            ui.label(faint("casting rays"));
            ui.add(bar.desired_width(60.0).desired_height(5.0));
        }
    });
}

fn slowed(pace: f64) -> String {
    format!("{}{}×", if pace < 1.0 { "slow motion " } else { "" }, digits(pace, 2))
}

/// A number to so many significant digits, or to the unit.
fn digits(value: f64, count: i32) -> String {
    let decimals =
        if value == 0.0 { 0 } else { (count - 1 - value.abs().log10().floor() as i32).clamp(0, 9) };
    format!("{value:.0$}", decimals as usize)
}

fn legend(ui: &mut Ui, field: Field, [low, high]: [f32; 2]) {
    let unit = match field {
        Field::Speed => " (m/s)",
        Field::Pressure => " (Pa)",
        Field::Density => " (kg/m³)",
        Field::Curvature => " (1/m)",
        _ => "",
    };
    ui.set_width(LEGEND_WIDTH);
    ui.label(theme::name(field) + unit);
    let (rect, _) = ui.allocate_exact_size(vec2(LEGEND_WIDTH, 26.0), Sense::hover());
    let (mut ramp, bar) = (Mesh::default(), rect.with_max_y(rect.top() + 9.0));
    const STOPS: u32 = 32;
    for stop in 0..=STOPS {
        let share = stop as f32 / STOPS as f32;
        let (red, green, blue) = COLOR_MAP.eval_continuous(share.into()).as_tuple();
        for y in [bar.top(), bar.bottom()] {
            ramp.colored_vertex(
                pos2(bar.left() + share * bar.width(), y),
                Color32::from_rgb(red, green, blue),
            );
        }
    }
    (0..2 * STOPS).for_each(|index| ramp.add_triangle(index, index + 1, index + 2));
    ui.painter().add(ramp);
    for (place, value) in [
        (Align2::LEFT_BOTTOM, low),
        (Align2::CENTER_BOTTOM, low.midpoint(high)),
        (Align2::RIGHT_BOTTOM, high),
    ] {
        let font = egui::FontId::proportional(11.5);
        ui.painter().text(place.pos_in_rect(&rect), place, digits(value.into(), 3), font, theme::FAINT);
    }
}

/// Returns whether its button was pressed.
fn complaint(ui: &mut Ui, (title, color): (&str, Color32), message: &str, button: &str) -> bool {
    ui.add_space(3.0);
    ui.label(RichText::new(title).size(16.0).color(color));
    ui.label(RichText::new(message).monospace());
    ui.add_space(3.0);
    let pressed = ui.button(button).clicked();
    ui.add_space(3.0);
    pressed
}

fn help(ui: &mut Ui) {
    ui.add_space(4.0);
    ui.spacing_mut().interact_size.y = 0.0;
    egui::Grid::new("controls").spacing([22.0, 5.0]).show(ui, |ui| {
        for (title, entries) in [("Mouse", MOUSE_HELP), ("Keys", KEY_HELP)] {
            ui.label(RichText::new(title).size(16.0).color(theme::ACCENT));
            ui.end_row();
            for &(control, effect) in entries {
                ui.label(control);
                ui.label(faint(effect));
                ui.end_row();
            }
            ui.end_row();
        }
    });
}
