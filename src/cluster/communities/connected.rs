//! Splits the parts of a division into their connected pieces.

use super::network::Network;
use super::shares::divide_each;
use crate::cluster::forest::Forest;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::model::nodes::NONE;

/// For each part of `after`, whether no part of `before` has just the same vertices.
pub(super) fn changed_parts(before: &[u32], after: &[u32]) -> Vec<bool> {
    let mut is_changed = vec![false; after.len()];
    // Where each part's first vertex has gone to, and where it has come from.
    let mut fates = vec![NONE; before.len()];
    let mut origins = vec![NONE; after.len()];
    for (&old, &new) in before.iter().zip(after) {
        let fate = &mut fates[old as usize];
        let origin = &mut origins[new as usize];
        *fate = if *fate == NONE { new } else { *fate };
        *origin = if *origin == NONE { old } else { *origin };
        is_changed[new as usize] |= *origin != old || *fate != new;
        is_changed[*fate as usize] |= *fate != new;
    }
    is_changed
}

/// The connected pieces of `parts`. Only those that are `doubtful` can have several.
pub(super) fn connected_parts(
    network: &Network,
    parts: &[u32],
    doubtful: &[bool],
    monitor: &Monitor,
) -> Result<Vec<u32>> {
    divide_each(network, parts, |share| {
        let mut forest = Forest::new(network.len());
        let mut latest = vec![NONE; doubtful.len()];
        let mut joined = Vec::new();
        for vertex in (0..network.len() as u32).filter(|&vertex| share.has(vertex)) {
            monitor.check()?;
            let part = parts[vertex as usize];
            if doubtful[part as usize] {
                forest.join(linked_above(network, parts, vertex, &mut joined));
            } else {
                let earlier = std::mem::replace(&mut latest[part as usize], vertex);
                forest.join(&[earlier.min(vertex), vertex]);
            }
        }
        for clique in network
            .cliques
            .iter()
            .flat_map(|clique| clique.split(parts, share))
        {
            for pair in clique.seats.windows(2) {
                forest.join(&[pair[0].vertex, pair[1].vertex]);
            }
        }
        Ok(forest.into_parts())
    })
}

/// `vertex`, and the higher vertices of its part that it has a listed link to. `room` holds them.
#[inline(always)]
fn linked_above<'a>(
    network: &Network,
    parts: &[u32],
    vertex: u32,
    room: &'a mut Vec<u32>,
) -> &'a [u32] {
    let links = network.links(vertex);
    room.resize(room.len().max(links.len() + 2), 0);
    room[0] = vertex;
    let mut count = 1;
    // Whether a link counts is unpredictable, so each is written and only the count depends on it.
    for link in links {
        let end = link.to.max(vertex);
        room[count] = end;
        count += usize::from((end != vertex) & (parts[end as usize] == parts[vertex as usize]));
    }
    &room[..count]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_has_changed_if_it_has_gained_or_lost_a_vertex() {
        let before = [0, 0, 1, 1, 2, 2, 3, 4];
        let after = [5, 5, 1, 2, 3, 3, 0, 0];
        assert_eq!(
            changed_parts(&before, &after)[..6],
            [true, true, true, false, false, false]
        );
    }
}
