//! The HTML report.

mod page;
mod run;

pub use page::Page;
pub use run::report;
