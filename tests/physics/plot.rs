//! The manual's plots.

use plotters::prelude::*;

type Points = [(f64, f64)];

/// Draws reference points and our curves into `docs/images/<name>.svg`.
pub fn draw(name: &str, axes: [&str; 2], reference: (&str, &Points), curves: &[(String, Vec<(f64, f64)>)]) {
    let path = format!("{}/docs/images/{name}.svg", env!("CARGO_MANIFEST_DIR"));
    let canvas = SVGBackend::new(&path, (640, 400)).into_drawing_area();
    canvas.fill(&WHITE).unwrap();
    let all = reference.1.iter().chain(curves.iter().flat_map(|(_, points)| points));
    let (right, top) = all.fold((0.0_f64, 0.0_f64), |(right, top), &(x, y)| (right.max(x), top.max(y)));
    let bottom = reference.1.iter().map(|point| point.1).fold(0.0, f64::min);
    // A curve that swings about zero leaves no corner free for the legend.
    let top = top - 0.7 * bottom;
    let mut chart = (ChartBuilder::on(&canvas).margin(16).x_label_area_size(48).y_label_area_size(68))
        .build_cartesian_2d(0.0..1.05 * right, 1.05 * bottom..1.05 * top)
        .unwrap();
    let font = ("sans-serif", 18);
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(font)
        .x_desc(axes[0])
        .y_desc(axes[1])
        .draw()
        .unwrap();

    for ((label, points), color) in
        curves.iter().zip([RGBColor(0, 114, 178), RGBColor(213, 94, 0)].iter().cycle())
    {
        let style = color.stroke_width(2);
        let series = chart.draw_series(LineSeries::new(points.iter().copied(), style)).unwrap();
        series.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let series =
        chart.draw_series(reference.1.iter().map(|&point| Circle::new(point, 4, BLACK.filled()))).unwrap();
    series.label(reference.0).legend(|(x, y)| Circle::new((x + 10, y), 4, BLACK.filled()));
    let mut legend = chart.configure_series_labels();
    // The legend goes into the corner where it hides the fewest points.
    let hidden = |is_right: bool, is_top: bool| {
        let all = reference.1.iter().chain(curves.iter().flat_map(|(_, points)| points));
        let heights = all
            .filter(|point| (point.0 > 0.5 * right) == is_right)
            .map(|point| (point.1 - bottom) / (top - bottom));
        heights.filter(|&height| if is_top { height > 0.7 } else { height < 0.3 }).count()
    };
    use SeriesLabelPosition::{LowerLeft, LowerRight, UpperLeft, UpperRight};
    let corners = [
        (UpperLeft, false, true),
        (UpperRight, true, true),
        (LowerRight, true, false),
        (LowerLeft, false, false),
    ];
    let corner = corners.into_iter().min_by_key(|&(_, is_right, is_top)| hidden(is_right, is_top)).unwrap().0;
    legend.position(corner).label_font(font).background_style(WHITE).draw().unwrap();
    canvas.present().unwrap();
}
