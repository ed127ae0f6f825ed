//! Draws a diagram with its nodes on a ring, like the papers' figures. The ring grows until no
//! label covers another.

use crate::export::{Diagram, Edge, Node};
use crate::render::markup::Text;
use crate::text::width;
use maud::Render;
use std::f64::consts::{PI, TAU};
use std::ops::{Add, Mul, Sub};

/// Beyond this a ring is unreadable.
pub const MOST_NODES: usize = 40;
const LETTER: f64 = 7.6;
const LINE: f64 = 17.0;

#[derive(Clone, Copy, Default)]
struct Point(f64, f64);

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        Point(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        Point(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    fn mul(self, factor: f64) -> Point {
        Point(self.0 * factor, self.1 * factor)
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{:.1},{:.1}", self.0, self.1)
    }
}

impl Point {
    fn at_angle(angle: f64) -> Point {
        Point(angle.cos(), angle.sin())
    }

    fn length(self) -> f64 {
        self.0.hypot(self.1)
    }

    fn unit(self) -> Point {
        self * self.length().max(1e-9).recip()
    }

    fn left(self) -> Point {
        Point(self.1, -self.0)
    }
}

/// A centre and half the size.
#[derive(Clone, Copy)]
struct Area(Point, Point);

impl Area {
    fn of_text(lines: &[String]) -> Point {
        Point(
            lines.iter().map(|line| width(line)).max().unwrap_or(0) as f64 * LETTER / 2.0 + 3.0,
            lines.len() as f64 * LINE / 2.0,
        )
    }

    /// Text that just touches `anchor`, on the side `direction`.
    fn beside(anchor: Point, direction: Point, lines: &[String]) -> Area {
        let half = Area::of_text(lines);
        let lean = |component: f64| (component * 2.5).clamp(-1.0, 1.0);
        Area(anchor + direction * 3.0 + Point(half.0 * lean(direction.0), half.1 * lean(direction.1)), half)
    }

    fn overlaps(self, other: Area) -> bool {
        (self.0.0 - other.0.0).abs() < self.1.0 + other.1.0
            && (self.0.1 - other.0.1).abs() < self.1.1 + other.1.1
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy)]
struct Curve([Point; 4]);

impl Curve {
    fn at(self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    fn samples(self) -> impl Iterator<Item = Area> {
        (0..=40).map(move |step| Area(self.at(f64::from(step) / 40.0), Point(1.0, 1.0)))
    }
}

#[derive(Default)]
struct Drawing {
    shapes: String,
    texts: String,
    /// Nodes and labels.
    taken: Vec<Area>,
    curves: Vec<Curve>,
    /// How badly labels lie on other things.
    clutter: usize,
}

fn lines_of(node: &Node) -> Vec<String> {
    [&node.name].into_iter().chain(&node.last).cloned().collect()
}

impl Drawing {
    fn new(diagram: &Diagram, scale: f64) -> Drawing {
        let count = diagram.nodes.len();
        let radius = |node| Area::of_text(&lines_of(node));
        let radii: Vec<Point> = diagram
            .nodes
            .iter()
            .map(radius)
            .map(|half| Point((half.0 + 9.0).max(27.0), half.1 + 10.0))
            .collect();
        let spacing = radii.iter().map(|radius| radius.0).fold(0.0, f64::max) * 2.0
            + if count > 8 { 20.0 } else { 110.0 };
        let ring = if count < 2 { 0.0 } else { scale * spacing / (2.0 * (PI / count as f64).sin()) };
        let angle = |node: usize| PI + TAU * node as f64 / count as f64;
        let rim = |node: usize, direction: Point| {
            let reach = Point(direction.0 / radii[node].0, direction.1 / radii[node].1).length().recip();
            Point::at_angle(angle(node)) * ring + direction * reach
        };
        let centre = |node: usize| Point::at_angle(angle(node)) * ring;
        let mut drawing = Drawing::default();
        for (number, node) in diagram.nodes.iter().enumerate() {
            let (Point(x, y), Point(rx, ry)) = (centre(number), radii[number]);
            drawing.shapes +=
                &format!("<ellipse cx=\"{x:.1}\" cy=\"{y:.1}\" rx=\"{rx:.1}\" ry=\"{ry:.1}\"/>\n");
            drawing.text(Area(centre(number), radii[number]), &lines_of(node));
            if let Some(output) = &node.start {
                let direction = Point::at_angle(angle(number));
                let (tip, tail) = (rim(number, direction), rim(number, direction) + direction * 30.0);
                drawing.arrow(Curve([tail, tail, tail, tip]), false);
                drawing.text(
                    Area::beside(tail, direction, std::slice::from_ref(output)),
                    std::slice::from_ref(output),
                );
            }
        }
        // A loop points away from the ring, or up if there is room or the start arrow is in its way.
        let outward = |node: usize| match diagram.nodes[node].start {
            _ if count <= 2 => -PI / 2.0,
            Some(_) => angle(node) + 1.1,
            None => angle(node),
        };
        let curve = |&Edge { from, to, .. }: &Edge| {
            if from == to {
                let [out, back] = [-0.42, 0.42].map(|turn| Point::at_angle(outward(from) + turn));
                return Curve([
                    rim(from, out),
                    rim(from, out) + out * 52.0,
                    rim(from, back) + back * 52.0,
                    rim(from, back),
                ]);
            }
            let (a, b) = (centre(from), centre(to));
            let two_way = diagram.edges.iter().any(|other| (other.from, other.to) == (to, from));
            let middle = (a + b) * 0.5;
            let bend = match two_way {
                true => middle + (b - a).unit().left() * 30.0,
                // On a crowded ring, edges bow inwards to clear the nodes between their ends.
                false if count > 8 => middle * 0.55,
                false => middle,
            };
            let (start, end) = (rim(from, (bend - a).unit()), rim(to, (bend - b).unit()));
            Curve([start, start + (bend - start) * 0.67, end + (bend - end) * 0.67, end])
        };
        let curves: Vec<Curve> = diagram.edges.iter().map(curve).collect();
        curves.iter().zip(&diagram.edges).for_each(|(&curve, edge)| drawing.arrow(curve, edge.dashed));
        let labelled = || curves.iter().zip(&diagram.edges).filter(|(_, edge)| !edge.labels.is_empty());
        for (curve, edge) in labelled().filter(|(_, edge)| edge.from == edge.to) {
            drawing.place(
                &[Area::beside(curve.at(0.5), Point::at_angle(outward(edge.from)), &edge.labels)],
                &edge.labels,
            );
        }
        for (curve, edge) in labelled().filter(|(_, edge)| edge.from != edge.to) {
            let side = (curve.0[3] - curve.0[0]).unit().left();
            let places =
                [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78].map(|t| Area::beside(curve.at(t), side, &edge.labels));
            drawing.place(&places, &edge.labels);
        }
        drawing
    }

    fn arrow(&mut self, curve: Curve, dashed: bool) {
        let [a, b, c, tip] = curve.0;
        let (along, dashes) = ((tip - c).unit(), if dashed { " stroke-dasharray=\"5 4\"" } else { "" });
        let (base, wing) = (tip - along * 9.0, along.left() * 3.5);
        self.shapes += &format!(
            "<path d=\"M{a} C{b} {c} {tip}\"{dashes}/><path d=\"M{tip} L{} L{} Z\" fill=\"#222\"/>\n",
            base + wing,
            base - wing
        );
        self.curves.push(curve);
    }

    /// Writes a label in the clearest of `places`.
    fn place(&mut self, places: &[Area], lines: &[String]) {
        let clutter = |area: Area| {
            let crossed = self
                .curves
                .iter()
                .filter(|curve| curve.samples().any(|sample| sample.overlaps(area)))
                .count();
            crossed + 10 * self.taken.iter().filter(|taken| taken.overlaps(area)).count()
        };
        if let Some((clutter, area)) =
            places.iter().map(|&area| (clutter(area), area)).min_by_key(|place| place.0)
        {
            self.clutter += clutter;
            self.text(area, lines);
        }
    }

    fn text(&mut self, area: Area, lines: &[String]) {
        for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
            let y = area.0.1 + (index as f64 - (lines.len() - 1) as f64 / 2.0) * LINE + 5.0;
            self.texts +=
                &format!("<text x=\"{:.1}\" y=\"{y:.1}\">{}</text>\n", area.0.0, Text(line).render().0);
        }
        self.taken.push(area);
    }

    /// The least and greatest corners of all that is drawn.
    fn bounds(&self) -> (Point, Point) {
        let areas = self.taken.iter().copied().chain(self.curves.iter().flat_map(|curve| curve.samples()));
        areas
            .map(|Area(centre, half)| (centre - half, centre + half))
            .reduce(|(low, high), (a, b)| {
                (Point(low.0.min(a.0), low.1.min(a.1)), Point(high.0.max(b.0), high.1.max(b.1)))
            })
            .unwrap_or_default()
    }
}

pub fn svg(diagram: &Diagram, caption: &str) -> String {
    let scales =
        [1.0, 1.25, 1.55, 1.9, 2.4, 3.0].into_iter().take(if diagram.edges.len() > 200 { 1 } else { 6 });
    let drawings = scales.enumerate().map(|(step, scale)| (step, Drawing::new(diagram, scale)));
    let mut drawing = drawings
        .min_by_key(|(step, drawing)| drawing.clutter * 2 + step)
        .map(|best| best.1)
        .unwrap_or_default();
    let (low, high) = drawing.bounds();
    let caption = &[caption.to_string()];
    drawing
        .text(Area::beside(Point((low.0 + high.0) / 2.0, high.1 + 12.0), Point(0.0, 1.0), caption), caption);
    let (low, high) = drawing.bounds();
    let (Point(x, y), Point(width, height)) = (low - Point(12.0, 12.0), high - low + Point(24.0, 24.0));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"{x:.0} {y:.0} {width:.0} {height:.0}\">\n\
         <rect x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" fill=\"white\"/>\n\
         <g fill=\"none\" stroke=\"#222\" stroke-width=\"1.2\">\n{}</g>\n\
         <g font-family=\"'Charis SIL', 'Doulos SIL', 'Noto Serif', serif\" font-size=\"14\" text-anchor=\"middle\" fill=\"#111\">\n{}</g>\n</svg>\n",
        drawing.shapes, drawing.texts
    )
}
