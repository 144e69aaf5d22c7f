//! Paints long, thin strokes, of which a large network has tens of thousands.
//!
//! A general painter outlines such a stroke, samples the outline four times a row and starts its
//! blending afresh for every two or three pixels. Here a pixel's share of the ink follows from its
//! distance to the stroke's axis, which is over ten times as fast.

use resvg::tiny_skia::{self, PathSegment, Pixmap, Transform};
use resvg::usvg::{LineCap, Paint, Path};

use crate::picture::drawing::geometry::{Point, point};

/// A shorter stroke, in pixels, is left to the general painter, which also smooths its ends.
const SHORTEST: f64 = 64.0;

/// A curve is painted as straight legs that stray no further than this from it, in pixels.
const STRAY: f64 = 0.1;

/// One line or quadratic curve in one colour, in pixels.
pub(super) struct Stroke {
    /// The ends and, between them, a curve's control point.
    points: [Point; 3],
    half_width: f64,
    colour: [u8; 4],
    opacity: f64,
    /// The lengths of dashes and gaps in turn, or none.
    dashes: Vec<f64>,
}

/// Where a leg of a stroke starts or ends.
#[derive(Clone, Copy)]
struct Joint {
    at: Point,
    /// The way that the stroke runs there. Two legs part the pixels along the line across it.
    heading: Point,
}

impl Stroke {
    /// `path` under `transform`, if it is a stroke of this sort.
    pub fn of(path: &Path, transform: Transform) -> Option<Self> {
        let stroke = path
            .stroke()
            .filter(|_| path.is_visible() && path.fill().is_none())?;
        let (Paint::Color(colour), LineCap::Butt) = (stroke.paint(), stroke.linecap()) else {
            return None;
        };
        let place = |mut at: tiny_skia::Point| {
            transform.map_point(&mut at);
            point(at.x.into(), at.y.into())
        };
        let points = match path.data().segments().take(3).collect::<Vec<_>>()[..] {
            [PathSegment::MoveTo(from), PathSegment::LineTo(to)] => {
                [place(from), (place(from) + place(to)) * 0.5, place(to)]
            }
            [PathSegment::MoveTo(from), PathSegment::QuadTo(control, to)] => {
                [from, control, to].map(place)
            }
            _ => return None,
        };
        let scale = f64::from(transform.sx);
        let dashes = stroke.dasharray().unwrap_or_default().iter();
        let is_plain = transform.sx == transform.sy
            && !transform.has_skew()
            && scale > 0.0
            && stroke.dashoffset() == 0.0;
        (is_plain && (points[2] - points[0]).length() >= SHORTEST).then(|| Self {
            points,
            half_width: f64::from(stroke.width().get()) * scale / 2.0,
            colour: [colour.red, colour.green, colour.blue, u8::MAX],
            opacity: stroke.opacity().get().into(),
            dashes: dashes.map(|&length| f64::from(length) * scale).collect(),
        })
    }

    /// Paints it on opaque `pixels`, whose first row is the picture's row `top`.
    pub fn paint(&self, pixels: &mut Pixmap, top: u32) {
        let [from, control, to] = self.points.map(|at| at - point(0.0, top.into()));
        let bend = (from + to - control * 2.0).length();
        let legs = (bend / (4.0 * STRAY)).sqrt() as u32 + 1;
        let joint = |leg: u32| {
            let share = f64::from(leg) / f64::from(legs);
            let early = from + (control - from) * share;
            let late = control + (to - control) * share;
            Joint {
                at: early + (late - early) * share,
                heading: late - early,
            }
        };
        let mut start = joint(0);
        let mut travelled = 0.0;
        for end in (1..=legs).map(joint) {
            self.paint_leg(pixels, [start, end], travelled);
            travelled += (end.at - start.at).length();
            start = end;
        }
    }

    /// Paints a straight leg, which starts once the stroke has `travelled` so far.
    fn paint_leg(&self, pixels: &mut Pixmap, [start, end]: [Joint; 2], travelled: f64) {
        let reach = self.half_width + 0.5;
        let [high, low] = [start.at.y.min(end.at.y), start.at.y.max(end.at.y)];
        let rows = centres_within([high - reach, low + reach], pixels.height() as usize);
        if rows.is_empty() {
            return;
        }
        let along = (end.at - start.at).unit();
        let across = along.across();
        let fences = [
            Fence::new(start.at - across * reach, across),
            Fence::new(start.at + across * reach, across * -1.0),
            Fence::new(start.at, start.heading),
            Fence::new(end.at, end.heading * -1.0),
        ];
        let fullest = (2.0 * self.half_width).min(1.0);
        let width = pixels.width() as usize;
        let (data, _) = pixels.data_mut().as_chunks_mut::<4>();
        for row in rows {
            let y = row as f64 + 0.5;
            let span = fences
                .iter()
                .fold([0.0, width as f64], |span, fence| fence.cut(span, y));
            let columns = centres_within(span, width);
            let offset = point(columns.start as f64 + 0.5, y) - start.at;
            let mut aside = offset.dot(across);
            let mut ahead = travelled + offset.dot(along);
            for pixel in &mut data[row * width..][columns] {
                let mut cover = lesser(reach - aside.abs(), fullest);
                if !self.dashes.is_empty() {
                    cover *= dashed(&self.dashes, ahead);
                }
                blend(
                    pixel,
                    self.colour,
                    (cover * self.opacity * 256.0 + 0.5) as u32,
                );
                aside += across.x;
                ahead += along.x;
            }
        }
    }
}

/// How much of a pixel the `dashes` cover, so far `ahead` of the start of their stroke.
fn dashed(dashes: &[f64], ahead: f64) -> f64 {
    let period: f64 = dashes.iter().sum();
    // The pixel's far side, within the pattern's present turn.
    let mut far = ahead + 0.5 - period * f64::from(((ahead + 0.5) / period) as u32);
    let mut cover = 0.0;
    for &[dash, gap] in dashes.as_chunks().0 {
        cover += lesser(far, dash + 1.0 - far).clamp(0.0, 1.0);
        far -= dash + gap;
    }
    lesser(cover, 1.0)
}

/// One side of a straight line.
enum Fence {
    /// The x from `at + slope * y` on.
    Left {
        at: f64,
        slope: f64,
    },
    /// The x before that.
    Right {
        at: f64,
        slope: f64,
    },
    /// The y from this on.
    Top(f64),
    Bottom(f64),
}

impl Fence {
    /// The side to which `inward` points, of the line across it through `at`.
    fn new(at: Point, inward: Point) -> Self {
        if inward.x.abs() <= 1e-9 * inward.y.abs() {
            return if inward.y > 0.0 {
                Self::Top(at.y)
            } else {
                Self::Bottom(at.y)
            };
        }
        let slope = -inward.y / inward.x;
        let at = at.x - slope * at.y;
        match inward.x > 0.0 {
            true => Self::Left { at, slope },
            false => Self::Right { at, slope },
        }
    }

    /// What is left of a span of x at the height `y`.
    #[inline(always)]
    fn cut(&self, [left, right]: [f64; 2], y: f64) -> [f64; 2] {
        match *self {
            Self::Left { at, slope } => [-lesser(-left, -(at + slope * y)), right],
            Self::Right { at, slope } => [left, lesser(right, at + slope * y)],
            Self::Top(top) if y >= top => [left, right],
            Self::Bottom(bottom) if y < bottom => [left, right],
            _ => [left, 0.0],
        }
    }
}

/// [`f64::min`] as one instruction, for numbers that are never NaN.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// Those of `count` rows or columns whose centres lie within a span.
#[inline(always)]
fn centres_within([start, end]: [f64; 2], count: usize) -> std::ops::Range<usize> {
    let [start, end] = [start, end].map(|edge| ((edge + 0.5) as u32 as usize).min(count));
    start.min(end)..end
}

/// Lays `share` parts in 256 of `colour` over `pixel`, on two channels at a time.
#[inline(always)]
fn blend(pixel: &mut [u8; 4], colour: [u8; 4], share: u32) {
    const EVERY_OTHER: u32 = 0x00ff_00ff;
    const HALVES: u32 = 0x0080_0080;
    let [old, new] = [*pixel, colour].map(u32::from_le_bytes);
    let mixed = |shift: u32| {
        let [old, new] = [old, new].map(|channels| channels >> shift & EVERY_OTHER);
        ((old * (256 - share) + new * share + HALVES) >> 8 & EVERY_OTHER) << shift
    };
    *pixel = (mixed(0) | mixed(8)).to_le_bytes();
}
