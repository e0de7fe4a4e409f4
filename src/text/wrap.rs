//! Breaking text into lines by its width on a terminal, but never within a number.

use super::console;
use itertools::Itertools;
use textwrap::core::Word;
use textwrap::{Options, WordSeparator, WordSplitter};

pub use textwrap::core::display_width as width;

/// The parts between which a line may break: words, and the settings of a SPEC.
fn pieces(text: &str) -> Box<dyn Iterator<Item = Word<'_>> + '_> {
    let words = WordSeparator::AsciiSpace.find_words(text);
    Box::new(words.flat_map(|word| {
        let mut settings: Vec<Word> =
            word.word.split_inclusive([',', ':']).map(Word::from).collect();
        match settings.last_mut() {
            Some(last) => last.whitespace = word.whitespace,
            None => settings.push(word),
        }
        settings
    }))
}

/// A character without width.
pub const BREAK: char = '\u{200B}';

/// `text` with a [`BREAK`] wherever a line may break.
pub fn with_breaks(text: &str) -> String {
    pieces(text).map(|piece| format!("{}{}", piece.word, piece.whitespace)).join(&BREAK.to_string())
}

/// `text` with a line break wherever a line would pass the width `most`.
pub fn lines(text: &str, most: usize) -> String {
    let options = Options::new(most)
        .word_separator(WordSeparator::Custom(pieces))
        .word_splitter(WordSplitter::NoHyphenation)
        .break_words(false);
    textwrap::fill(text, options)
}

/// `text` fitted to the terminal, with `indent` before every line but the first.
pub fn paragraph(text: &str, indent: &str) -> String {
    lines(text, console::width() - indent.len()).replace('\n', &format!("\n{indent}"))
}

/// A command over several lines, which a shell reads as before. Further lines are not indented, as a break may fall within a SPEC.
pub fn command(line: &str, most: usize) -> String {
    // Between quotes a backslash would stay.
    let (plain, quoted) = line.split_at(line.find('\'').unwrap_or(line.len()));
    let mut text = String::new();
    let mut used = 0;
    for piece in plain.split_inclusive([' ', ',']) {
        if used > 0 && used + width(piece) >= most {
            text += "\\\n";
            used = 0;
        }
        text += piece;
        used += width(piece);
    }
    text + quoted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrapped_command_has_the_same_words() {
        let line = "phfbench run sichash:alpha=0.9,p1=0.49,p2=0.22 --keys 'a b, c d e f g h i j k'";
        let wrapped = command(line, 20);
        assert_eq!(shlex::split(&wrapped), shlex::split(line));
        assert!(
            wrapped.lines().rev().skip(1).all(|line| line.len() <= 20)
                && wrapped.lines().count() > 2
        );
    }

    #[test]
    fn a_line_breaks_between_settings_and_never_in_a_number() {
        let text = "sichash:alpha=0.9768,p1=0.49 is ours";
        assert_eq!(lines(text, 13), "sichash:\nalpha=0.9768,\np1=0.49 is\nours");
    }

    #[test]
    fn a_wide_character_takes_two_columns() {
        assert_eq!(lines("日本語 の 鍵", 9), "日本語 の\n鍵");
    }
}
