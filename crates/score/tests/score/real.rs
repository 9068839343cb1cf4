use std::path::Path;

use ovpack_score::Score;

use crate::{melody, sung};

fn read(name: &str) -> Score {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/scores").join(name);
    let mut options = ovpack_score::Options::default();
    options.ignore_tuning = true;
    ovpack_score::read(&path, &options).unwrap()
}

#[test]
#[ignore = "needs the reference data"]
fn the_hymn_is_the_same_in_three_forms() {
    let hymn = read("ja.ustx");
    assert_eq!((hymn.notes.len(), hymn.warnings.len()), (147, 0));
    assert!(sung(&hymn).starts_with("sa ka e ni mi tSi ta + 4M"));
    assert_eq!(read("ja-UTF8.mid").notes, hymn.notes);
    assert_eq!(read("ja-ShiftJIS.mid").notes, hymn.notes);
}

#[test]
#[ignore = "needs the reference data"]
fn the_examples_are_read() {
    let mary = read("music.json");
    assert_eq!((mary.notes.len(), mary.warnings.len()), (26, 0));
    let jabberwocky = read("jabberwocky.json");
    assert!(sung(&jabberwocky).starts_with("twVz brI lIg @nd D@ slaI Di toUvz"));
    assert_eq!(jabberwocky.warnings, [""; 0]);
    assert!(melody(&read("example.mid")).starts_with("48@0+0.5 50@0.5+0.5"));
    assert!(sung(&read("sakura.ust")).starts_with("sa kM 4a sa kM 4a"));
}
