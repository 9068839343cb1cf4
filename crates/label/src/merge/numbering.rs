//! Arpasing numbers the further takes of a unit: `s t`, `s t1`, `s t2`.

use std::collections::{HashMap, HashSet};

use ovpack_voicebank::record::{Label, Reading};

/// The least doubtful take gets the plain alias, which is the one that OpenUtau sings.
pub(crate) fn number_repeats(added: &mut [&mut Reading], existing: &[&Label]) {
    let taken: HashSet<&str> = existing.iter().map(|label| label.name.as_str()).collect();
    let mut labels: Vec<_> = added.iter_mut().flat_map(|reading| &mut reading.labels).collect();
    labels.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut next = HashMap::<String, usize>::new();
    for (label, _) in labels {
        let number = next.entry(label.name.clone()).or_default();
        label.name = loop {
            let alias =
                if *number == 0 { label.name.clone() } else { format!("{}{number}", label.name) };
            *number += 1;
            if !taken.contains(alias.as_str()) {
                break alias;
            }
        };
    }
}
