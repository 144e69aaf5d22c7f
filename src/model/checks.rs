//! Checks of the options that several functions have.

use super::error::{Error, Result};

pub(crate) fn at_least_one(name: &str, value: usize) -> Result<()> {
    if value == 0 {
        return Err(Error::argument(format!("{name} must be at least 1, got 0")));
    }
    Ok(())
}

pub(crate) fn check_share(option: &str, value: f64) -> Result<()> {
    if (0.0..=1.0).contains(&value) {
        return Ok(());
    }
    let cause = format!("{option} must lie between 0 and 1, got {value}");
    Err(Error::argument(cause))
}

pub(crate) fn check_set_sizes(min: usize, max: usize) -> Result<()> {
    if min.max(1) <= max {
        return Ok(());
    }
    let cause =
        format!("max_set_size must be at least 1 and at least min_set_size ({min}), got {max}");
    Err(Error::argument(cause))
}
