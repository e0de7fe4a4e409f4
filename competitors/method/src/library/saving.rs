//! Saving and loading a function.

use super::container::{Label, Reader, Writer, replace_file, unreadable};
use super::{Exported, Function, LoadError, SaveError, Saved};
use std::io::Read;
use std::path::Path;

impl<X: Exported<Form: Saved>> Function<X> {
    /// The function with its configuration and a checksum.
    pub fn to_bytes(&self) -> Result<Vec<u8>, SaveError> {
        let mut out = Writer::new(&label::<X>())?;
        out.part(&self.library_bytes()?);
        Ok(out.finish())
    }

    /// Reads [`to_bytes`](Self::to_bytes). Bytes that are damaged, or those of another
    /// configuration, give an error.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        Self::read(Reader::new(bytes, bytes.len() as u64, &label::<X>())?)
    }

    /// Writes [`to_bytes`](Self::to_bytes) to a file, which is replaced in one step.
    pub fn save(&self, path: &Path) -> Result<(), SaveError> {
        replace_file(path, &self.to_bytes()?)
    }

    /// As [`from_bytes`](Self::from_bytes), of a file.
    pub fn load(path: &Path) -> Result<Self, LoadError> {
        Self::read(Reader::of_file(path, &label::<X>())?)
    }

    /// Opens a file of format 1, to [`save`](Self::save) it anew.
    ///
    /// # Safety
    ///
    /// That format has no checksum. The file must be just as an export of this configuration saved
    /// it. A PHast or PHast+ function from such a file must never be given a key outside its set.
    pub unsafe fn load_format_1(path: &Path) -> Result<Self, LoadError> {
        let bytes = std::fs::read(path).map_err(|cause| unreadable(path, cause))?;
        // SAFETY: the caller vouches for the file.
        let form = unsafe { X::Form::read(&bytes, &X::SETTINGS) };
        Ok(Self { form: Some(form.map_err(LoadError::Method)?) })
    }

    fn read(mut input: Reader<impl Read>) -> Result<Self, LoadError> {
        let bytes = input.part()?;
        input.finish()?;
        // SAFETY: the label and the checksum show that this form wrote them.
        unsafe { Self::of_library_bytes(&bytes) }
    }

    /// A function of no keys has none.
    pub(super) fn library_bytes(&self) -> Result<Vec<u8>, SaveError> {
        self.form.as_ref().map_or(Ok(Vec::new()), Saved::write).map_err(SaveError::Method)
    }

    /// # Safety
    ///
    /// They must be what `library_bytes` gave.
    pub(super) unsafe fn of_library_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        if bytes.is_empty() {
            return Ok(Self { form: None });
        }
        // SAFETY: the caller vouches for them.
        let form = unsafe { X::Form::read(bytes, &X::SETTINGS) };
        Ok(Self { form: Some(form.map_err(LoadError::Method)?) })
    }
}

pub(super) fn label<X: Exported<Form: Saved>>() -> Label {
    Label { name: X::NAME.into(), library: X::LIBRARY, is_portable: X::Form::IS_PORTABLE }
}
