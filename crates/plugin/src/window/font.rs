//! Finds a font with kana among the system's, since one would be larger than all the plug-in.

use ab_glyph::{Font, FontRef};
use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{FontData, FontFamily};

/// Tried before the rest, since fonts for Chinese draw some characters otherwise.
const JAPANESE_FAMILIES: [&str; 5] = ["JP", "Yu Gothic", "Meiryo", "Hiragino", "IPA"];

/// Whether the text has kana or kanji. The search is too slow to make for nothing.
pub(super) fn is_needed(text: &str) -> bool {
    text.chars().any(|symbol| matches!(symbol, '\u{3000}'..='\u{9fff}' | '\u{ff00}'..='\u{ffef}'))
}

/// Says whether there was one.
pub(super) fn add_japanese(egui: &egui::Context) -> bool {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    let mut faces: Vec<_> = fonts.faces().collect();
    faces.sort_by_key(|face| {
        let is_named = |part: &&str| face.families.iter().any(|family| family.0.contains(part));
        (!JAPANESE_FAMILIES.iter().any(is_named), face.weight.0.abs_diff(fontdb::Weight::NORMAL.0))
    });
    // egui reads fonts with ab_glyph too, and panics at one that it cannot.
    let with_kana = |bytes: &[u8], index| {
        let font = FontRef::try_from_slice_and_index(bytes, index).ok()?;
        let kana = Some(font.glyph_id('あ')).filter(|glyph| glyph.0 != 0)?;
        font.outline(kana).and(font.units_per_em())?;
        Some(FontData { index, ..FontData::from_owned(bytes.to_vec()) })
    };
    let Some(font) = faces.iter().find_map(|face| fonts.with_face_data(face.id, with_kana)?) else {
        return false;
    };
    let fallback = |family| InsertFontFamily { family, priority: FontPriority::Lowest };
    let families = [FontFamily::Proportional, FontFamily::Monospace].map(fallback);
    egui.add_font(FontInsert::new("japanese", font, families.into()));
    egui.request_repaint();
    true
}
