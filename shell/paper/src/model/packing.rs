//! Samples as they are stored: each field as its difference from the sample before, in a zigzag
//! LEB128 number. Nothing is lost, and handwriting takes about half the bytes.

use quire_sdk::imagepoint::ink::Sample;

fn fields(sample: &Sample) -> [i64; 6] {
    let Sample { x, y, time, pressure, tilt: [tilt_x, tilt_y] } = *sample;
    [x.into(), y.into(), time.into(), pressure.into(), tilt_x.into(), tilt_y.into()]
}

pub fn pack(samples: &[Sample]) -> Vec<u8> {
    let (mut bytes, mut previous) = (Vec::new(), [0; 6]);
    for sample in samples {
        for (field, previous) in fields(sample).into_iter().zip(&mut previous) {
            let difference = field - std::mem::replace(previous, field);
            let mut number = ((difference << 1) ^ (difference >> 63)) as u64;
            while number >= 0x80 {
                bytes.push(number as u8 | 0x80);
                number >>= 7;
            }
            bytes.push(number as u8);
        }
    }
    bytes
}

/// The samples that [`pack`] was given, or `None` if the bytes are not of its making.
pub fn unpack(bytes: &[u8]) -> Option<Vec<Sample>> {
    let count = bytes.iter().filter(|byte| **byte < 0x80).count() / 6;
    let (mut bytes, mut samples) = (bytes.iter(), Vec::with_capacity(count));
    let mut fields: [i64; 6] = [0; 6];
    while !bytes.as_slice().is_empty() {
        for field in &mut fields {
            let (mut number, mut shift) = (0u64, 0);
            loop {
                let byte = bytes.next()?;
                number |= u64::from(byte & 0x7f).checked_shl(shift)?;
                shift += 7;
                if byte & 0x80 == 0 {
                    break;
                }
            }
            *field = field.checked_add((number >> 1) as i64 ^ -((number & 1) as i64))?;
        }
        let [x, y, time, pressure, tilt_x, tilt_y] = fields;
        samples.push(Sample {
            x: x.try_into().ok()?,
            y: y.try_into().ok()?,
            time: time.try_into().ok()?,
            pressure: pressure.try_into().ok()?,
            tilt: [tilt_x.try_into().ok()?, tilt_y.try_into().ok()?],
        });
    }
    Some(samples)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn the_stored_form_is_as_documented() {
        let samples = [Sample { x: 64, y: -1, time: 0, pressure: 3, tilt: [-2, 0] }; 2];
        assert_eq!(pack(&samples), [0x80, 1, 1, 0, 6, 3, 0, 0, 0, 0, 0, 0, 0]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), ..Default::default() })]

        #[test]
        fn nothing_is_lost(bytes: Vec<[u8; Sample::BYTES]>) {
            let samples = Sample::from_bytes(bytes.as_flattened()).unwrap();
            prop_assert_eq!(unpack(&pack(&samples)), Some(samples));
        }

        #[test]
        fn any_bytes_are_refused_or_read(bytes: Vec<u8>) {
            prop_assert!(unpack(&bytes).is_none_or(|samples| samples.len() * 6 <= bytes.len()));
        }
    }
}
