//! The shares of keys with 2, 4 and 8 choices, and the load that they can reach.

use crate::InvalidParameter;

/// Shares that are meant to add up to 1 may miss it by this much in floating point.
const ROUNDING: f64 = 1e-9;

const CHOICES: [i32; 3] = [2, 4, 8];

/// A share `p1` of the keys has 2 choices, `p2` has 4, and the rest has 8.
///
/// Fewer choices take fewer bits, but reach a lower load and take longer to place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mix {
    pub(crate) p1: f64,
    pub(crate) p2: f64,
}

impl Mix {
    /// The shares must add up to at most 1.
    pub fn new(p1: f64, p2: f64) -> Result<Self, InvalidParameter> {
        InvalidParameter::check("p1", p1, 0.0..=1.0)?;
        InvalidParameter::check("p2", p2, 0.0..=1.0)?;
        if p1 + p2 > 1.0 + ROUNDING {
            let (value, allowed) = (format!("{p1} + {p2}"), "at most 1".into());
            return Err(InvalidParameter { name: "p1 + p2", value, allowed });
        }
        Ok(Self { p1, p2 })
    }

    /// The mix that stores `beta` bits per key, from 1 to 3. With `x` = 0 as many keys as
    /// possible have 4 choices, and with `x` = 1 none.
    pub fn from_budget(beta: f64, x: f64) -> Result<Self, InvalidParameter> {
        InvalidParameter::check("beta", beta, 1.0..=3.0)?;
        InvalidParameter::check("x", x, 0.0..=1.0)?;
        let (least, most) = ((2.0 - beta).max(0.0), (3.0 - beta) / 2.0);
        let p1 = least + x * (most - least);
        Self::new(p1, (3.0 - 2.0 * p1 - beta).clamp(0.0, 1.0))
    }

    /// The mix with the fewest bits whose [threshold](Self::load_threshold) reaches `load`, among
    /// those with this `x`. `None` if not even eight choices for every key do.
    pub fn for_threshold(load: f64, x: f64) -> Option<Self> {
        let reaching =
            |beta| Self::from_budget(beta, x).ok().filter(|m| m.load_threshold() >= load);
        let (mut too_few, mut enough) = (1.0, 3.0);
        while enough - too_few > 1e-4 {
            let middle = (too_few + enough) / 2.0;
            *(if reaching(middle).is_some() { &mut enough } else { &mut too_few }) = middle;
        }
        reaching(enough)
    }

    /// [`for_threshold`](Self::for_threshold) with the `x`, in steps of 0.2, that takes the fewest
    /// bits.
    pub fn smallest_for_threshold(load: f64) -> Option<Self> {
        let mixes = (0..=5).filter_map(|step| Self::for_threshold(load, f64::from(step) / 5.0));
        mixes.min_by(|a, b| a.beta().total_cmp(&b.beta()))
    }

    /// The share of keys with 2 choices.
    pub fn p1(&self) -> f64 {
        self.p1
    }

    /// The share of keys with 4 choices.
    pub fn p2(&self) -> f64 {
        self.p2
    }

    /// The bits per key that the choices take.
    pub fn beta(&self) -> f64 {
        3.0 - 2.0 * self.p1 - self.p2
    }

    /// The load up to which large tables with this mix have a solution.
    ///
    /// ```
    /// let four_choices = sichash::Mix::new(0.0, 1.0)?;
    /// assert!((four_choices.load_threshold() - 0.97677).abs() < 1e-5);
    /// # Ok::<(), sichash::InvalidParameter>(())
    /// ```
    ///
    /// This is the least c(λ) over all λ with F(λ) < 1, in the paper's terms. Its shortcut, the
    /// largest root of F - 1, misses mixes whose two-choice keys alone overload the table.
    pub fn load_threshold(&self) -> f64 {
        const STEPS: i32 = 160;
        let lambda_at = |step: i32| 0.01 * 2000f64.powf(f64::from(step) / f64::from(STEPS));
        let crowded = |lambda: f64| self.fixed_point(lambda).1 < 1.0;
        // The limit of c(λ) towards 0, where the two-choice keys percolate.
        let mut least = (0.5 / self.p1).min(1.0);
        for step in 1..=STEPS {
            let (mut inside, mut outside) = (lambda_at(step), lambda_at(step - 1));
            if !crowded(inside) {
                continue;
            }
            if !crowded(outside) {
                for _ in 0..40 {
                    let middle = (inside + outside) / 2.0;
                    *(if crowded(middle) { &mut inside } else { &mut outside }) = middle;
                }
            }
            least = least.min(self.fixed_point(inside).0);
        }
        least
    }

    /// The paper's c(λ) and F(λ).
    fn fixed_point(&self, lambda: f64) -> (f64, f64) {
        let shares = [self.p1, self.p2, (1.0 - self.p1 - self.p2).max(0.0)];
        let hit = -(-lambda).exp_m1();
        let (mut stuck, mut degree) = (0.0, 0.0);
        for (share, choices) in shares.into_iter().zip(CHOICES) {
            stuck += share * hit.powi(choices);
            degree += share * f64::from(choices) * hit.powi(choices - 1);
        }
        let load = lambda / degree;
        (load, 1.0 - stuck + (hit - lambda * (1.0 - hit)) / load)
    }
}
