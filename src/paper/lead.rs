//! Where SicHash builds faster than every other method, and by how much.

use super::claim::{Outcome, RISK, Topic, Verdict, with_interval};
use super::{Claim, Data, Rivals, published};
use crate::analysis::{Estimate, Group, Objective, Point, best_within};
use crate::contenders::label;
use crate::results::DEFAULT_LOAD_FACTORS;
use crate::text::units;
use itertools::Itertools;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// The load factors and the largest space at which the paper has SicHash in the lead.
const CLAIMED_LOADS: [f64; 4] = [0.85, 0.9, 0.95, 0.97];
const CLAIMED_BITS: f64 = 2.5;

/// The paper's largest lead is 3 in its text, which is rounded, and 4.3 in its table.
const CLAIMED_LEAD: RangeInclusive<f64> = 2.5..=4.5;

/// Two speeds are alike if they differ by less than this factor.
const ALIKE: f64 = 1.5;

/// Noise alone can make one measurement this many times too slow.
const CLOSE: f64 = 1.25;

/// The fastest to build within one space budget.
struct Duel<'a> {
    bits: f64,
    /// `None` if no SicHash is that small.
    ours: Option<&'a Point>,
    theirs: &'a Point,
    /// A rival may have a faster setting between two measured ones, but none faster than the larger.
    theirs_at_best: &'a Point,
}

impl Duel<'_> {
    /// How many times as fast SicHash is.
    fn lead_over(&self, rival: &Point) -> Option<Estimate> {
        Some(rival.times[&Objective::Build].over(&self.ours?.times[&Objective::Build]))
    }

    fn verdict_against(&self, rival: &Point) -> Verdict {
        self.lead_over(rival)
            .map_or(Verdict::Differs, |lead| Verdict::above(lead.interval_at(RISK), 1.0))
    }
}

/// One for each budget, in steps of 0.01 bits, that a rival was measured to meet.
fn duels(group: &Group, load_factor: f64) -> Vec<Duel<'_>> {
    let rivals = group.methods().into_iter().filter(|&method| method != "sichash");
    let front_of = |method| group.front_of(method, load_factor, Objective::Build);
    let ours = front_of("sichash");
    let fronts: Vec<_> = rivals.map(front_of).collect();
    let duel = |bits: f64| {
        let small_enough =
            fronts.iter().filter(|front| front.first().is_some_and(|point| point.bits <= bits));
        let next_larger = small_enough
            .filter_map(|front| front.iter().find(|point| point.bits >= bits).or(front.last()));
        Some(Duel {
            bits,
            ours: best_within(ours.iter().copied(), bits, Objective::Build),
            theirs: best_within(fronts.iter().flatten().copied(), bits, Objective::Build)?,
            theirs_at_best: best_within(next_larger.copied(), f64::INFINITY, Objective::Build)?,
        })
    };
    (0..=250).map(|step| CLAIMED_BITS - f64::from(step) / 100.0).filter_map(duel).collect()
}

/// What verdicts on the fronts rest on: SicHash, the rivals that it is set against in either field,
/// and those that come close to them.
pub fn deciding(group: &Group, fields: [Rivals; 2]) -> Vec<Point> {
    let ours = group.points.iter().filter(|point| point.spec.method == "sichash");
    let mut specs: BTreeSet<_> = ours.map(|point| point.spec.clone()).collect();
    for field in fields.map(|rivals| rivals.of(group)) {
        for load_factor in DEFAULT_LOAD_FACTORS {
            for duel in duels(&field, load_factor) {
                let is_close = |point: &&Point| {
                    point.bits <= duel.bits && point.build() <= CLOSE * duel.theirs.build()
                };
                let rivals = field.reaching(load_factor).filter(is_close);
                specs.extend(rivals.chain([duel.theirs_at_best]).map(|point| point.spec.clone()));
            }
        }
    }
    group.only(|point| specs.contains(&point.spec)).points
}

/// The percent of budgets that SicHash surely wins, and that it wins or may win.
fn shares(group: &Group, load_factor: f64) -> Option<(f64, f64)> {
    let duels = Some(duels(group, load_factor)).filter(|duels| !duels.is_empty())?;
    let sure =
        duels.iter().filter(|duel| duel.verdict_against(duel.theirs_at_best) == Verdict::Holds);
    let possible =
        duels.iter().filter(|duel| duel.verdict_against(duel.theirs) != Verdict::Differs);
    let percent = |count: usize| 100.0 * count as f64 / duels.len() as f64;
    Some((percent(sure.count()), percent(possible.count())))
}

fn leads(group: &Group, load_factors: &[f64]) -> Outcome {
    let mut parts = Vec::new();
    let mut verdict = Verdict::Holds;
    for &load_factor in load_factors {
        let (surely, perhaps) = shares(group, load_factor)?;
        let at_least = if surely < perhaps { format!("{surely:.0} to ") } else { String::new() };
        parts.push(format!("{at_least}{perhaps:.0}% at load {load_factor}"));
        verdict = verdict.min(Verdict::above(Some((surely, perhaps)), 50.0));
    }
    Some((format!("of the budgets, {}", parts.join(", ")), verdict))
}

/// The largest of many noisy leads is partly luck, so they share the risk.
fn largest_lead(group: &Group) -> Outcome {
    let mut leads: Vec<(Duel, Estimate)> = Vec::new();
    let mut may_reach = false;
    for duel in CLAIMED_LOADS.into_iter().flat_map(|load_factor| duels(group, load_factor)) {
        let Some((lead, as_measured)) =
            duel.lead_over(duel.theirs_at_best).zip(duel.lead_over(duel.theirs))
        else {
            continue;
        };
        may_reach |= Verdict::above(as_measured.interval_at(RISK), *CLAIMED_LEAD.start())
            != Verdict::Differs;
        if !leads.iter().any(|(known, _)| {
            (known.ours, known.theirs_at_best) == (duel.ours, duel.theirs_at_best)
        }) {
            leads.push((duel, lead));
        }
    }
    let risk = RISK / leads.len() as f64;
    let assured = |lead: &Estimate| lead.interval_at(risk).map_or(lead.value, |(low, _)| low);
    let (duel, lead) = leads.iter().max_by(|a, b| assured(&a.1).total_cmp(&assured(&b.1)))?;
    let verdict = match Verdict::within(lead.interval_at(risk), CLAIMED_LEAD) {
        Verdict::Differs if may_reach && lead.value < *CLAIMED_LEAD.start() => {
            Verdict::Inconclusive
        }
        verdict => verdict,
    };
    let lead = with_interval(lead, risk);
    let rival = label(&duel.theirs_at_best.spec.method);
    Some((format!("{lead} times as fast as {rival} within {:.2} bits", duel.bits), verdict))
}

/// The lead over the closest rival, at the budget where it is the median.
fn usual_lead(group: &Group) -> Outcome {
    let duels = CLAIMED_LOADS.into_iter().flat_map(|load_factor| duels(group, load_factor));
    let mut leads: Vec<_> = duels.filter_map(|duel| duel.lead_over(duel.theirs)).collect();
    leads.sort_by(|a, b| a.value.total_cmp(&b.value));
    let lead = leads.get(leads.len() / 2)?;
    let verdict = Verdict::within(lead.interval(), 1.0 / ALIKE..=ALIKE);
    Some((format!("{} times as fast as the closest", with_interval(lead, RISK)), verdict))
}

/// The paper's field in the largest sweep of a wanted size, if it has the main rivals.
fn field(data: &Data, wanted: impl Fn(u64) -> bool) -> Option<Group> {
    let group = data.groups.iter().rfind(|group| wanted(group.n))?;
    let has = |name| group.methods().contains(name);
    ["sichash", "pthash", "chd", "recsplit"].iter().all(has).then(|| data.papers.of(group))
}

fn smallest(group: &Group, load_factor: f64) -> Option<(String, &Point)> {
    let point = best_within(group.reaching(load_factor), f64::INFINITY, Objective::Space)?;
    Some((format!("{}, {:.3} bits", label(&point.spec.method), point.bits), point))
}

pub fn claims(data: &Data) -> Vec<Claim> {
    let main = field(data, |n| n == data.scale.n);
    judge(main.as_ref(), &CLAIMED_LOADS, field(data, |n| n <= 1_000_000).as_ref())
}

/// On the points that the paper lists.
pub fn claims_on_papers_values() -> Vec<Claim> {
    judge(Some(&published::fronts()), &published::PANELS[..2], None)
}

fn judge(field: Option<&Group>, load_factors: &[f64], small: Option<&Group>) -> Vec<Claim> {
    let figure = |group: Option<&Group>| {
        group.map_or(String::new(), |group| format!("pareto-{}-paper", units::count(group.n)))
    };
    vec![
        Claim {
            claim: "SicHash builds fastest from load 0.85 to 0.97",
            paper: "dominates the front",
            criterion: "at each of the loads 0.85, 0.9, 0.95 and 0.97, for more than half of the space budgets from \
                        the smallest rival to 2.5 bits; the range runs from sure wins to possible ones. \
                        A sure win also beats each rival's next larger setting",
            topic: Topic::Time,
            figure: figure(field),
            outcome: field.and_then(|group| leads(group, load_factors)),
        },
        Claim {
            claim: "its lead is up to three times",
            paper: "for some space requirements, up to 3 times; its table has one lead of 4.3",
            criterion: "its largest lead at those loads and budgets is from 2.5 to 4.5 times, against each rival's next \
                        larger setting, by an interval that allows for the choice among all",
            topic: Topic::Time,
            figure: figure(field),
            // At the smallest budgets CHD is the only rival, and the paper lists no point of it.
            outcome: field.filter(|group| group.methods().contains(&"chd")).and_then(largest_lead),
        },
        Claim {
            claim: "up to a million keys the closest rivals are comparable",
            paper: "comparable",
            criterion: "at a million keys, the median of its leads at those loads and budgets is within a factor of 1.5",
            topic: Topic::Time,
            figure: figure(small),
            outcome: small.and_then(usual_lead),
        },
        Claim {
            claim: "RecSplit gives the smallest minimal function",
            paper: "RecSplit",
            criterion: "among all minimal functions that were measured",
            topic: Topic::Space,
            figure: figure(field),
            outcome: field
                .and_then(|group| smallest(group, 1.0))
                .map(|(text, point)| (text, Verdict::exactly(point.spec.method == "recsplit"))),
        },
    ]
}

pub fn findings(data: &Data) -> Vec<[String; 2]> {
    let Some(group) = data.groups.iter().find(|group| group.n == data.scale.n) else {
        return Vec::new();
    };
    let group = &Rivals::Today.of(group);
    let at = |&load_factor: &f64| {
        Some(format!("{} at load {load_factor}", smallest(group, load_factor)?.0))
    };
    let smallest = DEFAULT_LOAD_FACTORS.iter().filter_map(at).join("; ");
    let answers = [
        ("The smallest function", Some(smallest)),
        (
            "Where SicHash builds fastest, up to 2.5 bits",
            leads(group, &DEFAULT_LOAD_FACTORS).map(|outcome| outcome.0),
        ),
        (
            "SicHash's largest sure lead from load 0.85 to 0.97",
            largest_lead(group).map(|outcome| outcome.0),
        ),
    ];
    answers.into_iter().filter_map(|(question, answer)| Some([question.into(), answer?])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::fronts::EXPERIMENT;
    use crate::paper::made_up::{NOISY, QUIET, Truth, data, verdicts};

    /// SicHash against three rivals of 2 bits, 400 ns and a little more. Today's methods beat them all.
    fn verdicts_with(sichash: Truth, noise: f64) -> Vec<Verdict> {
        let rival = |spec, bits| Truth { bits, build: 400.0, ..Truth::of(spec) };
        let today = Truth { bits: 1.5, build: 10.0, ..Truth::of("consensus") };
        let truths =
            [sichash, rival("recsplit", 2.0), rival("pthash", 2.1), rival("chd", 2.2), today];
        verdicts(&EXPERIMENT, &data(&truths, noise))
    }

    #[test]
    fn each_claim_can_hold_differ_or_stay_open() {
        use Verdict::*;
        let sichash = |bits, build| Truth { bits, build, ..Truth::of("sichash") };
        assert_eq!(verdicts_with(sichash(2.05, 100.0), QUIET), [Holds, Holds, Differs, Holds]);
        assert_eq!(verdicts_with(sichash(1.9, 500.0), QUIET), [Differs, Differs, Holds, Differs]);
        assert_eq!(verdicts_with(sichash(2.05, 100.0), NOISY)[..3], [Inconclusive; 3]);
        assert_eq!(verdicts_with(sichash(2.05, 200.0), QUIET)[1], Differs, "2 is not 3");
        assert_eq!(verdicts_with(sichash(2.05, 25.0), QUIET)[1], Differs, "nor is 16");
        assert_eq!(
            verdicts_with(sichash(2.4, 100.0), QUIET)[0],
            Differs,
            "it meets few of the budgets"
        );
    }

    #[test]
    fn a_gap_in_a_rivals_front_is_no_sure_win() {
        let at = |spec, bits, build| Truth { bits, build, ..Truth::of(spec) };
        let truths = [
            at("sichash", 1.7, 100.0),
            at("recsplit:leaf=12", 1.6, 2000.0),
            at("recsplit:leaf=2", 2.5, 90.0),
            at("pthash", 3.0, 400.0),
            at("chd", 3.0, 400.0),
        ];
        assert_eq!(verdicts(&EXPERIMENT, &data(&truths, QUIET))[..2], [Verdict::Inconclusive; 2]);
    }

    #[test]
    fn the_best_rivals_of_both_fields_decide_with_those_close_to_them() {
        let at = |spec, bits, build| Truth { bits, build, ..Truth::of(spec) };
        let deciding_ones = [
            at("sichash", 2.2, 900.0),
            at("phastr", 1.9, 50.0),
            at("recsplit:leaf=8", 2.0, 400.0),
            at("recsplit:leaf=2", 2.7, 90.0),
            at("wbpm:b=64", 2.1, 480.0),
        ];
        let specs = |points: Vec<Point>| {
            points.into_iter().map(|point| point.spec).collect::<BTreeSet<_>>()
        };
        let expected = specs(data(&deciding_ones, QUIET).points);
        let mut all = Vec::from(deciding_ones);
        all.extend([at("wbpm:b=1024", 2.05, 600.0), at("phast", 2.0, 100.0)]);
        assert_eq!(
            specs(deciding(&data(&all, QUIET).groups[0], Data::default().fields())),
            expected
        );
    }

    #[test]
    fn the_papers_own_points_meet_the_criteria_that_they_can_be_tried_on() {
        let verdicts =
            claims_on_papers_values().into_iter().filter_map(|claim| Some(claim.outcome?.1));
        assert_eq!(verdicts.into_iter().collect::<Vec<_>>(), [Verdict::Holds; 2]);
    }

    #[test]
    fn a_budget_without_a_rival_is_no_win() {
        let small_and_slow =
            Truth { load_factor: 0.97, bits: 1.0, build: 500.0, ..Truth::of("sichash") };
        assert_eq!(verdicts_with(small_and_slow, QUIET)[0], Verdict::Differs);
    }
}
