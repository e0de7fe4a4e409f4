//! Filling the gaps of a text.

/// Replaces each `$name` by its value, in one pass, so a value is never searched for names.
///
/// A value's later lines are indented as the line of its name. A line with only an empty value is
/// dropped. Panics on a name without a value.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut text = String::new();
    for line in template.split_inclusive('\n') {
        let indent = &line[..line.len() - line.trim_start_matches(' ').len()];
        let mut pieces = line.split('$');
        let mut filled = String::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
            let (name, rest) = piece.split_at(piece.find(|c| !is_name(c)).unwrap_or(piece.len()));
            let found = values.iter().find(|(known, _)| *known == name);
            let (_, value) = found.unwrap_or_else(|| panic!("a template asks for ${name}"));
            filled += &indented(value, indent);
            filled += rest;
        }
        if filled == line || !filled.trim().is_empty() {
            text += &filled;
        }
    }
    text
}

fn indented(value: &str, indent: &str) -> String {
    let mut lines = value.split('\n');
    let mut text = String::from(lines.next().unwrap_or_default());
    for line in lines {
        text += &format!("\n{}{line}", if line.is_empty() { "" } else { indent });
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn values_are_indented_and_stay_text() {
        let values = [("a", "$b\n\nc"), ("ab", ""), ("b", "never")];
        assert_eq!(super::fill("{\n  $a;\n  $ab\n\n}", &values), "{\n  $b\n\n  c;\n\n}");
    }
}
