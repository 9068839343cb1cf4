//! The files of the page, which are compiled into the command.

macro_rules! page_files {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../page/", $name)))),*] };
}

const OWN: &[(&str, &str)] = page_files![
    "index.html",
    "studio.css",
    "api.js",
    "capture.js",
    "editor.js",
    "elements.js",
    "hear.js",
    "lists.js",
    "main.js",
    "mend.js",
    "meters.js",
    "microphone.js",
    "notation.js",
    "pitch.js",
    "plots.js",
    "record.js",
    "screens.js",
    "shelves.js",
    "speaker.js",
    "start.js",
    "take.js",
    "voice.js",
    "waveform.js",
];

/// The report's styles, and its drawing code as a module, whose types are in `report.d.ts`.
const OF_REPORT: &[(&str, &str)] = &[
    ("report.css", include_str!("../../report/page/page.css")),
    (
        "report.js",
        concat!(
            "import { byId, html, scale } from './elements.js';\n",
            include_str!("../../report/page/spectrogram.js"),
            include_str!("../../report/page/plots.js"),
            "export { GUTTER, Plot, TOP_HERTZ, colour, spectrogram };\n",
        ),
    ),
];

/// The media type and the text of a file.
pub(super) fn find(name: &str) -> Option<(&'static str, &'static str)> {
    let name = if name.is_empty() { "index.html" } else { name };
    let &(_, text) = OWN.iter().chain(OF_REPORT).find(|file| file.0 == name)?;
    let kind = match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        _ => "text/javascript; charset=utf-8",
    };
    Some((kind, text))
}
