//! Checks Parquet's pages of differences, which declare sizes within their compressed part.
//!
//! A list of numbers is stored as its first, and then blocks of the steps from each to the next. A
//! block has its least step, and parts that each hold what their steps exceed that by, in as few
//! bits as will do (`DELTA_BINARY_PACKED` in the specification). Text has lists of its lengths.

use std::io::Cursor;

use polars_parquet::parquet::compression::DecompressionContext;
use polars_parquet::parquet::encoding::Encoding;
use polars_parquet::parquet::metadata::ColumnChunkMetadata;
use polars_parquet::parquet::page::{Page, split_buffer};
use polars_parquet::parquet::read::{PageReader, decompress};

use super::thrift::Reader;

/// Writers use blocks of some hundreds.
const MOST_IN_BLOCK: u64 = 1 << 20;

/// Gives `None` if a page in `bytes` counts too many values, or has a text longer than itself.
pub(super) fn check(bytes: &[u8], chunk: &ColumnChunkMetadata) -> Option<()> {
    let source = Cursor::new(bytes.to_vec().into());
    for page in PageReader::new(source, chunk, Vec::new(), usize::MAX) {
        let context = &mut DecompressionContext::Unset;
        let Page::Data(page) = decompress(page.ok()?, &mut Vec::new(), context).ok()? else {
            continue;
        };
        let mut reader = Reader(split_buffer(&page).ok()?.values);
        let most = page.num_values() as u64;
        let lists_of_lengths = match page.encoding() {
            Encoding::DeltaBinaryPacked => {
                Header::read(&mut reader, most)?;
                0
            }
            Encoding::DeltaLengthByteArray => 1,
            // The length that each text shares with the one before, and the length of its rest.
            Encoding::DeltaByteArray => 2,
            _ => 0,
        };
        for _ in 0..lists_of_lengths {
            Header::read(&mut reader, most)?.check_lengths(&mut reader, page.buffer().len())?;
        }
    }
    Some(())
}

struct Header {
    parts: u64,
    steps_in_part: u64,
    count: u64,
    first: i64,
}

impl Header {
    fn read(reader: &mut Reader<'_>, most: u64) -> Option<Self> {
        let block = reader.unsigned().filter(|&block| block <= MOST_IN_BLOCK)?;
        let parts = reader.unsigned()?;
        Some(Self {
            parts,
            steps_in_part: block.checked_div(parts).filter(|&steps| steps > 0)?,
            count: reader.unsigned().filter(|&count| count <= most)?,
            first: reader.signed()?,
        })
    }

    /// Reads the blocks, and gives `None` unless each number is from 0 to `longest`.
    fn check_lengths(&self, reader: &mut Reader<'_>, longest: usize) -> Option<()> {
        let checked = |length: i64| (0..=longest as i64).contains(&length).then_some(length);
        let mut length = checked(self.first)?;
        let mut left = self.count.saturating_sub(1);
        while left > 0 {
            let least_step = reader.signed()?;
            for &width in reader.take(self.parts)? {
                let steps = left.min(self.steps_in_part);
                if steps == 0 {
                    break;
                }
                let width = u64::from(Some(width).filter(|&width| width <= 64)?);
                let packed = reader.take((width * self.steps_in_part).div_ceil(8))?;
                let bit = |at: u64| i64::from(packed[at as usize / 8] >> (at % 8) & 1);
                for step in 0..steps {
                    let bits = (0..width).map(|i| bit(step * width + i) << i);
                    let excess = bits.fold(0, |excess, bit| excess | bit);
                    length = checked(length.wrapping_add(least_step).wrapping_add(excess))?;
                }
                left -= steps;
            }
        }
        Some(())
    }
}
