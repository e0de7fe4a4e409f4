//! The machine and the binary that measured.

use crate::system;
use crate::text::{console, units};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::fs;

/// Without a host name: cluster nodes of one kind count as one machine.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Machine {
    pub cpu: String,
    /// Those that the run could use.
    pub cores: usize,
    /// `None` in runs of the first release, whose `cores` is this.
    pub online_cores: Option<usize>,
    /// On a processor with two kinds of core: the quick ones, if the run kept to those.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub quick_cores: Vec<usize>,
    pub caches: Vec<String>,
    pub memory_bytes: u64,
    /// Linux's setting for transparent huge pages: `always`, `madvise` or `never`.
    pub huge_pages: Option<String>,
    pub os: String,
}

impl Machine {
    pub fn this() -> Self {
        let system::Hardware { cpu, caches, memory_bytes, huge_pages, os } = system::hardware();
        let cores = system::usable_cores();
        let online_cores = Some(system::online_cores());
        Self {
            cpu,
            cores,
            online_cores,
            quick_cores: Vec::new(),
            caches,
            memory_bytes,
            huge_pages,
            os,
        }
    }

    /// Whether the two count as one machine, so that their times can be pooled and compared.
    pub fn is_like(&self, other: &Self) -> bool {
        let cores = |machine: &Self| machine.online_cores.unwrap_or(machine.cores);
        self.cpu == other.cpu && cores(self) == cores(other)
    }
}

impl std::fmt::Display for Machine {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.cpu.as_str() {
            "" => write!(out, "an unknown machine"),
            cpu => write!(out, "{cpu}, {}", units::plural(self.cores, "core")),
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Build {
    pub version: String,
    pub commit: String,
    pub compiler: String,
    pub opt_level: String,
    pub target: String,
    pub target_features: String,
    pub cxxflags: String,
    /// A hash of the binary.
    pub id: String,
}

impl Build {
    pub fn this() -> Result<Self> {
        let binary =
            system::own_executable().and_then(fs::read).context("can't read the running binary")?;
        Ok(Self {
            version: env!("CARGO_PKG_VERSION").into(),
            commit: env!("BUILD_COMMIT").into(),
            compiler: env!("BUILD_COMPILER").into(),
            opt_level: env!("BUILD_OPT_LEVEL").into(),
            target: env!("BUILD_TARGET").into(),
            target_features: env!("BUILD_TARGET_FEATURES").into(),
            cxxflags: phfbench_competitors::cxx_flags().into(),
            id: format!("{:016x}", xxhash_rust::xxh3::xxh3_64(&binary)),
        })
    }

    /// Warns if this binary can't show the methods at their best.
    pub fn warn_if_slow() {
        if env!("BUILD_OPT_LEVEL") != "3" {
            console::warn(
                "this build is not fully optimised, so its times mislead; use `--release`",
            );
        }
        #[cfg(target_arch = "x86_64")]
        if std::is_x86_feature_detected!("avx2") && !cfg!(target_feature = "avx2") {
            console::warn(
                "this CPU has AVX2 and more that the build does not use, which slows some methods more \
                 than others; build with RUSTFLAGS='-C target-cpu=native'",
            );
        }
    }
}
