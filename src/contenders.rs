//! Who takes part: the built-in methods, and outside programs.

use crate::results::{MethodRecord, Spec, TableKind};
use crate::text::console;
use crate::text::quoting::one_line;
use anyhow::{Context, Result, anyhow, bail, ensure};
use phf_keys::Format;
use phfbench_competitors::{self as competitors};
use phfbench_method::export::Export;
use phfbench_method::{Config, Ladder, Method, Request};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A larger file is data rather than a program.
const MAX_CHECKED_BYTES: u64 = 512 << 20;

pub const HOW_TO_GET_ALL: &str = "`scripts/bench` builds phfbench with every method \
    (cargo's `--features native`; needs libcmph-dev, libclang-dev and g++)";

/// An outside program, as given by `--external NAME=COMMAND`.
#[derive(Debug, Clone)]
pub struct Program {
    pub name: String,
    pub command: Vec<String>,
}

impl std::str::FromStr for Program {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, command) = text.split_once('=').context("it must be NAME=COMMAND")?;
        let printable = !name.is_empty() && one_line(name, 60) == name;
        ensure!(
            printable && !name.contains([':', ',']),
            "NAME must be 1 to 60 characters without : or ,"
        );
        ensure!(
            competitors::find(name).is_none(),
            "{name} is a built-in method; choose another NAME"
        );
        let command = shlex::split(command).context("COMMAND has an unclosed quote")?;
        ensure!(!command.is_empty(), "COMMAND is empty");
        Ok(Self { name: name.into(), command })
    }
}

impl Program {
    /// Of the program and of the arguments that are files, such as its script.
    fn checksums(&self) -> BTreeMap<String, String> {
        let mut checksums = BTreeMap::new();
        for (index, word) in self.command.iter().enumerate() {
            let found =
                if index == 0 { which::which(word).ok() } else { Some(PathBuf::from(word)) };
            if let Some(content) =
                found.filter(|path| is_small_file(path)).and_then(|path| std::fs::read(path).ok())
            {
                let checksum = xxhash_rust::xxh3::xxh3_128(&content);
                checksums.insert(word.clone(), format!("{checksum:032x}"));
            }
        }
        checksums
    }
}

fn is_small_file(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.len() < MAX_CHECKED_BYTES)
}

/// What an outside program says of itself.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Listing {
    pub configs: Vec<String>,
    pub library: String,
    pub version: String,
    pub hash: String,
    pub citation: String,
    pub takes_integers: bool,
    pub takes_turns: bool,
}

#[derive(Clone)]
pub enum Contender {
    BuiltIn(&'static dyn Method),
    External(Program, Listing),
}

impl Contender {
    pub fn name(&self) -> &str {
        match self {
            Self::BuiltIn(method) => method.info().name,
            Self::External(program, _) => &program.name,
        }
    }

    /// Checks and completes a configuration for keys of this format. An outside program checks
    /// its own.
    pub fn spec(&self, config: &str, format: Format) -> Result<Spec> {
        let (spec, compiled) = self.spec_and_compiled(config, format)?;
        ensure!(
            spec == compiled,
            "this form is on no front, and is not compiled; use `{}`",
            compiled.short()
        );
        Ok(spec)
    }

    /// The SPEC of a plan's line. A form that is not compiled gives way to the nearest that is.
    pub fn planned_spec(&self, config: &str, format: Format) -> Result<Spec> {
        let (spec, compiled) = self.spec_and_compiled(config, format)?;
        if spec != compiled {
            let [old, new] = [&spec, &compiled].map(Spec::short);
            console::warn(format!("`{old}` is not compiled, so the plan takes `{new}`"));
        }
        Ok(compiled)
    }

    fn spec_and_compiled(&self, text: &str, format: Format) -> Result<(Spec, Spec)> {
        let named = |config: String| Spec { method: self.name().into(), config };
        let spec = match self {
            Self::BuiltIn(method) => {
                let config = method.config(text, format.is_integer())?;
                let compiled = compiled_form(*method, &config)?;
                return Ok((named(config.to_string()), named(compiled.to_string())));
            }
            Self::External(_, listing) if text.trim().is_empty() => {
                named(listing.configs[0].clone())
            }
            Self::External(..) => named(one_line(text, usize::MAX)),
        };
        Ok((spec.clone(), spec))
    }

    pub fn is_outside(&self) -> bool {
        matches!(self, Self::External(..))
    }

    pub fn takes_turns(&self) -> bool {
        match self {
            Self::BuiltIn(_) => true,
            Self::External(_, listing) => listing.takes_turns,
        }
    }

    fn takes_integers(&self) -> bool {
        match self {
            Self::BuiltIn(method) => method.takes_integers(),
            Self::External(_, listing) => listing.takes_integers,
        }
    }

    pub fn ladders(&self, load_factors: &[f64], format: Format) -> Vec<Ladder> {
        let request = &Request { load_factors: load_factors.into() };
        match self {
            Self::BuiltIn(method) if format.is_integer() && method.takes_integers() => {
                method.ladders_for_integers(request)
            }
            Self::BuiltIn(method) => method.ladders(request),
            Self::External(_, listing) => {
                listing.configs.iter().map(|config| Ladder::of(1.0, "", [config])).collect()
            }
        }
    }

    /// What stands for a built-in plan's `spec` on keys of this format.
    pub fn forms_for(&self, spec: Spec, format: Format) -> Result<Vec<Spec>> {
        match self {
            Self::BuiltIn(method) if format.is_integer() && method.takes_integers() => {
                let forms = method.forms_for_integers(&method.config(&spec.config, false)?);
                forms.iter().map(|config| self.spec(config, format)).collect()
            }
            _ => Ok(vec![spec]),
        }
    }

    /// What its authors recommend, the most usual first.
    pub fn presets(&self, format: Format) -> Result<Vec<Spec>> {
        let Self::BuiltIn(method) = self else { return Ok(Vec::new()) };
        let mut specs = Vec::new();
        for preset in method.info().presets {
            specs.extend(self.forms_for(self.spec(preset, Format::Lines)?, format)?);
        }
        Ok(specs)
    }

    /// Why a sweep of `n` keys should not even try it.
    pub fn hopeless(&self, spec: &Spec, n: u64, format: Format) -> Option<String> {
        let Self::BuiltIn(method) = self else { return None };
        let config = method.config(&spec.config, format.is_integer()).ok()?;
        method.too_many_keys(n).or_else(|| method.hopeless(&config))
    }

    pub fn record(&self, format: Format) -> MethodRecord {
        let record = match self {
            Self::BuiltIn(method) => MethodRecord::from(method.info()),
            Self::External(program, listing) => MethodRecord {
                name: program.name.clone(),
                files: program.checksums(),
                library: listing.library.clone(),
                version: listing.version.clone(),
                hash: listing.hash.clone(),
                citation: listing.citation.clone(),
                command: program.command.clone(),
                ..MethodRecord::default()
            },
        };
        let keys_as = if self.takes_integers() { "integers" } else { "bytes" };
        MethodRecord { keys_as: format.is_integer().then(|| keys_as.into()), ..record }
    }
}

/// The contenders of one run.
#[derive(Clone)]
pub struct Contenders(pub Vec<Contender>);

impl Contenders {
    /// Every method that this build has.
    pub fn built_in() -> Self {
        let present =
            competitors::all().iter().filter(|method| method.info().missing_feature.is_none());
        Self(present.map(|&method| Contender::BuiltIn(method)).collect())
    }

    pub fn get(&self, name: &str) -> Result<&Contender> {
        let named =
            |matches: fn(&str, &str) -> bool| self.0.iter().find(|c| matches(c.name(), name));
        let built_in = competitors::find_as_typed(name).map(|method| method.info().name);
        let labelled = || self.0.iter().find(|contender| Some(contender.name()) == built_in);
        if let Some(contender) =
            named(str::eq).or_else(|| named(str::eq_ignore_ascii_case)).or_else(labelled)
        {
            return Ok(contender);
        }
        let info = competitors::find_as_typed(name).map(|method| method.info());
        if let Some((name, feature)) = info.and_then(|it| Some((it.name, it.missing_feature?))) {
            bail!("this build lacks {name}, which `--features {feature}` adds; {HOW_TO_GET_ALL}");
        }
        Err(unknown(name, self.0.iter().map(Contender::name).collect()))
    }

    /// Reads `method` or `method:key=value,...`.
    pub fn spec(&self, text: &str, format: Format) -> Result<Spec> {
        let (name, config) = text.split_once(':').unwrap_or((text, ""));
        ensure!(
            self.get(name.trim()).is_ok() || !Path::new(text).is_file(),
            "`{text}` is a file, and no method; give --keys before each file"
        );
        self.get(name.trim())?.spec(config, format).with_context(|| format!("in `{text}`"))
    }

    pub fn only(mut self, wanted: impl Fn(&str) -> bool) -> Self {
        self.0.retain(|contender| wanted(contender.name()));
        self
    }
}

/// The nearest configuration whose form this binary has: `config` itself if it has that.
pub fn compiled_form(method: &dyn Method, config: &Config) -> Result<Config> {
    let mut moved = config.clone();
    method.move_to_compiled_form(&mut moved)?;
    Ok(method.config(&moved.to_string(), config.is_for_integers())?)
}

/// A method's name in figures and prose.
pub fn label(method: &str) -> String {
    competitors::find(method).map_or(method, |method| method.info().label).into()
}

/// What follows the [`label`] of a method that we implemented. It stays true in a reader's own paper.
pub const OURS: &str = "(phfbench)";

/// What is said of a setting that [`is_own_variant`].
pub const OWN_VARIANT: &str = "phfbench's own variant, in no paper";

/// The standard library's hash map, which most programs have.
pub const USUAL_MAP: &str = "stdhashmap";

/// The method and the configuration of a built-in method's stored row, on either kind of keys.
pub fn stored(spec: &Spec) -> Option<(&'static dyn Method, Config)> {
    let method = competitors::find(&spec.method)?;
    let config = |integers| method.stored_config(&spec.config, integers).ok();
    Some((method, config(false).or_else(|| config(true))?))
}

pub fn export(spec: &Spec) -> Option<Export> {
    stored(spec).and_then(|(method, config)| method.export(&config))
}

pub fn is_own_variant(spec: &Spec) -> bool {
    stored(spec).is_some_and(|(method, config)| method.is_own_variant(&config))
}

/// Why a setting may stall or fail on other ordinary sets of about `n` keys.
pub fn fragility(spec: &Spec, n: u64) -> Option<&'static str> {
    stored(spec).and_then(|(method, config)| method.fragility(&config, n))
}

/// The nearest setting that is not fragile, for one that is so at any size.
pub fn safe_twin(spec: &Spec) -> Option<Spec> {
    let (method, config) = stored(spec)?;
    Some(Spec { config: method.safe_twin(&config)?, ..spec.clone() })
}

/// Whose work a setting is, if its method's name does not say all.
pub fn credit(spec: &Spec) -> Option<&'static str> {
    let is_ours = competitors::find(&spec.method)?.info().ours;
    is_ours.then(|| if is_own_variant(spec) { OWN_VARIANT } else { "phfbench's code" })
}

/// The [`label`], for where a reader could take our implementation for its authors'.
pub fn credited_label(method: &str) -> String {
    match competitors::find(method).is_some_and(|method| method.info().ours) {
        true => format!("{} {OURS}", label(method)),
        false => label(method),
    }
}

/// Whether it is no perfect hash function, and so competes only as a whole table.
pub fn is_baseline(name: &str) -> bool {
    competitors::find(name).is_some_and(|method| method.info().own_table.is_some())
}

/// The built-in methods that are perfect hash functions, also those that this build lacks.
pub fn functions() -> impl Iterator<Item = &'static str> {
    competitors::all().iter().map(|method| method.info().name).filter(|name| !is_baseline(name))
}

/// Whether the method's slots hold its keys, in a table of this kind.
pub fn stores_keys(name: &str, kind: TableKind) -> bool {
    name != USUAL_MAP && (kind == TableKind::Keys || is_baseline(name))
}

/// A built-in method as a user named it, whether or not this build can run it.
pub fn built_in(name: &str) -> Result<&'static dyn Method> {
    let names = || competitors::all().iter().map(|method| method.info().name).collect();
    competitors::find_as_typed(name).ok_or_else(|| unknown(name, names()))
}

fn unknown(name: &str, known: Vec<&str>) -> anyhow::Error {
    anyhow!("unknown method `{name}`; the methods are {}", known.join(", "))
}
