//! Fields for numbers and dates.

use std::ops::RangeInclusive;

use super::Field;
use crate::Session;

impl<A: 'static> Field<A> {
    /// A field for a whole number within a range.
    pub fn integer(session: &Session<A>, label: &str, range: RangeInclusive<i64>) -> Self {
        let signs = if *range.start() < 0 { "0123456789-" } else { "0123456789" };
        Self::new(session, label).only(signs).validate(move |text| {
            let number = text.parse().ok().filter(|number| range.contains(number));
            let problem =
                || format!("Give a whole number from {} to {}", range.start(), range.end());
            number.map(|number: i64| number.to_string()).ok_or_else(problem)
        })
    }

    /// A field for a number with so many decimal places. A comma is taken for the point.
    pub fn decimal(session: &Session<A>, label: &str, places: usize) -> Self {
        Self::new(session, label).only("0123456789-.,").validate(move |text| {
            let number =
                text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite());
            number
                .map(|number| format!("{number:.places$}"))
                .ok_or_else(|| "Give a number".to_owned())
        })
    }

    /// A field for a date, whose value is as in `2031-04-09`.
    pub fn date(session: &Session<A>, label: &str) -> Self {
        Self::new(session, label).placeholder("Year-month-day").only("0123456789-/.").validate(
            |text| {
                parse_date(text)
                    .map(|date| date.to_string())
                    .ok_or_else(|| "Give a date as year-month-day".to_owned())
            },
        )
    }
}

fn parse_date(text: &str) -> Option<jiff::civil::Date> {
    let [year, month, day] = text.split(['-', '/', '.']).collect::<Vec<_>>()[..] else {
        return None;
    };
    jiff::civil::Date::new(
        year.parse().ok().filter(|_| year.len() == 4)?,
        month.parse().ok()?,
        day.parse().ok()?,
    )
    .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_must_exist_and_begin_with_its_year() {
        let read = ["2032/2/29", "2031-2-29", "9.4.2031", "31-4-9", ""]
            .map(|text| parse_date(text).map(|date| date.to_string()));
        assert_eq!(read, [Some("2032-02-29".to_owned()), None, None, None, None]);
    }
}
