//! How lines are drawn.

/// The end of an open line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cap {
    /// Flat, at the end point.
    #[default]
    Butt,
    /// A disc centred on the end point.
    Round,
    /// A square centred on the end point.
    Square,
}

/// The corner between two pieces of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Join {
    /// Pointed, or bevelled where the point would pass the mitre limit.
    #[default]
    Mitre,
    /// Rounded.
    Round,
    /// Cut off.
    Bevel,
}

/// How a path is stroked. Every length grows by the mean of the matrix's two scale factors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LineStyle {
    /// The thickness.
    pub width: f64,
    /// The ends.
    pub cap: Cap,
    /// The corners.
    pub join: Join,
    /// The longest a mitre may be, in widths, from 1 to 100. The default bevels under 10 degrees.
    pub mitre_limit: f64,
    /// The radius of a rectangle's corners.
    pub radius: f64,
    /// The lengths of dashes and gaps in turn, of which 16 count; empty for a solid line.
    pub dashes: Vec<f64>,
    /// How far into its dashes the line starts.
    pub dash_offset: f64,
}

impl LineStyle {
    pub(crate) const MOST_DASHES: usize = 16;

    /// A line with butt caps and mitre joins.
    pub const fn new(width: f64) -> Self {
        Self::solid(width, Cap::Butt, Join::Mitre)
    }

    /// A line with round caps and joins.
    pub const fn round(width: f64) -> Self {
        Self::solid(width, Cap::Round, Join::Round)
    }

    const fn solid(width: f64, cap: Cap, join: Join) -> Self {
        let dashes = Vec::new();
        Self { width, cap, join, mitre_limit: 11.47, radius: 0.0, dashes, dash_offset: 0.0 }
    }

    /// The same line with other ends.
    pub fn with_cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// The same line with other corners.
    pub fn with_join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// The same line with another mitre limit.
    pub fn with_mitre_limit(self, mitre_limit: f64) -> Self {
        Self { mitre_limit, ..self }
    }

    /// The same line, rounding the corners of rectangles.
    pub fn with_radius(self, radius: f64) -> Self {
        Self { radius, ..self }
    }

    /// The same line in dashes, starting `offset` into them.
    pub fn with_dashes(self, dashes: &[f64], offset: f64) -> Self {
        Self { dashes: dashes.to_vec(), dash_offset: offset, ..self }
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self {
            width: self.width * factor,
            radius: self.radius * factor,
            dashes: self
                .dashes
                .iter()
                .take(Self::MOST_DASHES)
                .map(|length| length * factor)
                .collect(),
            dash_offset: self.dash_offset * factor,
            ..*self
        }
    }

    pub(crate) fn longest_mitre(&self) -> f64 {
        self.mitre_limit.clamp(1.0, 100.0)
    }

    /// How far the stroke can lie from its path.
    pub(crate) fn reach(&self) -> f64 {
        let mitre = if self.join == Join::Mitre { self.longest_mitre() / 2.0 } else { 0.0 };
        self.width * mitre.max(0.75)
    }
}

impl Default for LineStyle {
    fn default() -> Self {
        Self::new(1.0)
    }
}
