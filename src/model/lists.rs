//! Many short lists in two flat arrays.

use std::ops::Index;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lists<T = u32> {
    /// List `i` is `items[starts[i]..starts[i + 1]]`.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self {
            starts: vec![0],
            items: Vec::new(),
        }
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Cuts `items` into lists of `width` each.
    pub fn uniform(items: Vec<T>, width: usize) -> Self {
        let starts = (0..=items.len() / width).map(|i| i * width).collect();
        Self { starts, items }
    }

    /// Gathers the items of each key below `keys`, in the order in which they come.
    pub fn grouped(keys: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0; keys + 2];
        pairs
            .clone()
            .for_each(|(key, _)| starts[key as usize + 2] += 1);
        for key in 1..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![T::default(); starts[keys + 1]];
        pairs.for_each(|(key, item)| {
            let next = &mut starts[key as usize + 1];
            items[*next] = item;
            *next += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// The lists of all `parts` in turn, with no spare capacity.
    pub fn joined(parts: &[Self]) -> Self {
        let mut all = Self::default();
        all.starts.reserve_exact(parts.iter().map(Self::len).sum());
        all.items
            .reserve_exact(parts.iter().map(|part| part.items.len()).sum());
        parts.iter().for_each(|part| all.append(part));
        all
    }

    /// The same lists with no spare capacity.
    pub fn shrunk(self) -> Self {
        // A copy, since shrinking in place would leave gaps all over the heap.
        Self::joined(&[self])
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    /// Adds the list of the items that `fill` pushes.
    #[inline(always)]
    pub fn push_with(&mut self, fill: impl FnOnce(&mut Vec<T>)) {
        fill(&mut self.items);
        self.starts.push(self.items.len());
    }

    pub fn append(&mut self, other: &Self) {
        let offset = self.items.len();
        self.items.extend_from_slice(&other.items);
        self.starts
            .extend(other.starts[1..].iter().map(|start| start + offset));
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts
            .windows(2)
            .map(|ends| &self.items[ends[0]..ends[1]])
    }

    /// Every item with the number of its list.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, T)> + Clone {
        let lists = self.iter().enumerate();
        lists.flat_map(|(i, list)| list.iter().map(move |&item| (i as u32, item)))
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub fn list_mut(&mut self, list: usize) -> &mut [T] {
        &mut self.items[self.starts[list]..self.starts[list + 1]]
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}
