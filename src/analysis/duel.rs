//! When a duel compares its two runs, which grow by one round at a time.

/// The runs are compared after this many rounds, and then whenever those have doubled.
const FIRST_LOOK: usize = 8;

/// The comparisons so far. All of them together have the risk of one.
#[derive(Default)]
pub struct Looks {
    taken: u32,
}

impl Looks {
    pub fn is_due_after(round: usize) -> bool {
        round >= FIRST_LOOK && round.is_power_of_two()
    }

    /// The share of the risk of a false alarm that the next comparison may take.
    pub fn next_share(&mut self, is_last: bool) -> f64 {
        self.taken += 1;
        let look = f64::from(self.taken);
        if is_last { 1.0 / look } else { 1.0 / (look * (look + 1.0)) }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_shares_add_up_to_one_however_many_looks_there_are() {
        for count in 1..10 {
            let mut looks = super::Looks::default();
            let total: f64 = (1..=count).map(|look| looks.next_share(look == count)).sum();
            assert!((total - 1.0).abs() < 1e-12);
        }
    }
}
