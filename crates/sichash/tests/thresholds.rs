use sichash::Mix;
use sichash::overload::load_at_first_failure;

fn median_load(p1: f64, p2: f64, cells: usize, tables: u64) -> f64 {
    let load = |seed| load_at_first_failure(Mix::new(p1, p2).unwrap(), cells, seed).unwrap();
    let mut loads: Vec<f64> = (0..tables).map(load).collect();
    loads.sort_by(f64::total_cmp);
    loads[loads.len() / 2]
}

#[test]
fn thresholds_are_the_papers() {
    let known = [
        (1.0, 0.0, 0.5),
        (0.0, 1.0, 0.97677),
        (0.1, 0.8, 0.98112),
        (0.33, 0.34, 0.9885),
        (0.5, 0.0, 0.9921),
    ];
    for (p1, p2, expected) in known {
        let threshold = Mix::new(p1, p2).unwrap().load_threshold();
        assert!((threshold - expected).abs() < 6e-5, "{p1}, {p2}: {threshold}");
    }
}

#[test]
fn two_choice_keys_alone_can_overload_a_table() {
    let threshold = Mix::new(0.8, 0.0).unwrap().load_threshold();
    assert!(threshold > 0.62, "{threshold}");
    let reached = median_load(0.8, 0.0, 200_000, 21);
    assert!((reached - threshold).abs() < 0.02, "{reached} against {threshold}");
}

#[test]
fn small_tables_reach_the_loads_that_the_authors_measured() {
    for (p1, p2, expected, tolerance) in [(1.0, 0.0, 0.568, 0.015), (0.0, 1.0, 0.978, 0.0025)] {
        let reached = median_load(p1, p2, 500, 501);
        assert!((reached - expected).abs() < tolerance, "{p1}, {p2}: {reached}");
    }
}

#[test]
fn the_mix_for_a_threshold_just_reaches_it() {
    for load in [0.6, 0.85, 0.97] {
        let excess = Mix::for_threshold(load, 0.3).unwrap().load_threshold() - load;
        assert!((0.0..1e-3).contains(&excess), "{load}: {excess}");
    }
    assert_eq!(Mix::for_threshold(0.99999, 0.0), None);
}
