//! Terms and credit from the files that a voicebank's author writes for people.

use ovpack_text::message::quoted;

use super::builder::Builder;
use super::text::lines;
use crate::files::Entry;
use crate::files::names::Terms;
use crate::types::limits;

/// Further down, "by" is more likely to be prose than a byline.
const BYLINE_WITHIN_LINES: usize = 8;

/// Every licence, wherever it lies, after the readmes that lie nearest to the top.
pub(crate) fn read(builder: &mut Builder) {
    let depth = |entry: &Entry| entry.name.trim_start_matches("../").matches('/').count();
    let files = builder.files.entries();
    let mut files: Vec<_> = files.filter_map(|it| Some((Terms::named(&it.name)?, it))).collect();
    files.sort_by_key(|&(kind, entry)| (kind, depth(entry), entry.name.starts_with("../")));
    let top = files.first().map_or(0, |(_, entry)| depth(entry));
    files.retain(|&(kind, entry)| kind != Terms::Readme || depth(entry) == top);

    let mut texts = Vec::new();
    for (kind, entry) in files {
        let text = match kind {
            Terms::Document => Some(format!("See {} in the voicebank.", quoted(&entry.name))),
            _ => builder.text(entry).map(|text| tidied(&text)),
        };
        texts.extend(text.filter(|text| !text.is_empty() && !texts.contains(text)));
    }
    let voicebank = &mut builder.voicebank;
    if voicebank.credit.is_empty() {
        voicebank.credit = byline(&texts.join("\n"), &voicebank.name).unwrap_or_default();
    }
    // If they must be cut, the readme goes before a licence does.
    if texts.iter().map(|text| text.len() + 2).sum::<usize>() > limits::ABOUT_BYTES {
        texts.reverse();
    }
    voicebank.terms = texts.join("\n\n");
}

fn tidied(text: &str) -> String {
    text.trim().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}

/// Finds "NAME by AUTHOR", on one line or two.
fn byline(readme: &str, name: &str) -> Option<String> {
    lines(readme).take(BYLINE_WITHIN_LINES).find_map(|(_, line)| {
        if let Some(author) = line.strip_prefix("by ") {
            return Some(format!("{name} by {author}"));
        }
        let (title, _) = line.split_once(" by ")?;
        (name.starts_with(title) || title.starts_with(name)).then(|| line.to_owned())
    })
}
