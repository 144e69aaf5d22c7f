//! A picture as a PNG file.
//!
//! It is painted and compressed in bands of rows. So all cores share the work, the user sees progress
//! and can interrupt, and the whole image is never in memory. The bands do not depend on the number
//! of threads, so neither do the bytes.

use std::io::Write;

use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};
use rayon::prelude::*;
use resvg::tiny_skia::{Color, Pixmap};
use resvg::usvg::Tree;

use super::shapes::Shapes;
use super::{SVG_INCH, failure};
use crate::model::error::Result;
use crate::model::monitor::Monitor;

const PNG_INCH: f32 = 300.0;
/// A larger picture gets fewer dots an inch, so that a viewer needs no more than 200 MB for it.
const MOST_PIXELS: f32 = 50e6;
/// A thicker band would outgrow the cache, and with thinner ones more labels would be painted twice.
const BAND_HEIGHT: u32 = 64;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// Eight bits each of red, green and blue; the only compression and filters; no interlacing.
const PIXEL_FORMAT: [u8; 5] = [8, 2, 0, 0, 0];
const NO_FILTER: u8 = 0;
const IN_METRES: u8 = 1;
const ZLIB_HEADER: [u8; 2] = [0x78, 0x9c];
/// An empty block of deflate that is marked as the last.
const LAST_BLOCK: [u8; 2] = [0x03, 0x00];

/// Some rows of the image.
struct Band {
    /// A chunk with blocks of deflate that end on a whole byte, so that the next band's can follow.
    chunk: Vec<u8>,
    checksum: Adler,
}

/// The file, in parts that are to be written one after another.
pub(super) fn png(tree: &Tree, monitor: &Monitor) -> Result<Vec<Vec<u8>>> {
    let size = tree.size();
    let largest_scale = (MOST_PIXELS / (size.width() * size.height())).sqrt();
    let scale = (PNG_INCH / SVG_INCH).min(largest_scale);
    let [width, height] = [size.width(), size.height()].map(|side| (side * scale) as u32);
    let tops: Vec<u32> = (0..height).step_by(BAND_HEIGHT as usize).collect();
    let _task = monitor.begin("painting the picture", tops.len());
    let shapes = Shapes::of(tree, scale);
    let paint = |&top: &u32| {
        monitor.check()?;
        let pixels = Pixmap::new(width, BAND_HEIGHT.min(height - top));
        let mut pixels = pixels.ok_or_else(|| failure("it has no size"))?;
        pixels.fill(Color::WHITE);
        shapes.paint(&mut pixels, top);
        monitor.advance(1);
        compressed(&pixels)
    };
    let bands: Vec<Band> = tops.par_iter().map(paint).collect::<Result<_>>()?;

    let header = [
        &width.to_be_bytes()[..],
        &height.to_be_bytes(),
        &PIXEL_FORMAT,
    ]
    .concat();
    // Layout programs and journals take the resolution from the chunk `pHYs`.
    let dots_a_metre = ((scale * SVG_INCH / 0.0254).round() as u32).to_be_bytes();
    let resolution = [&dots_a_metre[..], &dots_a_metre, &[IN_METRES]].concat();
    let checksum = bands
        .iter()
        .map(|band| band.checksum)
        .fold(Adler::EMPTY, Adler::followed_by);
    let zlib_end = [&LAST_BLOCK[..], &checksum.value().to_be_bytes()].concat();
    let mut file = vec![
        SIGNATURE.to_vec(),
        chunk(b"IHDR", &header),
        chunk(b"pHYs", &resolution),
        chunk(b"IDAT", &ZLIB_HEADER),
    ];
    file.extend(bands.into_iter().map(|band| band.chunk));
    file.extend([chunk(b"IDAT", &zlib_end), chunk(b"IEND", &[])]);
    Ok(file)
}

/// The `pixels` are opaque, so their alpha is left out.
fn compressed(pixels: &Pixmap) -> Result<Band> {
    let width = pixels.width() as usize;
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(2));
    let mut checksum = Adler::EMPTY;
    let mut line = vec![NO_FILTER; 1 + 3 * width];
    for row in pixels.data().chunks_exact(4 * width) {
        for (rgb, rgba) in line[1..].chunks_exact_mut(3).zip(row.chunks_exact(4)) {
            rgb.copy_from_slice(&rgba[..3]);
        }
        checksum = checksum.followed_by(Adler::of(&line));
        encoder.write_all(&line)?;
    }
    // Finishing the encoder would mark its last block as the end of the whole image.
    encoder.flush()?;
    let chunk = chunk(b"IDAT", encoder.get_ref());
    Ok(Band { chunk, checksum })
}

fn chunk(name: &[u8; 4], content: &[u8]) -> Vec<u8> {
    let mut checksum = Crc::new();
    checksum.update(name);
    checksum.update(content);
    let length = (content.len() as u32).to_be_bytes();
    [&length[..], name, content, &checksum.sum().to_be_bytes()].concat()
}

/// The checksum Adler-32 of RFC 1950, in a form that can be made of the checksums of parts.
#[derive(Clone, Copy)]
struct Adler {
    length: u64,
    /// Of the bytes.
    sum: u64,
    /// Of the values that `sum` had after each byte.
    sum_of_sums: u64,
}

impl Adler {
    const MODULUS: u64 = 65521;
    const EMPTY: Self = Self {
        length: 0,
        sum: 0,
        sum_of_sums: 0,
    };

    /// A row is short enough for its sums to fit, so they are reduced only when parts are joined.
    fn of(row: &[u8]) -> Self {
        let mut part = Self::EMPTY;
        for &byte in row {
            part.sum += u64::from(byte);
            part.sum_of_sums += part.sum;
        }
        part.length = row.len() as u64;
        part
    }

    fn followed_by(self, next: Self) -> Self {
        let sum_of_sums = self.sum_of_sums + self.sum * next.length + next.sum_of_sums;
        Self {
            length: self.length + next.length,
            sum: (self.sum + next.sum) % Self::MODULUS,
            sum_of_sums: sum_of_sums % Self::MODULUS,
        }
    }

    /// The standard starts its sum at 1, which adds 1 to the sum of sums at each byte.
    fn value(self) -> u32 {
        let low = (self.sum + 1) % Self::MODULUS;
        let high = (self.sum_of_sums + self.length) % Self::MODULUS;
        (high << 16 | low) as u32
    }
}
