use super::parse::parse;
use super::*;

/// The default file with the settings shown after "#" switched on, or only the defaults among them.
fn uncommented(with_examples: bool) -> String {
    let paragraphs = DEFAULT_TEXT.split("\n\n").map(|paragraph| {
        let is_wanted = with_examples || !paragraph.contains("For example:");
        let lines = paragraph.lines().map(|line| {
            line.strip_prefix('#')
                .filter(|rest| is_wanted && !rest.starts_with(' '))
                .unwrap_or(line)
        });
        lines.collect::<Vec<_>>().join("\n") + "\n"
    });
    paragraphs.collect()
}

#[test]
fn the_default_file_shows_the_true_defaults_and_every_setting() {
    assert_eq!(parse(DEFAULT_TEXT), Ok(Config::default()));
    assert_eq!(parse(&uncommented(false)), Ok(Config::default()));
    let examples = serde_json::to_value(parse(&uncommented(true)).unwrap()).unwrap();
    for (table, settings) in
        examples.as_object().unwrap().iter().filter(|(table, _)| *table != "device")
    {
        for key in settings.as_object().unwrap().keys() {
            assert!(DEFAULT_TEXT.contains(&format!("\n#{key} = ")), "{table}.{key}");
        }
    }
}

#[test]
fn a_mistake_names_its_line() {
    for (text, problem) in [
        ("[display]\nscale = 20", "20 is not from 0.5 to 8"),
        ("[display]\nscale = \"big\"", "expected a number"),
        ("[display]\nscale = 1,5", ""),
        ("[display]\nrotation = 45", "0, 90, 180 or 270"),
        ("[pen]\npresure = 1", "unknown field `presure`"),
        ("[pen]\npressure = [[0, 0], [0, 1]]", "must rise"),
        ("[pen]\nbutton = \"erase\"", "`eraser`"),
        ("[text] # \u{fffd}\nfont = \"#S\u{fffd}rif\"", "UTF-8"),
        ("[keyboard]\nlayout = \"klingon\"", "no layout \"klingon\""),
        ("[keyboard]\nvariant = \"klingon\"\nlayout = \"us\"", "no variant"),
        ("[device.Pen]\ncalibration = [0, 0, 0, 0, 0, 0]", "out of the pen's reach"),
        ("\n[device.\"Styl\u{fffd}\"]", "UTF-8"),
        ("\n[screen]", "unknown field `screen`"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.starts_with("line 2: ") && error.contains(problem), "{text}: {error}");
    }
}

#[test]
fn marks_and_line_ends_do_not_matter() {
    let (folder, text) =
        (tempfile::tempdir().unwrap(), "\u{feff}[pen]\r\n# naïve\r\nbutton = \"scroll\"\r\n");
    for bytes in
        [text.as_bytes().to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()]
    {
        std::fs::write(folder.path().join("config.toml"), bytes).unwrap();
        assert_eq!(
            read(&folder.path().join("config.toml")).unwrap().pen.button,
            ButtonAction::Scroll
        );
    }
}

#[test]
fn an_edit_keeps_the_comments_and_never_touches_a_broken_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, calibration) =
        (folder.path().join("new/config.toml"), Calibration([1.0, 0.0, 0.25, 0.0, 1.0, 0.0]));
    for edit in
        [Edit::Rotation(Some(Rotation::Half)), Edit::Calibration("A \"pen\"".into(), calibration)]
    {
        file::write(&path, edit).unwrap();
    }
    let config = read(&path).unwrap();
    assert_eq!(
        (config.display.rotation, config.device["A \"pen\""].calibration),
        (Some(Rotation::Half), calibration)
    );
    file::write(&path, Edit::Rotation(None)).unwrap();
    assert_eq!(read(&path).unwrap().display.rotation, None);
    let text = std::fs::read_to_string(&path).unwrap();
    assert!(DEFAULT_TEXT.lines().all(|line| text.contains(line)));

    std::fs::write(&path, "pen = 5").unwrap();
    assert!(file::write(&path, Edit::Pressure(PressureCurve::default())).is_err());
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "pen = 5");
}

#[test]
fn a_pressure_curve_joins_its_points_and_is_level_beyond_them() {
    let curve = PressureCurve::try_from(vec![[0.25, 0.125], [0.5, 0.75], [0.75, 1.0]]).unwrap();
    assert_eq!(
        [0.0, 0.25, 0.375, 0.625, 1.0].map(|pressure| curve.apply(pressure)),
        [0.125, 0.125, 0.4375, 0.875, 1.0]
    );
}

#[test]
fn calibrating_undoes_a_skew_whatever_the_calibration_before() {
    let (skew, before) = (
        Calibration([0.98, 0.01, 0.02, -0.015, 1.03, -0.01]),
        Calibration([1.0, 0.0, 0.03, 0.0, 0.99, 0.0]),
    );
    let taps = [[0.1, 0.1], [0.9, 0.1], [0.9, 0.9], [0.1, 0.9]]
        .map(|aim| [aim, before.apply(skew.apply(aim))]);
    let [x, y] = before.corrected(&taps).unwrap().apply(skew.apply([0.3, 0.6]));
    assert!((x - 0.3).abs() < 1e-4 && (y - 0.6).abs() < 1e-4, "{x} {y}");
    assert!(before.corrected(&[taps[0]; 4]).is_err() && before.corrected(&[]).is_err());
}
