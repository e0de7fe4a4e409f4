//! Verifying a whole table.

use super::queries::for_each_answer;
use crate::results::{Failure, Status, TableKind, TableRecord};
use phfbench_method::table::ABSENT;
use phfbench_method::{Built, Keys, Mode};

/// Checks that every key has its value, in each loop that is timed.
pub fn verify(table: &Built, record: TableRecord, keys: Keys) -> Result<(), Failure> {
    let layout = record.layout();
    let check = |position: usize, answer| {
        if answer == layout.answer_for(position) {
            return Ok(());
        }
        Err(Failure::new(
            Status::Wrong,
            format!("key {} lacks its value in the table", position + 1),
        ))
    };
    for_each_answer(table, Mode::Throughput, keys, check)?;
    for_each_answer(table, Mode::Latency, keys, check)
}

/// The share of the absent keys that get a value. A table that stores its keys must give none.
pub fn false_positives(table: &Built, record: TableRecord, absent: Keys) -> Result<f64, Failure> {
    // A crash's row ends with what was printed last.
    eprintln!("on a key outside the set");
    let mut found = 0;
    for_each_answer(table, Mode::Throughput, absent, |_, answer| {
        found += usize::from(answer != ABSENT);
        Ok(())
    })?;
    eprintln!("in the table");
    if found > 0 && record.kind == TableKind::Keys {
        let message = format!("{found} absent keys have a value in the table");
        return Err(Failure::new(Status::Wrong, message));
    }
    Ok(found as f64 / absent.len() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use phfbench_method::keys::Integers;

    #[test]
    fn a_wrong_value_or_a_missed_absence_is_wrong() {
        let record = TableRecord {
            kind: TableKind::Keys,
            value_bytes: 8,
            inline_key_bytes: None,
            absent: 0.0,
        };
        let answers = [0, 2, 2, 0];
        let table = Built::of::<Integers>(4, None, move |key| answers[key as usize]);
        let wrong_value = verify(&table, record, Keys::Integers(&[0, 1, 2])).unwrap_err();
        let missed = false_positives(&table, record, Keys::Integers(&[3])).unwrap_err();
        for (failure, fault) in [(wrong_value, "key 2 lacks"), (missed, "1 absent")] {
            assert!(
                failure.status == Status::Wrong && failure.message.contains(fault),
                "{failure:?}"
            );
        }
    }
}
