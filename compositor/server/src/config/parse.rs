//! Text to settings, or to a mistake with its line.

use smithay::input::keyboard::xkb;

use super::{Config, Keyboard};

pub(super) fn parse(text: &str) -> Result<Config, String> {
    let at = |offset: usize, problem: &str| {
        let line = text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1;
        format!("line {line}: {}", problem.trim().replace('\n', ", "))
    };
    // Bytes that were not UTF-8 do no harm in a comment.
    let is_in_comment = |offset: usize| {
        text[..offset].rsplit('\n').next().is_some_and(|line| {
            line.match_indices('#').any(|(at, _)| line[..at].matches('"').count() % 2 == 0)
        })
    };
    if let Some((offset, _)) =
        text.match_indices(char::REPLACEMENT_CHARACTER).find(|(offset, _)| !is_in_comment(*offset))
    {
        return Err(at(offset, "this is not UTF-8: save the file as UTF-8"));
    }
    let document = toml_edit::Document::parse(text.to_owned());
    let document =
        document.map_err(|error| at(error.span().map_or(0, |span| span.start), error.message()))?;
    let offset_of = |key| {
        document
            .get("keyboard")
            .and_then(|table| table.get(key)?.span())
            .map_or(0, |span| span.start)
    };
    let config: Config = toml_edit::de::from_document(document.clone()).map_err(|error| {
        at(error.span().map_or(0, |span| span.start), &error.message().replace("f64", "a number"))
    })?;

    let Keyboard { layout, variant, options, .. } = &config.keyboard;
    let names = [
        ("layout", [layout, "", ""]),
        ("variant", [layout, variant, ""]),
        ("options", [layout, variant, options]),
    ];
    for ((key, names), value) in names.into_iter().zip([layout, variant, options]) {
        if !value.is_empty() && !is_keymap(names) {
            return Err(at(offset_of(key), &format!("XKB has no {key} {value:?}")));
        }
    }
    Ok(config)
}

fn is_keymap(names @ [layout, variant, options]: [&str; 3]) -> bool {
    let mut context = xkb::Context::new(xkb::CONTEXT_NO_FLAGS);
    context.set_log_level(xkb::LogLevel::Critical);
    !names.concat().contains('\0')
        && xkb::Keymap::new_from_names(
            &context,
            "",
            "",
            layout,
            variant,
            Some(options.to_owned()),
            xkb::KEYMAP_COMPILE_NO_FLAGS,
        )
        .is_some()
}
