use boomphf::Mphf;
use phfbench_method::keys::{Entry, Error, Given, Held, KeyKind};
use std::path::Path;

pub struct BbHash<E: Entry> {
    entry: E,
    inner: Mphf<Held<'static, E>>,
    range: usize,
}

impl<E: Entry> BbHash<E> {
    pub fn new(keys: &[Given<'_, E>], gamma: f64, threads: usize) -> Result<Self, Error> {
        let (entry, inner) = E::build(keys, threads, |keys| {
            // SAFETY: the library only hashes the keys.
            let keys = unsafe { E::Held::lend(keys) };
            Ok(match threads {
                1 => Mphf::new(gamma, keys),
                _ => Mphf::new_parallel(gamma, keys, None),
            })
        })?;
        Ok(Self { entry, inner, range: keys.len() })
    }

    #[inline(always)]
    pub fn get(&self, key: Given<'_, E>) -> Option<usize> {
        let key = [self.entry.hold(key)];
        // SAFETY: the library only hashes the key.
        self.inner.try_hash(&unsafe { E::Held::lend(&key) }[0]).map(|value| value as usize)
    }

    pub fn range(&self) -> usize {
        self.range
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let header = self.entry.header(self.range);
        Ok(std::fs::write(path, postcard::to_stdvec(&(header, &self.inner))?)?)
    }

    /// The library does not check the file, so it must be one that `save` wrote.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let (header, inner) = postcard::from_bytes(&std::fs::read(path)?)?;
        let (entry, range) = E::from_header(header);
        Ok(Self { entry, inner, range })
    }
}
