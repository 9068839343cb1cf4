//! What goes to standard error, and the wording of numbers in it.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Mutex;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use ovpack_text::message::{counted, printable_lines};
use ovpack_voicebank::Problem;

/// While watching: the warnings of the builds before, and those of this one.
static WARNED: Mutex<Option<[HashSet<String>; 2]>> = Mutex::new(None);

pub(crate) fn error(error: &anyhow::Error) {
    tell(format_args!("error: {error:#}"));
}

pub(crate) fn warn(warning: impl Display) {
    let warning = warning.to_string();
    if let Ok(Some([before, now])) = WARNED.lock().as_deref_mut() {
        let gist = without_line_number(&warning);
        let is_old = before.contains(&gist);
        now.insert(gist);
        if is_old {
            return;
        }
    }
    tell(format_args!("warning: {warning}"));
}

/// The first few problems of each kind, and for the rest one that counts them.
pub(crate) fn grouped<'a>(problems: impl IntoIterator<Item = &'a Problem>) -> Vec<Problem> {
    const IN_FULL: usize = 3;
    let mut groups = Vec::<Vec<&Problem>>::new();
    let mut places = HashMap::new();
    for problem in problems {
        // Without its values: what is in quotes, and numbers.
        let words: String = problem.message.replace("\\\"", "").split('"').step_by(2).collect();
        let kind = words.replace(|symbol: char| !symbol.is_alphabetic(), "");
        let place = *places.entry(kind).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(problem);
    }
    let shorten = |group: Vec<&Problem>| match &group[IN_FULL.min(group.len())..] {
        [first, _, ..] => {
            let count = group.len() - IN_FULL;
            let message = format!("and {count} more like that; `ovpack check` lists them");
            let rest = Problem { message, ..Problem::clone(first) };
            group.into_iter().take(IN_FULL).cloned().chain([rest]).collect()
        }
        _ => Vec::from_iter(group.into_iter().cloned()),
    };
    groups.into_iter().flat_map(shorten).collect()
}

/// Runs a build that says whether it reached its end, and holds back the warnings of the last.
pub(crate) fn only_new_warnings(build: impl FnOnce() -> bool) {
    drop(WARNED.lock().map(|mut warned| _ = warned.get_or_insert_default()));
    let is_whole = build();
    let mut warned = WARNED.lock();
    let Ok(Some([before, now])) = warned.as_deref_mut() else { return };
    if is_whole {
        match before.difference(now).count() {
            0 => {}
            gone => tell(format_args!("Mended: {}", counted(gone, "warning"))),
        }
        before.clear();
    }
    before.extend(now.drain());
}

/// A warning is no news for having moved down its file.
fn without_line_number(warning: &str) -> String {
    let (place, cause) = warning.split_once(": ").unwrap_or(("", warning));
    format!("{}{cause}", place.trim_end_matches(|symbol: char| symbol.is_ascii_digit()))
}

/// Unlike `eprintln!`, does not panic if nobody is listening.
pub(crate) fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable_lines(&message.to_string()));
}

/// A bar that shows only on a terminal, and leaves nothing behind.
pub(crate) fn progress_bar(doing: &'static str, steps: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {bar:30} {percent}%");
    ProgressBar::new(steps)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_message(doing)
        .with_finish(ProgressFinish::AndClear)
}

/// Shows a spinner on a terminal.
pub(crate) fn while_busy<T>(doing: &'static str, work: impl FnOnce() -> T) -> T {
    let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    let spinner = spinner.with_message(doing);
    spinner.enable_steady_tick(Duration::from_millis(200));
    work()
}

pub(crate) fn size(bytes: u64) -> String {
    match bytes {
        ..1_000 => format!("{bytes} B"),
        1_000..1_000_000 => format!("{:.1} kB", bytes as f64 / 1e3),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}
