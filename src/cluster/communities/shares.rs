//! Shares out among the threads work that stays within the parts of a division.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::network::Network;
use crate::model::error::Result;

/// Each share has scratch space for the whole network.
const MOST_SHARES: usize = 4;

/// A share has about this many links at least.
const SMALLEST_SHARE: usize = 1 << 15;

/// Some whole parts.
#[derive(Clone, Copy)]
pub(super) struct Share<'a> {
    number: u8,
    /// Each vertex's share.
    owners: &'a [u8],
}

impl Share<'_> {
    #[inline]
    pub fn has(self, vertex: u32) -> bool {
        self.owners[vertex as usize] == self.number
    }
}

/// Divides each of `parts` further. `divide` returns new parts for all vertices, of which those in
/// its share count. It must treat each part as if there were no others.
pub(super) fn divide_each(
    network: &Network,
    parts: &[u32],
    divide: impl Fn(Share<'_>) -> Result<Vec<u32>> + Sync,
) -> Result<Vec<u32>> {
    let most = rayon::current_num_threads().min(MOST_SHARES);
    let count = (network.size() / SMALLEST_SHARE).clamp(1, most);
    let owners = &match count {
        1 => vec![0; parts.len()],
        _ => owners(network, parts, count),
    };
    let numbers = (0..count as u8).into_par_iter();
    let found = numbers.map(|number| divide(Share { number, owners }));
    let found = found.collect::<Result<Vec<_>>>()?;
    let part = |(vertex, &owner): (usize, &u8)| found[usize::from(owner)][vertex];
    Ok(owners.iter().enumerate().map(part).collect())
}

/// Each vertex's share among `count`. The largest part goes first, to the share that has least.
fn owners(network: &Network, parts: &[u32], count: usize) -> Vec<u8> {
    let highest = parts.iter().max().map_or(0, |&part| part as usize);
    let volumes = network.volumes(parts, highest + 1);
    let mut order: Vec<usize> = (0..volumes.len()).collect();
    order.sort_unstable_by_key(|&part| Reverse(volumes[part]));
    let mut loads = vec![0; count];
    let mut of_parts = vec![0; volumes.len()];
    for part in order {
        let least = (0..count).min_by_key(|&share| loads[share]).unwrap_or(0);
        loads[least] += volumes[part];
        of_parts[part] = least as u8;
    }
    parts.iter().map(|&part| of_parts[part as usize]).collect()
}
