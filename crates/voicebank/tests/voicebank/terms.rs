//! Terms of use always reach the pack.

use crate::bank::Bank;

#[test]
fn a_licence_is_found_under_any_usual_name() {
    for name in [
        "LICENSE.md",
        "LICENCE",
        "Licence-en.TXT",
        "docs/Terms of Use.txt",
        "音源利用規約.txt",
        "COPYING",
    ] {
        assert_eq!(
            Bank::aliases("aa").with(name, "Not for sale").clean().terms,
            "Not for sale",
            "{name}"
        );
    }
    assert!(
        Bank::aliases("aa").with("License.pdf", [0xFF]).clean().terms.contains("\"License.pdf\"")
    );
}

#[test]
fn a_long_readme_does_not_crowd_out_the_licence() {
    let bank = Bank::aliases("aa").with("readme.txt", "Hello. ".repeat(10_000));
    assert!(bank.with("LICENSE", "Not for sale").open().terms.starts_with("Not for sale"));
}
