//! A shared value that may be made only when it is first needed.

use std::sync::{Arc, OnceLock};

use crate::model::error::Result;

pub(super) enum Deferrable<T> {
    Ready(Arc<T>),
    Later(Arc<Recipe<T>>),
}

pub(super) struct Recipe<T> {
    make: Box<dyn Fn() -> Result<Arc<T>> + Send + Sync>,
    made: OnceLock<Arc<T>>,
}

impl<T> Deferrable<T> {
    pub fn later(make: impl Fn() -> Result<Arc<T>> + Send + Sync + 'static) -> Self {
        Self::Later(Arc::new(Recipe {
            make: Box::new(make),
            made: OnceLock::new(),
        }))
    }

    pub fn is_pending(&self) -> bool {
        matches!(self, Self::Later(recipe) if recipe.made.get().is_none())
    }

    /// The value. A failure is not kept, so that work which was interrupted can be asked for again.
    pub fn get(&self) -> Result<&Arc<T>> {
        let recipe = match self {
            Self::Ready(value) => return Ok(value),
            Self::Later(recipe) => recipe,
        };
        if let Some(value) = recipe.made.get() {
            return Ok(value);
        }
        let value = (recipe.make)()?;
        Ok(recipe.made.get_or_init(|| value))
    }
}

// Deriving this would ask for `T: Clone`.
impl<T> Clone for Deferrable<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Ready(value) => Self::Ready(value.clone()),
            Self::Later(recipe) => Self::Later(recipe.clone()),
        }
    }
}
