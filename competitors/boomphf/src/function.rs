use boomphf::Mphf;
use phfbench_method::keys::{Entry, Error, Given, Held, KeyKind};
use phfbench_method::library::{Form, Saved, Settings};

pub struct BbHash<E: Entry> {
    entry: E,
    inner: Mphf<Held<'static, E>>,
    range: usize,
}

impl<E: Entry> Form for BbHash<E> {
    type Keys = E::Given;
    type Value = Option<usize>;

    fn new(keys: &[Given<'_, E>], settings: &Settings) -> Result<Self, Error> {
        let gamma = settings.get("gamma");
        let (entry, inner) = E::build(keys, settings.threads, |keys| {
            // SAFETY: the library only hashes the keys.
            let keys = unsafe { E::Held::lend(keys) };
            Ok(match settings.threads {
                1 => Mphf::new(gamma, keys),
                _ => Mphf::new_parallel(gamma, keys, None),
            })
        })?;
        Ok(Self { entry, inner, range: keys.len() })
    }

    #[inline(always)]
    fn get(&self, key: Given<'_, E>) -> Option<usize> {
        let key = [self.entry.hold(key)];
        // SAFETY: the library only hashes the key.
        self.inner.try_hash(&unsafe { E::Held::lend(&key) }[0]).map(|value| value as usize)
    }

    fn range(&self) -> usize {
        self.range
    }

    fn size_in_bytes(&self) -> Option<usize> {
        None
    }
}

impl<E: Entry> Saved for BbHash<E> {
    fn write(&self) -> Result<Vec<u8>, Error> {
        Ok(postcard::to_stdvec(&(self.entry.header(self.range), &self.inner))?)
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        let (header, inner) = postcard::from_bytes(bytes)?;
        let (entry, range) = E::from_header(header);
        Ok(Self { entry, inner, range })
    }
}
