//! The side panel.

use std::path::Path;

use egui::{ComboBox, Frame, Margin, RichText, ScrollArea, Sense, Slider, Stroke, Ui, vec2};
use indicatif::HumanCount;

use super::editor::Editor;
use super::plots;
use super::theme::{self, faint, name, named, row, section, segments};
use crate::render::{Field, Material};
use crate::scene::{BUILT_IN, SurfaceMethod};
use crate::viewer::look::Look;
use crate::viewer::session::Session;
use crate::viewer::source::Source;
use crate::viewer::tilt::{STEEPEST, Tilt};

const PARTICLE_COUNTS: [usize; 10] =
    [2_000, 7_000, 16_000, 32_000, 64_000, 128_000, 250_000, 500_000, 1_000_000, 2_000_000];
const STYLES_IN_A_ROW: usize = 3;
/// In points.
const DIAL_RADIUS: f32 = 30.0;

pub(super) fn show(ui: &mut Ui, session: &mut Session, editor: &mut Editor) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        Frame::NONE.inner_margin(Margin::symmetric(14, 12)).show(ui, |ui| {
            ui.label(RichText::new("Meniscus").size(22.0));
            ui.add(egui::Label::new(faint(session.gpu.info().name).small()).truncate());
            let Some(is_live) = session.show.as_ref().map(|show| show.live().is_some()) else { return };
            section(ui, "Scene", true, |ui| scene(ui, session));
            let method = session.show.as_ref().map(|show| show.stage.method).unwrap_or_default();
            section(ui, "Look", true, |ui| look(ui, &mut session.look, method));
            if is_live {
                section(ui, "Parameters", false, |ui| {
                    ui.add_enabled_ui(!session.is_loading(), |ui| {
                        editor.show(ui, session);
                        let save = ui.add_sized(
                            [ui.available_width(), 26.0],
                            egui::Button::new("Save as a scene file"),
                        );
                        if save
                            .on_hover_text("Makes a new file in the working folder, and opens it")
                            .clicked()
                        {
                            session.save_scene(Path::new("."));
                        }
                    });
                });
            }
            section(ui, "Performance", true, |ui| plots::show(ui, session));
        });
    });
}

fn scene(ui: &mut Ui, session: &mut Session) {
    let Some(show) = &session.show else { return };
    let (open, count, is_live) = (show.name.clone(), show.particle_count(), show.live().is_some());
    let yaw = session.look.camera(&show.stage, session.aspect()).yaw;
    row(ui, "Scene", |ui| {
        ComboBox::from_id_salt("scene").truncate().selected_text(&open).show_ui(ui, |ui| {
            for scene in BUILT_IN {
                if ui
                    .selectable_label(scene.name == open, scene.name)
                    .on_hover_text(scene.description())
                    .clicked()
                {
                    session.open(Source::plain(scene.name));
                }
            }
            ui.label(faint("Or drop a file on the window.").small());
        });
    });
    row(ui, "Particles", |ui| {
        let count = HumanCount(count.into()).to_string();
        if !is_live {
            ui.label(count);
            return;
        }
        ComboBox::from_id_salt("particles").height(400.0).selected_text(count).show_ui(ui, |ui| {
            for count in PARTICLE_COUNTS {
                if ui.selectable_label(false, format!("about {}", HumanCount(count as u64))).clicked() {
                    session.restart(Some(count));
                }
            }
        });
    });
    if is_live {
        row(ui, "Tilt gravity", |ui| tilt_dial(ui, session, yaw));
    }
}

/// A spirit level seen from above, with the camera below it. Its ball rolls to where the liquid would.
fn tilt_dial(ui: &mut Ui, session: &mut Session, yaw: f32) {
    let (rect, response) = ui.allocate_exact_size(vec2(2.0, 2.0) * DIAL_RADIUS, Sense::click_and_drag());
    let (center, points_per_degree) = (rect.center(), (DIAL_RADIUS - 6.0) / STEEPEST);
    if let Some(position) = response.interact_pointer_pos() {
        let slope = (position - center) / points_per_degree;
        session.set_tilt(Tilt::from_view(glam::vec2(slope.x, slope.y), yaw));
    }
    let slope = session.tilt().in_view(yaw) * points_per_degree;
    let (painter, line) = (ui.painter(), Stroke::new(1.0, theme::CONTROL));
    painter.circle(center, DIAL_RADIUS, theme::BACKDROP, line);
    painter.circle_stroke(center, 45.0 * points_per_degree, line);
    painter.hline(rect.x_range(), center.y, line);
    painter.vline(center.x, rect.y_range(), line);
    painter.circle_filled(center + vec2(slope.x, slope.y), 5.0, theme::ACCENT);
    response.on_hover_text("Drag the ball, or use the arrow keys");

    ui.add_space(4.0);
    ui.add_sized([34.0, theme::ROW_HEIGHT], egui::Label::new(format!("{:.0}°", session.tilt().degrees())));
    if ui.add_enabled(session.tilt() != Tilt::default(), egui::Button::new("Level")).clicked() {
        session.set_tilt(Tilt::default());
    }
}

fn look(ui: &mut Ui, look: &mut Look, scene_method: SurfaceMethod) {
    let view = &mut look.view;
    for styles in named().chunks(STYLES_IN_A_ROW) {
        ui.horizontal(|ui| segments(ui, &mut view.style, styles));
    }
    if view.style.follows_method() {
        let shown = view.method.unwrap_or(scene_method);
        row(ui, "Surface", |ui| {
            ComboBox::from_id_salt("method").selected_text(name(shown)).show_ui(ui, |ui| {
                for (method, label) in named::<SurfaceMethod>() {
                    if ui.selectable_label(method == shown, label).clicked() {
                        view.method = Some(method).filter(|&method| method != scene_method);
                    }
                }
            });
        });
    }
    row(ui, "Material", |ui| {
        ComboBox::from_id_salt("material").selected_text(name(view.material)).show_ui(ui, |ui| {
            for (material, label) in named::<Material>() {
                ui.selectable_value(&mut view.material, material, label);
            }
        });
    });
    row(ui, "Colour by", |ui| {
        ComboBox::from_id_salt("field").selected_text(name(view.shown_field())).show_ui(ui, |ui| {
            for (field, label) in named::<Field>() {
                if ui.selectable_label(field == view.shown_field(), label).clicked() {
                    view.field = Some(field);
                }
            }
        });
    });
    let axes = [(None, "Off"), (Some(0), "x"), (Some(1), "y"), (Some(2), "z")];
    row(ui, "Cut away", |ui| {
        segments(ui, &mut look.cut_axis, &axes.map(|(axis, label)| (axis, label.into())))
    });
    if look.cut_axis.is_some() {
        row(ui, "Cut at", |ui| drop(ui.add(Slider::new(&mut look.cut_share, 0.0..=1.0).show_value(false))));
    }
    row(ui, "Resolution", |ui| {
        ui.spacing_mut().slider_width -= 46.0;
        let slider = Slider::new(&mut look.detail, 0.25..=2.0).logarithmic(true).show_value(false);
        ui.add(slider).on_hover_text("While things move. A still picture is drawn at its best.");
        ui.label(format!("{:.0}%", 100.0 * look.detail));
    });
}
