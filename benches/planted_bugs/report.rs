//! The results as Markdown.

use crate::measure::{ALL_CASES, BugResult, CASES_PER_RUN, Detections, PassResult, RUNS};

/// Prints a table with one row for each pass, and a total.
pub(crate) fn print_passes(results: &[PassResult]) {
    println!("| Language | Pass | Bugs | Runs that found the bug: `programs` | `prop_recursive` |");
    println!("|---|---|--:|--:|--:|");
    for pass in results {
        let bugs = Vec::from_iter(&pass.bugs);
        println!("| {} | {} | {} | {} |", pass.language, pass.name, bugs.len(), run_cells(&bugs));
    }
    let bugs = all_bugs(results);
    println!("| Total | | {} | {} |", bugs.len(), run_cells(&bugs));
}

/// Prints a table with one row for each bug, and a total.
pub(crate) fn print_bugs(results: &[PassResult]) {
    println!(
        "| Language | Pass | Bug | Runs that found it: `programs` | `prop_recursive` \
         | Cases that show it: `programs` | `prop_recursive` |"
    );
    println!("|---|---|---|--:|--:|--:|--:|");
    for pass in results {
        for bug in &pass.bugs {
            let runs = run_cells(&[bug]);
            let shares = format!("{} | {}", share(&bug.plkit), share(&bug.baseline));
            println!("| {} | {} | {} | {runs} | {shares} |", pass.language, pass.name, bug.name);
        }
    }
    println!("| Total | | | {} | | |", run_cells(&all_bugs(results)));
}

/// Prints how many bugs each strategy finds in all of its cases.
pub(crate) fn print_summary(results: &[PassResult]) {
    let bugs = all_bugs(results);
    let total = bugs.len();
    let plkit = bugs.iter().filter(|bug| bug.plkit.cases > 0).count();
    let baseline = bugs.iter().filter(|bug| bug.baseline.cases > 0).count();
    println!("\nEach bug has {RUNS} runs of {CASES_PER_RUN} cases.");
    println!(
        "Within {ALL_CASES} cases, `programs` finds {plkit} of the {total} bugs, \
         and `prop_recursive` finds {baseline}."
    );
}

fn all_bugs(results: &[PassResult]) -> Vec<&BugResult> {
    results.iter().flat_map(|pass| &pass.bugs).collect()
}

/// One cell for each strategy, with the runs that found one of `bugs`.
fn run_cells(bugs: &[&BugResult]) -> String {
    let total = bugs.len() * RUNS;
    let plkit: usize = bugs.iter().map(|bug| bug.plkit.runs).sum();
    let baseline: usize = bugs.iter().map(|bug| bug.baseline.runs).sum();
    format!("{plkit}/{total} | {baseline}/{total}")
}

fn share(detections: &Detections) -> String {
    let percentage = 100.0 * detections.cases as f64 / ALL_CASES as f64;
    format!("{percentage:.2}%")
}
