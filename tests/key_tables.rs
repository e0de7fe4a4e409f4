//! No guess about a table loses a row.

use fastrand::Rng;
use phf_keys::{Options, Sink};

struct Keys(Vec<String>);

impl Sink for Keys {
    fn key(&mut self, _: u64, key: &[u8]) -> anyhow::Result<()> {
        self.0.push(String::from_utf8_lossy(key).into());
        Ok(())
    }

    fn warn(&mut self, _: String) {}
}

/// `flags` are words: `header`, `no-header`, `comment`, or a delimiter.
fn read(text: &str, column: &str, flags: &str) -> Result<Vec<String>, String> {
    let has = |flag| flags.split(' ').any(|given| given == flag);
    let options = Options {
        column: (!column.is_empty()).then(|| column.into()),
        delimiter: flags.split(' ').find_map(|flag| flag.parse().ok()),
        header: (has("header") || has("no-header")).then(|| has("header")),
        comment: has("comment").then(|| "#".into()),
        ..Options::default()
    };
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let mut keys = Keys(Vec::new());
    phf_keys::read(&[file.path().into()], &options, &mut keys)
        .map_err(|error| format!("{error:#}"))?;
    Ok(keys.0)
}

const OPTIONAL_NOTE: &str = "code\tname\tnote\nAA\tone\nAB\ttwo\nAC\tsix\nAD\tten\tx\nAE\tnil\tx\n";
const ZONES: &str =
    "# Zones\nAD\t+42\tA/b\nAQ\t-77\tA/c\tsouth, far\nAR\t-34\tA/d\teast\nAS\t+1\tA/e\tx\n";
const SERVICES: &str =
    "# Ports\nmux\t\t1/tcp\t\t# a note\necho\t\t7/tcp\nlong-name 9/udp\nftp\t\t21/tcp\n";
const TITLED: &str = "Report,,\n,,\nname,kind,size\noak,tree,3\nelm,tree,4\nash,tree,5\n";
const URLS: &str = "url,kind\nhttps://a.example/,news\nhttps://b.example/,shop\n";

#[test]
fn a_position_counts_from_the_first_row_and_a_name_finds_its_header() {
    for (text, column, flags, expected) in [
        (OPTIONAL_NOTE, "1", "header", "AA AB AC AD AE"),
        ("a,1\nb,1\nc,1,x\nd,1,x\ne,1,x\n", "1", "no-header ,", "a b c d e"),
        ("a\nb,1\nc,1\n", "1", "no-header ,", "a b c"),
        (ZONES, "3", "comment", "A/b A/c A/d A/e"),
        (SERVICES, "1", "comment space", "mux echo long-name ftp"),
        (TITLED, "name", "", "oak elm ash"),
        ("id;price\na;1,5\nb;2,5\n", "1", "header", "a b"),
        ("1,Oak\n2,ash\n3,elm\n", "1", "no-header", "1 2 3"),
    ] {
        assert_eq!(read(text, column, flags).map(|keys| keys.join(" ")), Ok(expected.into()));
    }
}

#[test]
fn what_is_in_doubt_is_refused_with_the_way_out() {
    for (text, column, flags, cause) in [
        (SERVICES, "1", "comment", "--delimiter space"),
        (URLS, "1", "", "Give --header, or --no-header"),
        (OPTIONAL_NOTE, "1", "", "Give --header"),
        ("0,1,2\n5,3,7\n9,8,4\n", "1", "", "`name:`"),
        (TITLED, "1", "header", "looks like a title"),
        (TITLED, "1", "no-header", "looks like a title"),
        ("a\nb\nc,note\nd\n", "1", "", "give --delimiter"),
        ("#\n# My list\n#\noak\nelm\n", "", "", "--comment '#'"),
        ("./src/main.rs\0./src/lib.rs\0", "", "", "tr '\\0' '\\n'"),
    ] {
        let error = read(text, column, flags).expect_err(text);
        assert!(error.contains(cause), "{text}: {error}");
    }
}

/// Rows whose last cells are optional, often in long stretches of one width.
fn ragged_rows(random: &mut Rng) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    let mut width = random.usize(1..5);
    for _ in 0..random.usize(1..70) {
        if random.u8(0..8) == 0 {
            width = random.usize(1..5);
        }
        let cell = |column| match column % 2 {
            0 => format!("k{}", random.u32(..)),
            _ => random.u32(1000..).to_string(),
        };
        rows.push((0..width).map(cell).collect());
    }
    rows
}

#[test]
fn the_keys_of_any_ragged_table_are_those_of_its_column_or_it_is_refused() {
    let mut random = Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..1000 {
        let rows = ragged_rows(&mut random);
        let delimiter = [",", ";", "\t", "|"][random.usize(0..4)];
        let column = random.usize(0..4);
        let names = ["id", "size", "note", "count"];
        let has_header = random.bool();
        let header = if has_header { names.join(delimiter) + "\n" } else { String::new() };
        let text = header + &rows.iter().map(|row| row.join(delimiter) + "\n").collect::<String>();
        let is_named = has_header && random.bool();
        let wanted = if is_named { names[column].into() } else { (column + 1).to_string() };
        let header_flag = if has_header { "header" } else { "no-header" };
        let flags = [header_flag, delimiter].map(|flag| if random.bool() { flag } else { "" });
        if let Ok(keys) = read(&text, &wanted, &flags.join(" ")) {
            let expected: Vec<_> = rows.iter().filter_map(|row| row.get(column).cloned()).collect();
            assert_eq!(keys, expected, "--column {wanted} {flags:?}\n{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 500, "{accepted}");
}
