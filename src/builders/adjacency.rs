//! Operations on sorted lists of neighbours.

/// Keeps those of `items` that the sorted `list` holds, or with `wanted` false those it does not.
#[inline]
pub(super) fn sift(items: &mut Vec<u32>, list: &[u32], wanted: bool) {
    let (mut kept, mut at) = (0, 0);
    let is_lopsided = list.len() > 8 * items.len();
    for i in 0..items.len() {
        let item = items[i];
        if is_lopsided {
            at += list[at..].partition_point(|&other| other < item);
        } else {
            while at < list.len() && list[at] < item {
                at += 1;
            }
        }
        items[kept] = item;
        kept += usize::from((list.get(at) == Some(&item)) == wanted);
    }
    items.truncate(kept);
}

/// Sets `common` to the items of both sorted lists.
pub(super) fn intersect(a: &[u32], b: &[u32], common: &mut Vec<u32>) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    common.clear();
    common.extend_from_slice(short);
    sift(common, long, true);
}
