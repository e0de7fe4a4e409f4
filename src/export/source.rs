//! Where an exported project gets phfbench's own crates, if `--source` says not to copy them.

use super::toml_string;
use anyhow::{Context, Result, ensure};
use std::path::Path;

/// The TOML that says where the crate `name` comes from.
pub fn of(name: &str, source: &str) -> Result<String> {
    if is_url(source) {
        return Ok(from_git(source, env!("BUILD_COMMIT")));
    }
    let checkout = Path::new(source);
    let folder = checkout.join("crates").join(name);
    ensure!(
        folder.join("Cargo.toml").is_file(),
        "`{}` has no crates/{name}; give --source the path or the git URL of phfbench",
        checkout.display()
    );
    let folder = folder.canonicalize()?;
    Ok(format!(
        "path = {}",
        toml_string(folder.to_str().context("the path of --source must be UTF-8")?)
    ))
}

fn is_url(source: &str) -> bool {
    source.contains("://") || source.starts_with("git@")
}

fn from_git(url: &str, commit: &str) -> String {
    // Cargo does not take git's short form for SSH.
    let url = if url.contains("://") {
        url.into()
    } else {
        format!("ssh://{}", url.replacen(':', "/", 1))
    };
    let commit = commit.trim_end_matches("-dirty");
    match commit.chars().all(|digit| digit.is_ascii_hexdigit()) {
        true => format!("git = {}, rev = \"{commit}\"", toml_string(&url)),
        false => format!("git = {}", toml_string(&url)),
    }
}

#[cfg(test)]
mod tests {
    use super::from_git;

    #[test]
    fn a_repository_is_pinned_to_the_commit_if_that_is_known() {
        assert_eq!(
            from_git("git@example.org:a/b.git", "12ab-dirty"),
            r#"git = "ssh://git@example.org/a/b.git", rev = "12ab""#
        );
        assert_eq!(from_git("file:///a\"b", "unknown"), r#"git = "file:///a\"b""#);
    }
}
