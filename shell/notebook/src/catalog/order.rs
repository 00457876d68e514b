//! The text by which siblings sort.

/// By the clock, so that pages added to two copies of a notebook interleave sensibly.
pub fn after(last: Option<&str>) -> String {
    let now = format!("{:016x}", jiff::Timestamp::now().as_microsecond());
    last.filter(|last| **last >= *now).map_or(now, |last| format!("{last}8"))
}

/// `None` if no hexadecimal text lies between the two.
pub fn between(low: &str, high: &str) -> Option<String> {
    let digit = |text: &str, at| text.chars().nth(at).and_then(|digit| digit.to_digit(16));
    let (mut middle, mut is_bounded) = (String::new(), true);
    for at in 0..=low.len().max(high.len()) {
        let (floor, ceiling) =
            (digit(low, at).unwrap_or(0), if is_bounded { digit(high, at)? } else { 16 });
        middle.push(char::from_digit(floor.midpoint(ceiling.max(floor)), 16)?);
        if ceiling > floor + 1 {
            break;
        }
        is_bounded &= ceiling == floor;
    }
    Some(middle).filter(|middle| low < middle.as_str() && middle.as_str() < high)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_is_always_room_between_what_it_has_made() {
        let (mut random, mut orders) =
            (fastrand::Rng::with_seed(1), vec![String::new(), after(None)]);
        for _ in 0..600 {
            let at = random
                .choice([1, orders.len() - 1, random.clone().usize(1..orders.len())])
                .unwrap();
            orders.insert(at, between(&orders[at - 1], &orders[at]).unwrap());
        }
        assert!(orders.is_sorted_by(|a, b| a < b));
        assert_eq!([between("a", "a"), between("a", "a0"), between("x", "y")], [None, None, None]);
    }
}
