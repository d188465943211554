//! The last answer to a question that is asked many times in a row.

/// One value, together with the key that it was worked out for.
#[derive(Clone, Debug)]
pub struct Remembered<Key, Value>(Option<Pair<Key, Value>>);

/// What is remembered, once anything is.
#[derive(Clone, Debug)]
struct Pair<Key, Value> {
    key: Key,
    value: Value,
}

/// Nothing is remembered yet.
impl<Key, Value> Default for Remembered<Key, Value> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Key: PartialEq, Value> Remembered<Key, Value> {
    /// `None` unless the value was worked out for this key.
    #[inline]
    pub fn get(&self, key: Key) -> Option<&Value> {
        match &self.0 {
            Some(entry) if entry.key == key => Some(&entry.value),
            _ => None,
        }
    }

    #[inline]
    pub fn set(&mut self, key: Key, value: Value) {
        self.0 = Some(Pair { key, value });
    }

    /// The value for this key, which is worked out unless it is the one remembered.
    #[inline]
    pub fn get_or_make(&mut self, key: Key, make: impl FnOnce() -> Value) -> &mut Value {
        if self.0.as_ref().is_some_and(|entry| entry.key != key) {
            self.0 = None;
        }
        &mut self.0.get_or_insert_with(|| Pair { key, value: make() }).value
    }
}
