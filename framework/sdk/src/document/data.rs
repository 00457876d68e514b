use std::cell::{Ref, RefCell};
use std::rc::Rc;

use ciborium::Value;
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::undo::{Edit, Undo, from_value, to_value};
use crate::{Error, Result, Window};

/// A value that is filed, undone and shown without being asked. Clones are the same value.
///
/// It is only what serde keeps of it: a skipped field is lost at each change. Each change stores
/// all of it, so it suits up to some kilobytes. For more, append to the
/// [journal](crate::storage::Journal), and undo with [commands](super::Command).
pub struct Data<T>(Rc<Inner<T>>);

/// Returns whether its window is still there.
type View<T> = Box<dyn Fn(&T) -> bool>;

struct Inner<T> {
    undo: Rc<Undo>,
    part: u64,
    /// Its first value is the same everywhere. Filing that could only displace another device's work.
    is_default: bool,
    value: RefCell<T>,
    views: RefCell<Vec<View<T>>>,
}

impl<T> Clone for Data<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Serialize + DeserializeOwned + 'static> Data<T> {
    pub(super) fn open(
        undo: &Rc<Undo>,
        name: &str,
        first: impl FnOnce() -> T,
        is_default: bool,
    ) -> Result<Self> {
        let part = crate::storage::data_part(name);
        if undo.data.borrow().contains_key(&part) {
            return Err(Error::App(format!(
                "the data {name:?} is already open: clone that instead"
            )));
        }
        let value = RefCell::new(undo.journal.last(part)?.map_or_else(first, |(_, value)| value));
        let inner = Rc::new(Inner {
            undo: undo.clone(),
            part,
            is_default,
            value,
            views: RefCell::default(),
        });
        let itself = Rc::downgrade(&inner);
        let reload = move |value: &_| {
            itself.upgrade().map_or(Ok(()), |inner| inner.take(from_value(value)?))
        };
        undo.data.borrow_mut().insert(part, Rc::new(reload));
        Ok(Self(inner))
    }

    /// The value. Let go of it before changing it.
    pub fn get(&self) -> Ref<'_, T> {
        self.0.value.borrow()
    }

    /// Changes the value, stores it, and has its views show it. A change that leaves it as it was
    /// is no step to undo.
    pub fn change(&self, change: impl FnOnce(&mut T)) -> Result<()> {
        let before = to_value(&*self.get())?;
        let mut value = from_value(&before)?;
        change(&mut value);
        let (after, Inner { undo, part, .. }) = (to_value(&value)?, &*self.0);
        if is_same(&after, &before) {
            let is_filed = self.0.is_default || undo.journal.last::<IgnoredAny>(*part)?.is_some();
            return if is_filed { Ok(()) } else { undo.journal.append(*part, &after).map(drop) };
        }
        self.0.take(value)?;
        undo.journal.append(*part, &after)?;
        undo.record(Edit::Data { part: *part, before, after })
    }

    /// Replaces the value.
    pub fn set(&self, value: T) -> Result<()> {
        self.change(|old| *old = value)
    }

    /// Has `show` bring a window up to date, now and after each change, undo and redo, for as long
    /// as the window lives. Returns the window.
    pub fn view<A: 'static, R>(
        &self,
        window: &Window<A>,
        show: impl Fn(&T, &Window<A>) -> R + 'static,
    ) -> Window<A> {
        show(&self.get(), window);
        let weak = window.downgrade();
        self.0.views.borrow_mut().push(Box::new(move |value| {
            weak.upgrade().map(|window| show(value, &window)).is_some()
        }));
        window.clone()
    }
}

/// A hash map lists its entries in any order.
fn is_same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(a, b)| is_same(a, b))
        }
        (Value::Map(one), Value::Map(other)) => {
            let is_in_other = |(key, a): &(Value, Value)| {
                other.iter().any(|(same, b)| same == key && is_same(a, b))
            };
            one.len() == other.len() && one.iter().all(is_in_other)
        }
        _ => one == other,
    }
}

impl<T> Inner<T> {
    fn take(&self, value: T) -> Result<()> {
        let in_use = |_| Error::App("data cannot change while it is being read".to_owned());
        *self.value.try_borrow_mut().map_err(in_use)? = value;
        let mut views = self.views.take();
        views.retain(|show| show(&self.value.borrow()));
        self.views.borrow_mut().splice(0..0, views);
        Ok(())
    }
}

impl<T> Drop for Inner<T> {
    fn drop(&mut self) {
        self.undo.data.borrow_mut().remove(&self.part);
    }
}

#[cfg(test)]
mod tests {
    use ciborium::cbor;

    use super::is_same;

    #[test]
    fn maps_are_the_same_in_any_order_and_arrays_are_not() {
        let value = cbor!([{"a" => 1, "b" => [2, 3]}]).unwrap();
        assert!(is_same(&value, &cbor!([{"b" => [2, 3], "a" => 1}]).unwrap()));
        assert!(!is_same(&value, &cbor!([{"b" => [3, 2], "a" => 1}]).unwrap()));
        assert!(!is_same(&cbor!([{"a" => 1}]).unwrap(), &value));
    }
}
