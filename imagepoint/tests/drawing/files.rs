//! PNG, JPEG and TIFF files, as another program writes them.

use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use quire_imagepoint::image::{Filter, ImageError, ImageFile};
use quire_imagepoint::*;

use crate::canvas::*;

/// Half an inch by a quarter at 200 samples to the inch: blue, with a red top left quarter.
fn flag(options: &str) -> Vec<u8> {
    let view = Rect::new(0.0, 0.0, 48.0, 24.0);
    let flag = list(|dc| {
        dc.set_color(BLUE)
            .fill_box(view, 0.0)
            .set_color(RED)
            .fill_box(Rect::new(0.0, 12.0, 24.0, 12.0), 0.0)
    });
    let folder = tempfile::tempdir().unwrap();
    output_of(
        &format!("pdftoppm -r 200 {options} FILE {}/flag", folder.path().display()),
        &pdf_of(&[(&flag, view)]),
    );
    std::fs::read(folder.path().read_dir().unwrap().next().unwrap().unwrap().path()).unwrap()
}

fn is_like(color: Option<Color>, wanted: Color) -> bool {
    let [a, b] = [color.unwrap(), wanted].map(|color| color.to_rgba().to_be_bytes());
    (0..4).all(|channel| a[channel].abs_diff(b[channel]) < 8)
}

#[test]
fn each_format_gives_its_samples_and_its_real_size() {
    for options in
        ["-png", "-jpeg", "-jpeg -jpegopt progressive=y", "-tiff", "-tiff -tiffcompression lzw"]
    {
        let ImageFile { image, size, .. } = ImageFile::decode(&flag(options)).unwrap();
        assert_eq!((image.width(), image.height()), (100, 50), "{options}");
        assert!(is_like(image.color(9, 9), RED) && is_like(image.color(9, 40), BLUE), "{options}");
        assert_near(size.width / Unit::Mil.size(&Target::default()).width, 500.0, 0.5);
    }
    for options in ["-png -gray", "-jpeg -gray", "-tiff -gray"] {
        let image = ImageFile::decode(&flag(options)).unwrap().image;
        assert!(is_like(image.color(9, 9), Color::rgb(0x4c4c4c)), "{options}");
    }
}

#[test]
fn a_photograph_is_turned_as_its_camera_asks() {
    let jpeg = flag("-jpeg");
    // Where the red quarter ends up for each orientation, as (right, bottom).
    for (turn, corner) in
        (1..).zip([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0), (1, 0), (1, 1), (0, 1)])
    {
        let entry = [1, 18, 0, 3, 0, 0, 0, 1, 0, turn, 0, 0, 0, 0, 0, 0];
        let file = [&jpeg[..2], b"\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01", &entry, &jpeg[2..]]
            .concat();
        let image = ImageFile::decode(&file).unwrap().image;
        assert_eq!(image.width(), if turn < 5 { 100 } else { 50 });
        assert!(
            is_like(image.resized(2, 2, Filter::Nearest).unwrap().color(corner.0, corner.1), RED),
            "{turn}"
        );
    }
}

#[test]
fn alpha_survives_a_png() {
    let image = Image::from_rgba(2, 1, &[255, 0, 0, 128, 9, 9, 9, 0]).unwrap();
    assert_eq!(ImageFile::decode(&image.to_png().unwrap()).unwrap().image, image);
}

#[test]
fn a_file_that_claims_a_huge_size_is_refused_before_it_is_read() {
    let mut jpeg = flag("-jpeg");
    let frame = jpeg.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    jpeg[frame + 5..frame + 9].fill(0x70);
    assert!(matches!(ImageFile::decode(&jpeg), Err(ImageError::Size(0x7070, 0x7070))));
    assert!(matches!(ImageFile::decode(b"GIF89a"), Err(ImageError::UnknownFormat)));
}

#[test]
fn damaged_files_are_read_or_refused() {
    let files = ["-png", "-jpeg", "-tiff -tiffcompression lzw"].map(flag);
    let config = ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..Default::default()
    };
    proptest!(config, |(kind in 0..3_usize, damage in prop::collection::vec(any::<(usize, u8)>(), 1..4))| {
        let mut file = files[kind].clone();
        damage.into_iter().for_each(|(at, byte)| file[at % files[kind].len()] = byte);
        if let Ok(read) = ImageFile::decode(&file) {
            prop_assert!(read.size.width.is_finite() && read.image.color(0, 0).is_some());
        }
    });
}

#[test]
fn sample_tiffs_are_read() {
    let Some(samples) = std::env::var_os("QUIRE_SAMPLES") else {
        return std::io::stderr()
            .write_all(b"skipped the sample TIFFs: QUIRE_SAMPLES is not set\n")
            .unwrap();
    };
    let open =
        |name: &str| ImageFile::open(std::path::Path::new(&samples).join("files/tiff").join(name));
    let coarse = |name: &str| {
        let image = open(name).unwrap().image.resized(4, 4, Filter::Best).unwrap();
        let color = |index: u32| image.color(index % 4, index / 4).unwrap().to_rgba().to_be_bytes();
        (0..16).map(color).collect::<Vec<_>>()
    };
    // One photograph, stored in four ways.
    let rgb = coarse("image-tiff/rgb-3c-8b.tiff");
    for name in ["image-tiff/cmyk-3c-8b.tiff", "image-tiff/palette-1c-4b.tiff"] {
        let differences =
            coarse(name).concat().into_iter().zip(rgb.concat()).map(|(a, b)| a.abs_diff(b));
        assert!(differences.max() < Some(16), "{name}");
    }
    for (grey, [red, green, blue, _]) in coarse("image-tiff/minisblack-1c-8b.tiff").iter().zip(rgb)
    {
        let luma = 0.3 * f64::from(red) + 0.59 * f64::from(green) + 0.11 * f64::from(blue);
        assert_near(grey[0].into(), luma, 16.0);
    }
    for name in ["image-tiff/minisblack-2c-8b-alpha.tiff", "libtiffpic/strike.tif"] {
        assert!(coarse(name).iter().any(|color| color[3] < 128), "{name}");
    }
    for name in [
        "image-tiff/BigTIFF.tif",
        "image-tiff/fax4.tiff",
        "image-tiff/miniswhite-1c-1b.tiff",
        "image-tiff/seq-1c-8b-multipage-adeefdcc.tiff",
        "libtiffpic/fax2d.tif",
        "libtiffpic/jello.tif",
        "libtiffpic/quad-jpeg.tif",
        "libtiffpic/quad-tile.tif",
    ] {
        assert!(coarse(name).windows(2).any(|pair| pair[0] != pair[1]), "{name}");
    }
}
