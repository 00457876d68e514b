//! Working out a sum.

const DEEPEST: usize = 64;
/// Fewer than a double holds, so that 0.1 + 0.2 is 0.3.
const DIGITS: usize = 12;

type Outcome = Result<f64, &'static str>;

struct Parser<'a>(&'a str);

/// The value of a sum with `+ - × ÷ %` and brackets, or their ASCII stand-ins.
pub fn evaluate(sum: &str) -> Result<String, &'static str> {
    let sum = sum.replace(' ', "").replace(',', ".");
    let mut parser = Parser(&sum);
    let value = parser.terms(0)?;
    match value {
        _ if !parser.0.is_empty() => Err("That is not a sum"),
        _ if !value.is_finite() => Err("That is too large"),
        _ => Ok(shown(value)),
    }
}

fn shown(value: f64) -> String {
    let rounded: f64 = format!("{value:.*e}", DIGITS - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-9..1e15).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

impl Parser<'_> {
    fn take(&mut self, signs: &str) -> bool {
        self.0.strip_prefix(|sign| signs.contains(sign)).map(|rest| self.0 = rest).is_some()
    }

    fn terms(&mut self, depth: usize) -> Outcome {
        let mut value = self.factors(depth)?;
        loop {
            match () {
                _ if self.take("+") => value += self.factors(depth)?,
                _ if self.take("-−") => value -= self.factors(depth)?,
                _ => return Ok(value),
            }
        }
    }

    fn factors(&mut self, depth: usize) -> Outcome {
        let mut value = self.operand(depth)?;
        loop {
            match () {
                _ if self.take("*x×") || self.0.starts_with('(') => {
                    value *= self.operand(depth)?
                }
                _ if self.take("/÷") => {
                    value /= Some(self.operand(depth)?)
                        .filter(|by| *by != 0.0)
                        .ok_or("Nothing can be divided by zero")?
                }
                _ if self.take("%") => value /= 100.0,
                _ => return Ok(value),
            }
        }
    }

    fn operand(&mut self, depth: usize) -> Outcome {
        match () {
            _ if depth > DEEPEST => Err("There are too many brackets"),
            _ if self.take("-−") => self.operand(depth + 1).map(|value| -value),
            _ if self.take("(") => self.terms(depth + 1).inspect(|_| _ = self.take(")")),
            _ => {
                let is_part = |at: usize, sign: char| {
                    sign.is_ascii_digit()
                        || ".e".contains(sign)
                        || (sign == '-' && self.0[..at].ends_with('e'))
                };
                let number;
                (number, self.0) = self.0.split_at(
                    self.0
                        .char_indices()
                        .find(|(at, sign)| !is_part(*at, *sign))
                        .map_or(self.0.len(), |end| end.0),
                );
                number.parse().map_err(|_| "A number is missing")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_come_out_as_on_paper() {
        for (sum, value) in [
            ("0.1+0,2", "0.3"),
            ("2+3×4", "14"),
            ("10−4-3", "3"),
            ("2(3+4", "14"),
            ("80x15%", "12"),
            ("-0*5", "0"),
            ("1÷3", "0.333333333333"),
            ("1e-20*3", "3e-20"),
        ] {
            assert_eq!(evaluate(sum).as_deref(), Ok(value), "{sum}");
        }
        for sum in ["1/0", "2+", "1.2.3", "3)", "1e300*1e300", &"(".repeat(9999)] {
            assert!(evaluate(sum).is_err(), "{sum}");
        }
    }
}
