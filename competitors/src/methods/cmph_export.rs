//! The exported form of `cmph_library`.

use super::cmph_library::{INFO, Settings};
use crate::SpecError;
use crate::export::{Dependency, Export, Parts, Saving, Wanted};

pub fn export(settings: Settings, wanted: &Wanted) -> Result<Export, SpecError> {
    let Settings { algorithm, c, b } = settings;
    let (bytes, view) = match wanted.library_gets_integers() {
        true => (
            "let key = key.to_ne_bytes();",
            "std::slice::from_raw_parts(std::ptr::from_ref(key).cast::<u8>(), 8)",
        ),
        false => ("", "*key"),
    };
    let values = vec![
        ("algorithm", format!("{} /* {algorithm:?} */", algorithm as u32)),
        ("graph_size", format!("{c:?}")),
        ("set_b", b.map_or(String::new(), |b| format!("cmph_config_set_b(settings, {b});"))),
        ("bytes", bytes.into()),
        ("view", view.into()),
        ("held", if wanted.library_gets_integers() { "u64" } else { "&'a [u8]" }.into()),
    ];
    let parts = Parts {
        dependencies: vec![Dependency::Pinned(INFO.library, INFO.version, "")],
        licence: "LGPL-2.0 OR MPL-1.1",
        packages: &["libcmph-dev", "libclang-dev"],
        foreign_key: "gets some value, which may lie beyond the range",
        values,
        imports: "use cmph_sys::*;\nuse std::ffi::{c_char, c_int, c_void};",
        items: ITEMS,
        build: BUILD,
        get: GET,
        range: Some("self.inner.range"),
        size: Some("size_of_val(&*self.inner.packed) + size_of_val(&self.inner.packed)"),
        saving: Some(Saving::unchecked(SAVE, LOAD)),
        ..Parts::usual()
    };
    parts.assemble(wanted)
}

const BUILD: &str = r#"
let mut source = Source { keys, next: 0 };
let mut adapter = cmph_io_adapter_t {
    nkeys: keys.len().try_into()?,
    data: (&raw mut source).cast(),
    read: Some(read_key),
    dispose: Some(dispose_of_key),
    rewind: Some(rewind_keys),
};
// SAFETY: the adapter and its source outlive the settings. The function is checked for null,
// packed into as many bytes as it asks for, and destroyed once.
let inner = unsafe {
    let settings = cmph_config_new(&raw mut adapter);
    cmph_config_set_algo(settings, $algorithm);
    cmph_config_set_graphsize(settings, $graph_size);
    $set_b
    let function = cmph_new(settings);
    cmph_config_destroy(settings);
    if function.is_null() {
        return Err("cmph found no function".into());
    }
    let mut packed = vec![0; (cmph_packed_size(function) as usize).div_ceil(8)];
    cmph_pack(function, packed.as_mut_ptr().cast());
    let range = cmph_size(function) as usize;
    cmph_destroy(function);
    Inner { packed, range }
};"#;

const GET: &str = "
$bytes
let function = self.inner.packed.as_ptr().cast_mut().cast();
// SAFETY: the search only reads the packed function and the key's bytes.
unsafe { cmph_search_packed(function, key.as_ptr().cast(), key.len() as u32) as usize }";

const SAVE: &str = "
let words = [self.inner.range as u64].into_iter().chain(self.inner.packed.iter().copied());
Ok(std::fs::write(path, Vec::from_iter(words.flat_map(u64::to_ne_bytes)))?)";

const LOAD: &str = r#"
let bytes = std::fs::read(path)?;
let mut words = bytes.as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word));
let range = words.next().ok_or("the file is empty")? as usize;
Ok(Self { inner: Inner { packed: words.collect(), range } })"#;

const ITEMS: &str = r#"
struct Inner {
    packed: Vec<u64>,
    range: usize,
}

/// cmph's own adapters copy each key, and the plain one stops at a zero byte.
struct Source<'a> {
    keys: &'a [$held],
    next: usize,
}

unsafe extern "C" fn read_key(data: *mut c_void, out: *mut *mut c_char, length: *mut u32) -> c_int {
    // SAFETY: cmph passes back the source and two places to write to. It only reads the key.
    unsafe {
        let source = &mut *data.cast::<Source>();
        let key = &source.keys[source.next];
        let bytes = $view;
        source.next += 1;
        (*out, *length) = (bytes.as_ptr().cast_mut().cast(), bytes.len() as u32);
        bytes.len() as c_int
    }
}

extern "C" fn dispose_of_key(_: *mut c_void, _: *mut c_char, _: u32) {}

unsafe extern "C" fn rewind_keys(data: *mut c_void) {
    // SAFETY: cmph passes back the source.
    unsafe { (*data.cast::<Source>()).next = 0 }
}"#;
