use super::{DASHES, Group, Path, Picture, Shape, Spot, Text};
use crate::text::quoting::{escape_markup, one_line};
use crate::text::units::rounded;
use itertools::Itertools;

pub fn write(picture: &Picture) -> String {
    let (width, height) = picture.size;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, Verdana, sans-serif\" \
         fill=\"none\" stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
        shapes(&picture.shapes)
    )
}

fn shapes(shapes: &[Shape]) -> String {
    let element = |shape: &Shape| match shape {
        Shape::Path(it) => path(it),
        Shape::Text(it) => text(it),
        Shape::Group(it) => group(it),
    };
    shapes.iter().map(element).collect()
}

fn pair(&(x, y): &Spot) -> String {
    format!("{},{}", rounded(x, 2), rounded(y, 2))
}

fn path(path: &Path) -> String {
    let mut element = String::from("<path d=\"");
    for run in &path.runs {
        element += &format!("M{}", run.iter().map(pair).join(" "));
        element.extend(path.fill.map(|_| 'Z'));
    }
    element.push('"');
    element.extend(path.fill.map(|colour| format!(" fill=\"#{colour:06x}\"")));
    if let Some((colour, width)) = path.stroke {
        element += &format!(" stroke=\"#{colour:06x}\" stroke-width=\"{width}\"");
    }
    if path.is_dashed {
        element += &format!(" stroke-dasharray=\"{} {}\"", DASHES[0], DASHES[1]);
    }
    element + "/>\n"
}

fn text(text: &Text) -> String {
    let turn = if text.runs_upwards { " rotate(-90)" } else { "" };
    let weight = if text.font.is_bold { " font-weight=\"bold\"" } else { "" };
    let anchor = ["start", "middle", "end"][(2.0 * text.anchor) as usize];
    format!(
        "<text transform=\"translate({}){turn}\" y=\"{:.1}\" font-size=\"{}\"{weight} \
         text-anchor=\"{anchor}\" fill=\"#{:06x}\">{}</text>\n",
        pair(&text.at),
        text.drop(),
        text.font.size,
        text.colour,
        escape_markup(&text.text)
    )
}

fn group(group: &Group) -> String {
    let mut element = String::from("<g");
    if group.at != (0.0, 0.0) {
        element += &format!(" transform=\"translate({})\"", pair(&group.at));
    }
    for (name, value) in &group.attributes {
        element += &format!(" {name}=\"{}\"", escape_markup(value));
    }
    element.push('>');
    if !group.tip.is_empty() {
        let lines: Vec<_> =
            group.tip.lines().map(|line| escape_markup(&one_line(line, 400))).collect();
        element += &format!("<title>{}</title>", lines.join("\n"));
    }
    element + &shapes(&group.shapes) + "</g>\n"
}
