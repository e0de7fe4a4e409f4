use crate::export::Export;
use crate::table::Layout;
use crate::{Built, Config, Keys, Ladder, Parameter, Request, SpecError};

/// A way to build perfect hash functions.
pub trait Method: Sync {
    fn info(&self) -> Info;

    /// The configurations worth sweeping.
    fn ladders(&self, request: &Request) -> Vec<Ladder>;

    /// Builds a function for distinct `keys` with at most `threads` threads. All of it is timed.
    /// The harness sizes rayon's global pool to match.
    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>>;

    /// Whether it has [`build_from_integers`](Self::build_from_integers). If not, it gets the
    /// little-endian bytes of integer keys.
    fn takes_integers(&self) -> bool {
        false
    }

    /// [`build`](Self::build) through the library's own path for integers.
    fn build_from_integers<'keys>(
        &self,
        _config: &Config,
        _keys: &'keys [u64],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        anyhow::bail!("{} takes no integers", self.info().name)
    }

    /// [`ladders`](Self::ladders) for keys that it gets as integers.
    fn ladders_for_integers(&self, request: &Request) -> Vec<Ladder> {
        self.ladders(request)
    }

    /// The rungs of [`ladders_for_integers`](Self::ladders_for_integers) that stand for one of
    /// [`ladders`](Self::ladders), so that one plan serves both kinds of keys.
    fn forms_for_integers(&self, config: &Config) -> Vec<String> {
        vec![config.to_string()]
    }

    /// The source of the function that [`build`](Self::build) gives. `None` if it has none to export.
    fn export(&self, _config: &Config) -> Option<Export> {
        None
    }

    /// Derives the parameters that depend on others, and refuses bad combinations.
    fn settle(&self, _config: &mut Config) -> Result<(), SpecError> {
        Ok(())
    }

    /// Why a sweep should not even try this configuration.
    fn hopeless(&self, _config: &Config) -> Option<String> {
        None
    }

    /// Why a sweep of `n` keys should not try the method at all.
    fn too_many_keys(&self, _n: u64) -> Option<String> {
        None
    }

    /// Why it may stall or fail on other ordinary sets of about `n` keys, as `scripts/dev/run awkward`
    /// finds. It is then measured and drawn, but wins nothing.
    fn fragility(&self, _config: &Config, _n: u64) -> Option<&'static str> {
        None
    }

    /// The nearest configuration that is not fragile, for one that is so at any size.
    fn safe_twin(&self, _config: &Config) -> Option<String> {
        None
    }

    /// Whether this configuration is a variant of phfbench's own, which is in no paper.
    fn is_own_variant(&self, _config: &Config) -> bool {
        false
    }

    /// Changes a configuration whose form of the library is not compiled to the nearest that is.
    /// Each form adds to the time of the first build, so only those worth measuring are.
    fn move_to_compiled_form(&self, _config: &mut Config) -> Result<(), SpecError> {
        Ok(())
    }

    /// Checks `key=value,...` and completes it, for a run on integers or on other keys.
    fn config(&self, text: &str, integers: bool) -> Result<Config, SpecError> {
        let integers = integers && self.takes_integers();
        let mut config = Config::parse(self.info().parameters, text, integers)?;
        config.settle_prehash();
        self.settle(&mut config)?;
        Ok(config)
    }

    /// The configuration that a stored row with this `text` had.
    fn stored_config(&self, text: &str, integers: bool) -> Result<Config, SpecError> {
        let parameters = self.info().parameters;
        let mut config = Config::parse(parameters, text, integers)?;
        for parameter in parameters {
            if let Some(value) = parameter.if_not_stored {
                config.default_to(parameter.name, value)?;
            }
        }
        let given = parameters.iter().filter(|parameter| config.is_set(parameter.name));
        let mut pairs: Vec<String> =
            given.map(|Parameter { name, .. }| format!("{name}={}", config.text(name))).collect();
        pairs.extend(config.inline().map(|bytes| format!("{}={bytes}", crate::INLINE.name)));
        self.config(&pairs.join(","), integers)
    }
}

/// What is known of a method without running it.
#[derive(Debug, Clone, Copy)]
pub struct Info {
    /// As typed in a SPEC.
    pub name: &'static str,
    /// As shown in figures.
    pub label: &'static str,
    pub citation: &'static str,
    /// The crate to depend on.
    pub library: &'static str,
    pub version: &'static str,
    /// If that crate is a wrapper: the library that does the work, with its version.
    pub wraps: &'static str,
    /// The function that hashes the keys.
    pub hash: &'static str,
    pub parameters: &'static [Parameter],
    /// The configurations that its authors recommend, the most usual first. A default sweep has
    /// them all.
    pub presets: &'static [&'static str],
    pub style: Style,
    /// Written for phfbench from the paper, rather than taken from another project.
    pub ours: bool,
    /// Whether construction can use several threads.
    pub parallel: bool,
    /// Whether the function's memory comes from Rust's allocator, where the harness can count it.
    pub rust_heap: bool,
    /// The cargo feature that this build lacks for the method.
    pub missing_feature: Option<&'static str>,
    /// Only for a hash map, which keeps its keys and values itself. It is no perfect hash
    /// function, and so competes only as a whole table.
    pub own_table: Option<BuildTable>,
}

/// Builds a [`Built::table`] for these keys.
pub type BuildTable = fn(&Config, Keys, Layout) -> anyhow::Result<Built<'static>>;

impl Info {
    /// What most methods have in common, to be completed with `..Info::USUAL`.
    pub const USUAL: Self = Self {
        name: "",
        label: "",
        citation: "",
        library: "",
        version: "",
        wraps: "",
        hash: "XXH3",
        parameters: &[],
        presets: &[""],
        style: Style::solid(0, Marker::Circle),
        ours: false,
        parallel: true,
        rust_heap: true,
        missing_feature: None,
        own_table: None,
    };
}

/// How a method is drawn. The marker and its filling identify it without the colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Style {
    /// As 0xRRGGBB.
    pub colour: u32,
    pub marker: Marker,
    pub filled: bool,
}

impl Style {
    pub const fn solid(colour: u32, marker: Marker) -> Self {
        Self { colour, marker, filled: true }
    }

    pub const fn hollow(colour: u32, marker: Marker) -> Self {
        Self { colour, marker, filled: false }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Marker {
    Circle,
    Square,
    Diamond,
    TriangleUp,
    TriangleDown,
    TriangleLeft,
    TriangleRight,
    Star,
    Plus,
    Cross,
    Hourglass,
    Bowtie,
    Bar,
    Pentagon,
}
