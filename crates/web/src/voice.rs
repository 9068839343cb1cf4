//! What a pack holds, and what can be asked of it.

use ovpack_song::{Control, EngineKind, MouthShape, Pack, Phoneme};
use serde_json::{Value, json};

pub(crate) fn describe(pack: &Pack) -> Value {
    let metadata = pack.metadata();
    let colours = metadata.colours.iter().filter(|colour| !colour.is_empty());
    let phoneme = |it: Phoneme| json!({"phoneme": it.name(), "mouth": MouthShape::of(it).name()});
    json!({
        "name": metadata.name,
        "credit": metadata.credit,
        "terms": metadata.terms,
        "pitch": pack.pitch(),
        "engines": engines(|engine| engine.is_in(pack)),
        "colours": Value::from_iter(colours.cloned()),
        "controls": Value::from_iter(Control::ALL.iter().copied().map(control)),
        "phonemes": Value::from_iter(Phoneme::all().map(phoneme)),
    })
}

fn control(control: Control) -> Value {
    // By way of its shortest digits, or 0.3 would become 0.30000001192092896.
    let decimal = |number: f32| number.to_string().parse::<f64>().ok();
    json!({
        "name": control.name(),
        "min": decimal(*control.range().start()),
        "max": decimal(*control.range().end()),
        "default": decimal(control.default_value()),
        "help": control.help(),
        "engines": engines(|engine| control.affects(engine)),
    })
}

fn engines(is_listed: impl Fn(EngineKind) -> bool) -> Value {
    EngineKind::ALL.iter().filter(|&&it| is_listed(it)).map(|it| it.name()).collect()
}
