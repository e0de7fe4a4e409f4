//! Breaking text into lines, but never within a number.

/// A longer word is cut.
const LONGEST_PIECE: usize = 24;

pub fn width(text: &str) -> usize {
    text.chars().count()
}

/// The parts between which a line may break: words, and the settings of a SPEC.
fn pieces(text: &str) -> Vec<&str> {
    let is_in_number = |c: char| c.is_ascii_digit() || ".%+-".contains(c);
    let (mut pieces, mut start, mut length, mut previous) = (Vec::new(), 0, 0, ' ');
    for (index, c) in text.char_indices() {
        let is_overlong = length >= LONGEST_PIECE && !(is_in_number(previous) && is_in_number(c));
        let is_long_setting = previous == '=' && c.is_alphabetic() && length > 8;
        if length > 0 && c != ' ' && (" ,:".contains(previous) || is_overlong || is_long_setting) {
            pieces.push(&text[start..index]);
            (start, length) = (index, 0);
        }
        (length, previous) = (length + 1, c);
    }
    pieces.push(&text[start..]);
    pieces
}

/// The width below which [`lines`] can't go.
pub fn least_width(text: &str) -> usize {
    pieces(text).into_iter().map(|piece| width(piece.trim_end())).max().unwrap_or(0)
}

pub fn lines(text: &str, most: usize) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for piece in pieces(text) {
        if !line.is_empty() && width(&line) + width(piece.trim_end()) > most {
            lines.push(std::mem::take(&mut line).trim_end().into());
        }
        line += piece;
    }
    lines.push(line);
    lines
}

/// With `indent` before every line but the first.
pub fn paragraph(text: &str, indent: &str) -> String {
    lines(text, crate::text::console::width() - indent.len()).join(&format!("\n{indent}"))
}

/// A shell reads it as before. Further lines are not indented, as a break may fall within a SPEC.
pub fn command(line: &str, most: usize) -> String {
    // Between quotes a backslash would stay.
    let (plain, quoted) = line.split_at(line.find('\'').unwrap_or(line.len()));
    let (mut text, mut used) = (String::new(), 0);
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
        assert_eq!(
            lines("sichash:alpha=0.9768,p1=0.49 is ours", 13),
            ["sichash:", "alpha=0.9768,", "p1=0.49 is", "ours"]
        );
        let long = format!("{}1234.5678yz", "x".repeat(20));
        assert_eq!(lines(&long, 10), [&long[..29], "yz"]);
    }
}
