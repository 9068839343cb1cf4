//! Terms and credit from the files that a voicebank's author writes for people.

use super::builder::Builder;
use super::text::lines;
use crate::files::names;

/// Further down, "by" is more likely to be prose than a byline.
const BYLINE_WITHIN_LINES: usize = 8;

pub(crate) fn read(builder: &mut Builder) {
    let text =
        |name| builder.optional_text(name).or_else(|| builder.optional_text(&format!("../{name}")));
    let texts: Vec<_> = names::TERMS.into_iter().filter_map(text).collect();
    let texts: Vec<_> = texts.iter().map(|(text, _)| tidied(text)).collect();
    let voicebank = &mut builder.voicebank;
    voicebank.terms = texts.join("\n\n");
    if voicebank.credit.is_empty() {
        voicebank.credit = byline(&voicebank.terms, &voicebank.name).unwrap_or_default();
    }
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
