//! Verifying and timing a whole table.

use super::queries::{Blocks, for_each_answer};
use crate::results::{Failure, Measurement, Objective, Status, Subject, TableKind, TableRecord};
use phfbench_method::table::ABSENT;
use phfbench_method::{Built, Keys, Mode};

pub struct Lookups<'a> {
    pub table: TableRecord,
    pub queries: Blocks<'a>,
    pub absent: Option<Keys<'a>>,
}

impl Lookups<'_> {
    /// Adds all but the time to build it. Its bytes are without those of a function.
    pub fn measure(
        &self,
        table: &Built,
        keys: Keys,
        into: &mut Measurement,
    ) -> Result<(), Failure> {
        into.table_bytes_per_key = table.bits.map(|bits| bits as f64 / 8.0 / keys.len() as f64);
        into.false_positive_rate =
            self.absent.map(|absent| self.false_positives(table, absent)).transpose()?;
        for (objective, mode) in
            [(Objective::Query, Mode::Throughput), (Objective::Latency, Mode::Latency)]
        {
            self.verify_values(table, mode, keys)?;
            into.times
                .insert(objective.of(Subject::Table), self.queries.time(table, mode, keys.len()));
        }
        Ok(())
    }

    fn verify_values(&self, table: &Built, mode: Mode, keys: Keys) -> Result<(), Failure> {
        let layout = self.table.layout();
        for_each_answer(table, mode, keys, |position, answer| {
            match answer == layout.answer_for(position) {
                true => Ok(()),
                false => Err(Failure::new(
                    Status::Wrong,
                    format!("key {} lacks its value in the table", position + 1),
                )),
            }
        })
    }

    fn false_positives(&self, table: &Built, absent: Keys) -> Result<f64, Failure> {
        // A crash's row ends with what was printed last.
        eprintln!("on a key outside the set");
        let mut found = 0;
        for_each_answer(table, Mode::Throughput, absent, |_, answer| {
            found += usize::from(answer != ABSENT);
            Ok(())
        })?;
        eprintln!("in the table");
        if found > 0 && self.table.kind == TableKind::Keys {
            return Err(Failure::new(
                Status::Wrong,
                format!("{found} absent keys have a value in the table"),
            ));
        }
        Ok(found as f64 / absent.len() as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_value_or_a_missed_absence_is_wrong() {
        let table = TableRecord {
            kind: TableKind::Keys,
            value_bytes: 8,
            inline_key_bytes: None,
            absent: 0.0,
        };
        let keys = Keys::Integers(&[0, 1, 2]);
        let absent = Some(Keys::Integers(&[3]));
        let lookups = Lookups { table, queries: Blocks::new(keys), absent };
        for (answers, fault) in [([0, 2, 2, ABSENT], "key 2 lacks"), ([0, 1, 2, 0], "1 absent")] {
            let table = Built::of::<phfbench_method::keys::Integers>(4, None, move |key| {
                answers[key as usize]
            });
            let failure = lookups.measure(&table, keys, &mut Measurement::default()).unwrap_err();
            assert!(
                failure.status == Status::Wrong && failure.message.contains(fault),
                "{failure:?}"
            );
        }
    }
}
