//! Just enough of FlatBuffers to check the descriptions in an Arrow file.
//!
//! Every read is within bounds, and gives `None` for what is absent or makes no sense.

/// The little-endian number of `N` bytes at `at`, with its sign.
pub(super) fn number_at<const N: usize>(bytes: &[u8], at: usize) -> Option<i64> {
    let mut wide = [0; 8];
    wide[8 - N..].copy_from_slice(bytes.get(at..)?.first_chunk::<N>()?);
    Some(i64::from_le_bytes(wide) >> (64 - 8 * N))
}

/// The number of `N` bytes at `at`, unless it is negative.
pub(super) fn size_at<const N: usize>(bytes: &[u8], at: usize) -> Option<usize> {
    usize::try_from(number_at::<N>(bytes, at)?).ok()
}

/// A table, which is FlatBuffers' word for a record. Its fields are numbered from 0.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    bytes: &'a [u8],
    at: usize,
}

/// Where the offset at `at` points. That is always forward, so no record can hold itself.
fn follow(bytes: &[u8], at: usize) -> Option<usize> {
    Some(at + size_at::<4>(bytes, at).filter(|&offset| offset > 0)?)
}

impl<'a> Record<'a> {
    /// The record that the offset at `at` points to. A buffer starts with such an offset.
    pub fn pointed_to(bytes: &'a [u8], at: usize) -> Option<Self> {
        let at = follow(bytes, at)?;
        Some(Self { bytes, at })
    }

    /// Where a field is stored.
    pub fn place(self, field: usize) -> Option<usize> {
        let directory = self.at as i64 - number_at::<4>(self.bytes, self.at)?;
        let directory = usize::try_from(directory).ok()?;
        let unsigned = |at| Some(usize::from(number_at::<2>(self.bytes, at)? as u16));
        let entry = 4 + 2 * field;
        if entry + 2 > unsigned(directory)? {
            return None;
        }
        let offset = unsigned(directory + entry)?;
        (offset > 0).then_some(self.at + offset)
    }

    /// A number of `N` bytes, unless it is negative. Writers leave out a zero.
    pub fn size<const N: usize>(self, field: usize) -> Option<usize> {
        self.place(field)
            .map_or(Some(0), |at| size_at::<N>(self.bytes, at))
    }

    pub fn record(self, field: usize) -> Option<Self> {
        Self::pointed_to(self.bytes, self.place(field)?)
    }

    /// The places of the items of a vector, each of `width` bytes. An absent vector is empty.
    pub fn places(self, field: usize, width: usize) -> Option<impl Iterator<Item = usize>> {
        let mut range = 0..0;
        if let Some(at) = self.place(field) {
            let at = follow(self.bytes, at)?;
            let length = size_at::<4>(self.bytes, at)?.checked_mul(width)?;
            range = at + 4..at + 4 + length;
        }
        (range.end <= self.bytes.len()).then(|| range.step_by(width))
    }

    pub fn records(self, field: usize) -> Option<Vec<Self>> {
        let places = self.places(field, 4)?;
        places.map(|at| Self::pointed_to(self.bytes, at)).collect()
    }

    pub fn text(self, field: usize) -> Option<&'a str> {
        let at = follow(self.bytes, self.place(field)?)?;
        let text = self.bytes.get(at + 4..)?;
        std::str::from_utf8(text.get(..size_at::<4>(self.bytes, at)?)?).ok()
    }
}
