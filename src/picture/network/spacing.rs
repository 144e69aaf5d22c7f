//! Keeps rectangles from overlapping: by pushing them apart, or by packing them in rows.

use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::picture::drawing::geometry::{Point, Rect, point};

/// Moves `boxes`, which lie around the origin, until no two overlap.
///
/// Each two that overlap give way along the axis on which that takes less. A crowd can jam, so every
/// few rounds all centres also move a little away from the origin, which must end any overlap. A
/// round sweeps from left to right, and takes O(n²) time only if all boxes share a vertical line.
pub(super) fn separate(boxes: &mut [Rect], monitor: &Monitor) -> Result<()> {
    let mut order: Vec<usize> = (0..boxes.len()).collect();
    for round in 1_usize.. {
        monitor.check()?;
        order.sort_by(|&a, &b| boxes[a].min.x.total_cmp(&boxes[b].min.x));
        let mut is_clear = true;
        for (place, &a) in order.iter().enumerate() {
            for &b in &order[place + 1..] {
                if boxes[b].min.x >= boxes[a].max.x {
                    break;
                }
                if boxes[a].overlaps(boxes[b]) {
                    let step = way_out(boxes[a], boxes[b]) * 0.5;
                    boxes[a] = boxes[a].moved(step);
                    boxes[b] = boxes[b].moved(step * -1.0);
                    is_clear = false;
                }
            }
        }
        if is_clear {
            break;
        }
        if round.is_multiple_of(12) {
            for rect in boxes.iter_mut() {
                *rect = rect.moved(rect.centre() * 0.02);
            }
        }
    }
    Ok(())
}

/// The shortest move that takes `ours` clear of `theirs`, with a pixel to spare.
fn way_out(ours: Rect, theirs: Rect) -> Point {
    let apart = ours.centre() - theirs.centre();
    let sideways = (ours.width() + theirs.width()) / 2.0 - apart.x.abs() + 1.0;
    let upright = (ours.height() + theirs.height()) / 2.0 - apart.y.abs() + 1.0;
    if sideways < upright {
        point(sideways.copysign(apart.x), 0.0)
    } else {
        point(0.0, upright.copysign(apart.y))
    }
}

/// The moves that put `boxes` in rows, `gap` apart and in their order, on a page that is somewhat
/// wider than high. Beside a tall box, shorter ones stand in several rows.
pub(crate) fn pack(boxes: &[Rect], gap: f64) -> Vec<Point> {
    let area: f64 = boxes.iter().map(|rect| rect.grown(gap / 2.0).area()).sum();
    let widest = boxes.iter().map(|rect| rect.width()).fold(0.0, f64::max);
    // A narrow strip beside a large box would stay nearly empty.
    let width = match (1.4 * area).sqrt() {
        ideal if ideal < 1.35 * widest => widest,
        ideal => ideal,
    };
    let mut moves = Vec::new();
    // The first box of a shelf fixes where the rows beside it start, and how far down they may go.
    let mut shelf = Rect::default();
    let mut at = Point::default();
    let mut row_bottom: f64 = 0.0;
    for (place, rect) in boxes.iter().enumerate() {
        let is_too_wide = |at: Point| at.x + rect.width() > width;
        let mut starts_shelf = place == 0;
        if place > 0 && is_too_wide(at) {
            at = point(shelf.max.x + gap, row_bottom + gap);
            if is_too_wide(at) || at.y + rect.height() > shelf.max.y {
                at = point(0.0, row_bottom.max(shelf.max.y) + gap);
                starts_shelf = true;
            }
        }
        moves.push(at - rect.min);
        if starts_shelf {
            shelf = rect.moved(at - rect.min);
            row_bottom = at.y;
        } else {
            row_bottom = row_bottom.max(at.y + rect.height());
        }
        at.x += rect.width() + gap;
    }
    moves
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_apart(boxes: &[Rect]) -> bool {
        (0..boxes.len()).all(|a| (0..a).all(|b| !boxes[a].overlaps(boxes[b])))
    }

    fn pile() -> Vec<Rect> {
        let side = |i: u32, step: u32| f64::from(10 + i * step % 90);
        let rect = |i| Rect::around(Point::default(), side(i, 37), side(i, 53));
        (0..80).map(rect).collect()
    }

    #[test]
    fn a_pile_on_one_point_comes_apart() {
        let mut boxes = pile();
        separate(&mut boxes, &Monitor::default()).unwrap();
        assert!(are_apart(&boxes));
    }

    #[test]
    fn packed_boxes_do_not_overlap() {
        let boxes = pile();
        let moved = boxes.iter().zip(pack(&boxes, 2.0));
        let packed: Vec<Rect> = moved.map(|(rect, by)| rect.moved(by)).collect();
        assert!(are_apart(&packed));
    }
}
