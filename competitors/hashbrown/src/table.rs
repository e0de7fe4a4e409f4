use super::hashing::Hashing;
use hashbrown::HashTable;
use phfbench_method::keys::{Error, KeyKind};
use phfbench_method::table::{Check, Tags};
use std::marker::PhantomData;

/// A hash table of slots that each begin with a key's tag.
pub struct Swiss<K, H, S> {
    form: PhantomData<(K, H)>,
    pub(super) table: HashTable<S>,
    pub(super) tags: Tags,
}

impl<K: KeyKind, H: Hashing, S: AsRef<[u8]> + AsMut<[u8]>> Swiss<K, H, S> {
    /// `slot` gives the slot for the key at a position, with its value and room for its tag.
    pub fn new(
        check: Check,
        keys: &[K::Key<'_>],
        mut slot: impl FnMut(usize) -> Result<S, Error>,
    ) -> Result<Self, Error> {
        let mut table = HashTable::with_capacity(keys.len());
        let mut tags = Tags::for_keys::<K>(check, keys);
        for (position, &key) in keys.iter().enumerate() {
            let mut slot = slot(position)?;
            tags.write::<K>(check, key, &mut slot.as_mut()[..check.tag_bytes::<K>()])?;
            table.insert_unique(H::of::<K>(key), slot, |_| unreachable!("it has room for all"));
        }
        Ok(Self { form: PhantomData, table, tags })
    }

    #[inline(always)]
    pub fn get(&self, check: Check, key: K::Key<'_>) -> Option<&S> {
        let Check::Keys { inline } = check else { unreachable!("a hash map stores its keys") };
        // hashbrown takes this as `dyn`, and it is inlined only if it is small: so its kind is a constant.
        let is_key = move |slot: &S| {
            let check = Check::Keys { inline };
            self.tags.matches::<K>(check, key, &slot.as_ref()[..check.tag_bytes::<K>()])
        };
        self.table.find(H::of::<K>(key), is_key)
    }

    /// With the empty ones.
    pub fn slots(&self) -> usize {
        self.table.num_buckets()
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + self.table.allocation_size() + self.tags.apart.capacity()
    }
}
