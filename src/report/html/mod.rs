//! The HTML report.

mod page;
mod run;
mod table;

pub use page::Page;
pub use run::report;
pub use table::Extra;
