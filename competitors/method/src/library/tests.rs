use super::*;
use crate::keys::{Bytes, Error};
use crate::table::Check;

/// Gives a key its length.
struct ByLength(u8);

impl Form for ByLength {
    type Keys = Bytes;
    type Value = usize;

    fn new(_: &[&[u8]], settings: &Settings) -> Result<Self, Error> {
        Ok(Self(settings.get("range")))
    }

    fn get(&self, key: &[u8]) -> usize {
        key.len()
    }

    fn range(&self) -> usize {
        self.0.into()
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(1)
    }
}

impl Saved for ByLength {
    fn write(&self) -> Result<Vec<u8>, Error> {
        Ok(vec![self.0])
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        assert_eq!(bytes, [12], "the library saw damaged bytes");
        Ok(Self(bytes[0]))
    }
}

struct Named<const IS_FIRST: bool>;

impl<const IS_FIRST: bool> Exported for Named<IS_FIRST> {
    type Form = ByLength;
    const NAME: &str = if IS_FIRST { "first" } else { "second" };
    const SETTINGS: Settings<'static> = Settings { values: &[("range", "12")], threads: 1 };
    const CHECK: Check = Check::Keys { inline: 7 };
}

type Trees<V> = Map<Named<true>, 8, V>;

const KEYS: [&[u8]; 4] = [b"sycamores", b"oak", b"hawthorn", b"juniper"];

fn error_of<T>(result: Result<T, Error>) -> String {
    result.err().expect("it is refused").to_string()
}

#[test]
fn a_map_knows_short_and_long_keys_from_absent_ones_also_after_loading() {
    let values = || KEYS.map(|key| String::from_utf8_lossy(key).into_owned());
    let map = Trees::new(&KEYS, values()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    map.save(folder.path()).unwrap();
    for map in [map, Trees::load(folder.path()).unwrap()] {
        assert_eq!(KEYS.map(|key| map.get(key).cloned()), values().map(Some));
        for absent in ["", "elm", "hornbeam", "pine", "whitebeam", "beyond the range"] {
            assert_eq!(map.get(absent.as_bytes()), None, "{absent}");
        }
    }
}

#[test]
fn what_would_lose_a_key_or_a_value_is_refused() {
    assert!(error_of(Trees::new(&KEYS, [1])).contains("no value"));
    assert!(error_of(Trees::new(&KEYS, 0..)).contains("no key"));
    assert!(error_of(Trees::new(&[b"oak", b"pine", b"oak"], 0..3)).contains("index 2"));
    assert!(error_of(Trees::new(&[b"oak", b"elm"], 0..2)).contains("not perfect"));
}

#[test]
fn a_map_of_no_keys_finds_nothing_also_after_loading() {
    let bytes = Trees::<u8>::new(&[], []).unwrap().to_bytes().unwrap();
    assert_eq!(Trees::<u8>::from_bytes(&bytes).unwrap().get(b""), None);
}

#[test]
fn every_cut_change_and_splice_of_a_save_is_refused() {
    let first = Trees::new(&KEYS, 0..4u8).unwrap().to_bytes().unwrap();
    let second = Trees::new(&KEYS, 4..8u8).unwrap().to_bytes().unwrap();
    for place in 0..first.len() {
        let mut changed = first.clone();
        changed[place] ^= 1;
        let spliced = [&first[..place], &second[place..]].concat();
        assert!(Trees::<u8>::from_bytes(&first[..place]).is_err());
        assert!(Trees::<u8>::from_bytes(&changed).is_err());
        let is_whole = spliced == first || spliced == second;
        assert_eq!(Trees::<u8>::from_bytes(&spliced).is_ok(), is_whole);
    }
    assert!(error_of(Trees::<u8>::from_bytes(&[&first[..], b"\n"].concat())).contains("follows"));
}

#[test]
fn a_save_loads_only_as_what_it_is() {
    let bytes = Trees::new(&KEYS, 0..4u8).unwrap().to_bytes().unwrap();
    assert!(error_of(Map::<Named<false>, 8, u8>::from_bytes(&bytes)).contains("around first"));
    assert!(error_of(Function::<Named<true>>::from_bytes(&bytes)).contains("a map with"));
    assert!(error_of(Trees::<f64>::from_bytes(&bytes)).contains("another type"));
    assert!(error_of(Trees::<()>::from_bytes(&bytes)).contains("another type"));
}

#[test]
fn a_save_replaces_the_file_and_never_writes_into_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("function");
    let earlier = folder.path().join("earlier");
    std::fs::write(&earlier, "as it was").unwrap();
    std::fs::hard_link(&earlier, &path).unwrap();
    let function = Function::<Named<true>>::new(&KEYS).unwrap();
    function.save(&path).unwrap();
    assert_eq!(Function::<Named<true>>::load(&path).unwrap().range(), 12);
    assert_eq!(std::fs::read(&earlier).unwrap(), b"as it was");

    std::fs::create_dir(folder.path().join("taken")).unwrap();
    assert!(function.save(&folder.path().join("taken")).is_err());
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 3);
}
