use super::*;
use crate::keys::{Bytes, Error};
use crate::table::Check;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::os::unix::fs::PermissionsExt;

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

struct Named<const IS_FIRST: bool, const IS_UPGRADED: bool = false>;

impl<const IS_FIRST: bool, const IS_UPGRADED: bool> Exported for Named<IS_FIRST, IS_UPGRADED> {
    type Form = ByLength;
    const NAME: &str = if IS_FIRST { "first" } else { "second" };
    const LIBRARY: &str = if IS_UPGRADED { "lengths 2" } else { "lengths 1" };
    const SETTINGS: Settings<'static> = Settings { values: &[("range", "12")], threads: 1 };
    const CHECK: Check = Check::Keys { inline: 7 };
}

type Trees<V> = Map<Named<true>, 8, V>;

const KEYS: [&[u8]; 4] = [b"sycamores", b"oak", b"hawthorn", b"juniper"];

fn error_of<T>(result: Result<T, impl ToString>) -> String {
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
            assert_eq!(map.get(absent), None, "{absent}");
        }
        assert!(map.contains_key("oak") && !map.contains_key(b"elm"));
        assert_eq!((map.len(), map.is_empty(), map.iter().count()), (4, false, 4));
        assert!(map.iter().all(|(key, value)| key == value.as_bytes()));
    }
}

#[test]
fn what_would_lose_a_key_or_a_value_is_refused() {
    assert!(error_of(Trees::new(&KEYS, [1])).contains("no value"));
    assert!(error_of(Trees::new(&KEYS, 0..)).contains("no key"));
    let repeated = Trees::new(&[b"oak", b"pine", b"oak"], 0..3);
    assert!(matches!(repeated, Err(BuildError::EqualKeys { index: 2 })));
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
    assert!(error_of(Trees::<u8>::from_bytes(&[&first[..], b"\n"].concat())).contains("too long"));
}

#[test]
fn a_save_loads_only_as_what_it_is() {
    let bytes = Trees::new(&KEYS, 0..4u8).unwrap().to_bytes().unwrap();
    assert!(error_of(Map::<Named<false>, 8, u8>::from_bytes(&bytes)).contains("around first"));
    assert!(error_of(Function::<Named<true>>::from_bytes(&bytes)).contains("a map with"));
    assert!(error_of(Trees::<f64>::from_bytes(&bytes)).contains("another type"));
    assert!(error_of(Trees::<()>::from_bytes(&bytes)).contains("another type"));
    assert!(error_of(Map::<Named<true, true>, 8, u8>::from_bytes(&bytes)).contains("lengths 1"));
}

fn reloaded<In: Serialize + Default + Clone, Out: DeserializeOwned + Clone>(
    value: In,
) -> Result<Out, LoadError> {
    let bytes = Trees::new(&KEYS, vec![value; 4]).unwrap().to_bytes().unwrap();
    Ok(Trees::<Out>::from_bytes(&bytes)?.get("oak").unwrap().clone())
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
enum Shape {
    #[default]
    Dot,
    Circle(Option<()>),
    Line(i128, char),
    Box {
        sides: [f32; 2],
    },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Either {
    Number(u8),
    Shape(Shape),
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
struct Entry {
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    shapes: Vec<Shape>,
    #[serde(flatten)]
    rest: BTreeMap<String, Either>,
}

#[test]
fn any_value_comes_back_as_it_went_in() {
    fn assert_kept<V: Serialize + DeserializeOwned + Default + Clone + Debug + PartialEq>(
        value: V,
    ) {
        assert_eq!(reloaded::<V, V>(value.clone()).unwrap(), value);
    }
    assert_kept([None, Some(None), Some(Some(u128::MAX))]);
    assert_kept((true, -0.5f64, usize::MAX, i16::MIN, std::ffi::CString::from(c"oak")));
    assert_kept(serde_json::json!({ "a": [1, -2, 0.1, null, "b"], "c": {} }));
    let shapes = vec![
        Shape::Dot,
        Shape::Circle(Some(())),
        Shape::Line(i128::MIN, 'ß'),
        Shape::Box { sides: [0.1, 2.0] },
    ];
    let rest = [("a", Either::Number(3)), ("b", Either::Shape(Shape::Dot))];
    let rest = rest.map(|(name, value)| (name.into(), value)).into();
    assert_kept(vec![Entry { note: None, shapes, rest }, Entry::default()]);
}

#[test]
fn another_type_gets_equal_values_or_an_error() {
    #[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
    struct Both {
        low: u8,
        high: u8,
    }
    #[derive(Debug, Clone, PartialEq, Deserialize)]
    struct Swapped {
        high: u8,
        low: u8,
    }
    #[derive(Debug, Clone, PartialEq, Deserialize)]
    struct Half {
        low: u8,
    }
    fn is_refused<V>(loaded: Result<V, LoadError>) -> bool {
        matches!(loaded, Err(LoadError::OtherValues(_)))
    }
    assert_eq!(reloaded::<i32, u32>(21).unwrap(), 21);
    assert_eq!(reloaded::<&str, String>("oak").unwrap(), "oak");
    let both = Both { low: 1, high: 2 };
    assert_eq!(reloaded::<_, Swapped>(both.clone()).unwrap(), Swapped { high: 2, low: 1 });
    assert!(is_refused(reloaded::<_, Half>(both)));
    assert!(is_refused(reloaded::<i32, u32>(-21)));
    assert!(is_refused(reloaded::<u32, u8>(300)));
    assert!(is_refused(reloaded::<f64, f32>(0.1)));
    assert!(is_refused(reloaded::<u64, f64>(u64::MAX)));
    assert!(is_refused(reloaded::<_, (u8,)>((1u8, 2u8))));
    assert!(is_refused(reloaded::<Option<u8>, u8>(Some(1))));
}

#[test]
fn a_build_script_saves_only_what_its_target_can_load() {
    let is_allowed = |is_portable, bits: u32| {
        let order = if cfg!(target_endian = "little") { "little" } else { "big" };
        let label = container::Label { name: String::new(), library: "", is_portable };
        let value =
            |name: &str| if name.ends_with("WIDTH") { bits.to_string() } else { order.into() };
        label.check_target(|name| Some(value(name))).is_ok()
    };
    assert!(is_allowed(true, 16) && is_allowed(false, usize::BITS));
    assert!(!is_allowed(false, 16));
}

#[test]
fn a_save_replaces_the_file_and_never_writes_into_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("function");
    let earlier = folder.path().join("earlier");
    std::fs::write(&earlier, "as it was").unwrap();
    std::fs::hard_link(&earlier, &path).unwrap();
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o600)).unwrap();
    let function = Function::<Named<true>>::new(&KEYS).unwrap();
    function.save(&path).unwrap();
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(Function::<Named<true>>::load(&path).unwrap().range(), 12);
    assert_eq!(std::fs::read(&earlier).unwrap(), b"as it was");

    std::fs::create_dir(folder.path().join("taken")).unwrap();
    assert!(function.save(&folder.path().join("taken")).is_err());
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 3);
}
