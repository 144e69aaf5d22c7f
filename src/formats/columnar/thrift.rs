//! Just enough of Thrift's compact protocol to check a Parquet file's footer and page headers.
//!
//! A value takes memory only once its bytes have been read, so no count in the file is trusted.

/// Parquet's own structures nest 6 deep.
const MOST_DEPTH: usize = 32;

pub(super) enum Value {
    Flag,
    /// A whole number of 16, 32 or 64 bits.
    Int(i64),
    Bytes,
    /// A single byte or a float.
    Other,
    List(Vec<Value>),
    Struct(Vec<Field>),
}

pub(super) struct Field {
    id: i64,
    value: Value,
}

/// The type that a specification gives a value.
pub(super) enum Shape {
    Flag,
    Int,
    Bytes,
    /// Any type will do.
    Any,
    List(&'static Shape),
    /// The shapes of the fields 1, 2, 3 and so on. Later fields may have any.
    Struct(&'static [Shape]),
}

impl Value {
    pub fn field(&self, id: i64) -> Option<&Value> {
        match self {
            // A reader that fills in a struct is left with the last of a repeated field.
            Self::Struct(fields) => Some(&fields.iter().rfind(|field| field.id == id)?.value),
            _ => None,
        }
    }

    /// The field `id`, if it is a number that is not negative.
    pub fn count(&self, id: i64) -> Option<u64> {
        match self.field(id)? {
            Self::Int(number) => u64::try_from(*number).ok(),
            _ => None,
        }
    }

    pub fn items(&self) -> &[Value] {
        match self {
            Self::List(items) => items,
            _ => &[],
        }
    }

    pub fn fits(&self, shape: &Shape) -> bool {
        match (self, shape) {
            (_, Shape::Any)
            | (Self::Flag, Shape::Flag)
            | (Self::Int(_), Shape::Int)
            | (Self::Bytes, Shape::Bytes) => true,
            (Self::List(items), Shape::List(shape)) => items.iter().all(|item| item.fits(shape)),
            (Self::Struct(fields), Shape::Struct(shapes)) => fields.iter().all(|field| {
                let shape = usize::try_from(field.id - 1).map(|i| shapes.get(i));
                shape.is_ok_and(|shape| shape.is_none_or(|shape| field.value.fits(shape)))
            }),
            _ => false,
        }
    }
}

/// Reads values off the front of some bytes. Each method gives `None` if they make no sense.
pub(super) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn take(&mut self, length: u64) -> Option<&'a [u8]> {
        self.0.split_off(..usize::try_from(length).ok()?)
    }

    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    /// A number in groups of seven bits, the lowest first.
    pub fn unsigned(&mut self) -> Option<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    /// A number whose lowest bit is its sign.
    pub fn signed(&mut self) -> Option<i64> {
        let number = self.unsigned()?;
        Some((number >> 1) as i64 ^ -((number & 1) as i64))
    }

    pub fn structure(&mut self) -> Option<Value> {
        self.fields(0)
    }

    fn fields(&mut self, depth: usize) -> Option<Value> {
        let mut fields = Vec::new();
        let mut id = 0;
        while let header @ 1.. = self.byte()? {
            id = match header >> 4 {
                0 => self.signed()?,
                step => id + i64::from(step),
            };
            i16::try_from(id).ok()?;
            let value = match header & 15 {
                // A field's type is also its value, if that is true or false.
                1 | 2 => Value::Flag,
                code => self.value(code, depth + 1)?,
            };
            fields.push(Field { id, value });
        }
        Some(Value::Struct(fields))
    }

    fn value(&mut self, code: u8, depth: usize) -> Option<Value> {
        match code {
            _ if depth > MOST_DEPTH => None,
            1..=3 => self.take(1).map(|_| Value::Other),
            4..=6 => self.signed().map(Value::Int),
            7 => self.take(8).map(|_| Value::Other),
            8 => {
                let length = self.unsigned()?;
                self.take(length).map(|_| Value::Bytes)
            }
            9 | 10 => {
                let header = self.byte()?;
                let length = match header >> 4 {
                    15 => self.unsigned()?,
                    length => length.into(),
                };
                let mut items = Vec::new();
                for _ in 0..length {
                    items.push(self.value(header & 15, depth + 1)?);
                }
                Some(Value::List(items))
            }
            12 => self.fields(depth),
            _ => None,
        }
    }
}
