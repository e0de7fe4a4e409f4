//! Making plans from stored rows. A sweep only reads them, and knows nothing of this.

mod distil;
mod gaps;
mod goals;

pub use distil::distil;
pub use gaps::gaps;
