//! W3C InkML, as OneNote and Word write it too. Its y runs downward.

mod context;
mod trace;

use context::{Context, Definitions};
use quire_sdk::imagepoint::Matrix;
use roxmltree::Node;

use super::{Builder, Reading, xml};
use crate::model::{Content, Face, Pattern, Ruling};

const MARGIN: f64 = 48.0;

pub fn read(content: &[u8], builder: &mut Builder) -> Reading {
    let text = xml::decode(content)?;
    let document = xml::parse(&text)?;
    let root = document.root_element();
    group(root, Context::default(), &Definitions::of(root), builder)?;

    let face = Face { ruling: Ruling::new(Pattern::Blank), ..Face::roll() };
    // Ink that was cut out of a page keeps the page's coordinates, and may lie far from the origin.
    let ink = builder.bounds().ok_or("it holds no ink")?;
    let onto_page = |near: f64, page: f64| {
        if (0.0..page / 2.0).contains(&near) { 0.0 } else { (MARGIN - near).round() }
    };
    let shift =
        Matrix::translate(onto_page(ink.left, face.width), -onto_page(-ink.top, face.height));
    builder.draft.is_roll = true;
    builder.end_column(&face, shift, 1)
}

/// The context changes for what follows in the same group.
fn group<'a>(
    parent: Node<'a, 'a>,
    mut context: Context<'a>,
    definitions: &Definitions<'a>,
    builder: &mut Builder,
) -> Reading {
    for node in xml::elements(parent) {
        match xml::name(node) {
            "trace" | "traceGroup" => ink(node, context, definitions, builder)?,
            "context" | "traceFormat" | "inkSource" | "brush" => {
                context.adopt(node, definitions, 0)?
            }
            "annotation" | "annotationXML" => {
                builder.losses.note("annotations, such as recognised words, are left out");
            }
            "traceView" => builder.losses.note("groupings of traces are left out"),
            // Ink that is only defined shows through views of it.
            "definitions" => {
                let is_ink = |node: &Node| matches!(xml::name(*node), "trace" | "traceGroup");
                for defined in xml::elements(node).filter(is_ink) {
                    match definitions.is_viewed(defined) {
                        true => ink(defined, context, definitions, builder)?,
                        false => builder.losses.note("traces that no view shows are left out"),
                    }
                }
            }
            "timestamp" => {}
            name => builder.losses.note(format!("<{name:.40}> is not understood, and is left out")),
        }
    }
    Ok(())
}

/// A trace, or a group of them.
fn ink<'a>(
    node: Node<'a, 'a>,
    context: Context<'a>,
    definitions: &Definitions<'a>,
    builder: &mut Builder,
) -> Reading {
    if node.attribute("type") == Some("penUp") {
        builder.losses.note("the pen's movements in the air are left out");
        return Ok(());
    }
    let context = context.referred_to_by(node, definitions)?;
    if xml::name(node) == "traceGroup" {
        return group(node, context, definitions, builder);
    }
    builder.report.progress(node.range().start, node.document().input_text().len());
    let ink = trace::read(node, &context, definitions, &mut builder.losses)?;
    builder.add(0, Content::Stroke(ink));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Shares(Vec<usize>);

    impl quire_sdk::Report for Shares {
        fn warn(&mut self, _: &str) {}

        fn progress(&mut self, done: usize, total: usize) {
            self.0.push((done * 4 + total / 2) / total);
        }
    }

    #[test]
    fn progress_follows_the_traces_through_groups() {
        let traces = format!("<trace>{}1 1</trace>", "10 20, ".repeat(50)).repeat(4);
        let (file, mut shares) =
            (format!("<ink><traceGroup>{traces}</traceGroup></ink>"), Shares(Vec::new()));
        read(file.as_bytes(), &mut Builder::new(&mut shares)).unwrap();
        assert_eq!(shares.0, [0, 1, 2, 3]);
    }
}
