//! What the tests draw on, and how they look at it.

use std::ops::Range;
use std::process::Command;
use std::sync::LazyLock;

use quire_imagepoint::image::ImageDevice;
use quire_imagepoint::text::Fonts;
use quire_imagepoint::{
    Color, DisplayList, DrawingContext, Image, LineStyle, Pattern, Rect, Size, pdf,
};

pub static FONTS: LazyLock<Fonts> = LazyLock::new(|| Fonts::system().unwrap());
pub const RED: Color = Color::rgb(0xff0000);
pub const BLUE: Color = Color::rgb(0x0000ff);
const SIDE: i32 = 300;

pub type Dc = DrawingContext;

pub fn list(draw: impl FnOnce(&mut Dc) -> &mut Dc) -> DisplayList {
    let mut dc = Dc::new();
    draw(&mut dc);
    dc.finish()
}

/// Makes closed figures solid and borderless.
pub fn solid(dc: &mut Dc) -> &mut Dc {
    dc.set_line(LineStyle::new(0.0)).set_fill_pattern(Pattern::FOREGROUND)
}

/// A square of device pixels that started clear.
#[derive(PartialEq)]
pub struct Canvas(pub Image);

impl Canvas {
    pub fn new(draw: impl FnOnce(&mut Dc) -> &mut Dc) -> Self {
        Self::at_scale(1.0, draw)
    }

    /// The list goes through its encoding, as it does on the way to the screen.
    pub fn at_scale(scale: f64, draw: impl FnOnce(&mut Dc) -> &mut Dc) -> Self {
        let side = f64::from(SIDE) / scale;
        let mut device = ImageDevice::new(Size::new(side, side), scale).unwrap();
        let mut dc = device.context();
        draw(&mut dc);
        device.clear(Color::CLEAR);
        device.draw(&DisplayList::decode(&dc.finish().encode()).unwrap(), &FONTS);
        Self(device.to_image())
    }

    /// The pixel in column `x` and row `y` from the bottom.
    pub fn at(&self, x: i32, y: i32) -> Color {
        self.0.color(x as u32, (SIDE - 1 - y) as u32).unwrap()
    }

    pub fn painted(&self) -> impl Iterator<Item = (i32, i32)> {
        let all = (0..SIDE).flat_map(|y| (0..SIDE).map(move |x| (x, y)));
        all.filter(|&(x, y)| self.at(x, y).alpha() > 0)
    }

    /// The columns and the rows that hold paint.
    pub fn extent(&self) -> (Range<i32>, Range<i32>) {
        let span =
            |values: Vec<i32>| *values.iter().min().unwrap()..values.iter().max().unwrap() + 1;
        let (columns, rows) = self.painted().unzip();
        (span(columns), span(rows))
    }

    /// The painted area, in pixels.
    pub fn weight(&self) -> f64 {
        self.painted().map(|(x, y)| u32::from(self.at(x, y).alpha())).sum::<u32>() as f64 / 255.0
    }

    /// The first pixels of a row: `#` opaque, `.` clear, `+` in between.
    pub fn row(&self, y: i32, length: i32) -> String {
        let sign = |x| match self.at(x, y).alpha() {
            0 => '.',
            255 => '#',
            _ => '+',
        };
        (0..length).map(sign).collect()
    }
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not within {tolerance} of {expected}"
    );
}

pub fn pdf_of(pages: &[(&DisplayList, Rect)]) -> Vec<u8> {
    let mut document = pdf::Document::new(&FONTS);
    pages.iter().for_each(|(list, view)| _ = document.add_page(list, *view).unwrap());
    document.finish().unwrap()
}

/// What a program prints for a file, which stands in its command line as `FILE`.
pub fn output_of(command: &str, file: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("FILE"), file).unwrap();
    let mut words = command.split(' ');
    let output = Command::new(words.next().unwrap()).args(words).current_dir(&folder).output();
    let output = output.expect("the tests need the packages poppler-utils and librsvg2-bin");
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !complaints.contains("Syntax"), "{command}: {complaints}");
    output.stdout
}
