//! The G statistic: whether more conditions change a rule's probability.

/// The steps that match a general rule's body: by whether they match the specific body too, then by whether the
/// head is true.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contingency(pub [u64; 4]);

impl Contingency {
    /// Each rule is its support and the support of its body.
    #[inline]
    pub fn new(general: (u64, u64), specific: (u64, u64)) -> Self {
        let (a, b, c) = (specific.0, specific.1 - specific.0, general.0 - specific.0);
        Self([a, b, c, general.1 - a - b - c])
    }

    /// Observed and expected counts, or `None` if they are the same.
    #[inline]
    fn cells(self) -> Option<[(f64, f64); 4]> {
        let [a, b, c, d] = self.0;
        (u128::from(a) * u128::from(d) != u128::from(b) * u128::from(c)).then(|| {
            let [a, b, c, d] = self.0.map(|count| count as f64);
            let [upper, lower] = [a + b, c + d].map(|row| row / (a + b + c + d));
            [(a, upper * (a + c)), (b, upper * (b + d)), (c, lower * (a + c)), (d, lower * (b + d))]
        })
    }

    pub fn g(self) -> f64 {
        let cells = self.cells().into_iter().flatten().filter(|&(observed, _)| observed > 0.0);
        2.0 * cells.map(|(observed, expected)| observed * libm::log(observed / expected)).sum::<f64>()
    }

    /// Every cell is off by the same δ, and its share of G lies between δ² / max(O, E) and δ² / min(O, E).
    /// Those bounds nearly always decide, and need no logarithm.
    #[inline]
    pub fn is_below(self, threshold: f64) -> bool {
        let Some(cells) = self.cells() else { return threshold > 0.0 };
        let square = (cells[0].0 - cells[0].1) * (cells[0].0 - cells[0].1);
        let bound =
            |pick: fn(f64, f64) -> f64| square * cells.iter().map(|&(o, e)| 1.0 / pick(o, e)).sum::<f64>();
        bound(f64::max) < threshold && (bound(f64::min) < threshold || self.g() < threshold)
    }
}
