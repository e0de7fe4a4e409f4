//! Which keys a [`Typed`](crate::Typed) function takes.

use crate::Key;
use std::borrow::Cow;

/// The type of a function's keys, in its owned form: `String`, `u64`, `Vec<u8>`, `(u32, String)`.
pub trait KeyType {
    /// Saved with the function, so it must never change.
    fn name() -> String;
}

/// A way to hold a key of type `K`, as `&str` and `Cow<str>` are for `String`. All ways hash alike.
///
/// For a type of your own, implement [`Key`], [`KeyType`] and `KeyOf<Self>`.
#[diagnostic::on_unimplemented(message = "`{Self}` is no key of a function on `{K}`")]
pub trait KeyOf<K>: Key {}

macro_rules! plain_types {
    ($($type:ident),*) => {$(
        impl KeyType for $type {
            fn name() -> String {
                stringify!($type).into()
            }
        }

        impl KeyOf<$type> for $type {}
    )*};
}
plain_types!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, char, String);

impl KeyOf<String> for str {}

impl<T: KeyType> KeyType for Vec<T> {
    fn name() -> String {
        format!("[{}]", T::name())
    }
}

impl<T> KeyOf<Vec<T>> for [T] where [T]: Key {}
impl<T: Eq> KeyOf<Vec<T>> for Vec<T> where [T]: Key {}
impl<T: Eq, const N: usize> KeyOf<Vec<T>> for [T; N] where [T]: Key {}

impl<K, Q: KeyOf<K> + ?Sized> KeyOf<K> for &Q {}
impl<K, Q: KeyOf<K> + ?Sized> KeyOf<K> for Box<Q> {}
impl<K, Q: KeyOf<K> + ?Sized> KeyOf<K> for std::rc::Rc<Q> {}
impl<K, Q: KeyOf<K> + ?Sized> KeyOf<K> for std::sync::Arc<Q> {}
impl<K, Q: KeyOf<K> + ToOwned + ?Sized> KeyOf<K> for Cow<'_, Q> {}

macro_rules! tuple_types {
    ($(($($part:ident $held:ident),*))*) => {$(
        impl<$($part: KeyType),*> KeyType for ($($part,)*) {
            fn name() -> String {
                format!("({})", [$($part::name()),*].join(", "))
            }
        }

        impl<$($part, $held: KeyOf<$part>),*> KeyOf<($($part,)*)> for ($($held,)*) {}
    )*};
}
tuple_types!((A P) (A P, B Q) (A P, B Q, C R) (A P, B Q, C R, D S) (A P, B Q, C R, D S, E T) (A P, B Q, C R, D S, E T, F U));
