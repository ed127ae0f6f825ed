//! `phonc fmt`.

use crate::support::{Folder, files_in, saved_variants};

const UNTIDY: &str = "\n\nuse   ipa // the library\nclass  V={a,e ,i}   // vowels\n\n\n\nrule  r :\n// first\nt→d/V _ V\n      k->∅ / C₀ _ ## unless  C$1 _ $1\n";
const TIDY: &str = "use ipa              // the library\nclass V = {a, e, i}  // vowels\n\nrule r:\n  // first\n  t → d / V _ V\n  k -> ∅ / C₀ _ ## unless C$1 _ $1\n";

#[test]
fn only_white_space_changes_and_only_once() {
    let folder = Folder::with_grammar(UNTIDY);
    assert_eq!(folder.phonc("fmt --check g.phon").ends(1, &[]), "g.phon\n");
    assert_eq!(folder.text("g.phon"), UNTIDY);
    folder.phonc("fmt g.phon").ok();
    assert_eq!(folder.text("g.phon"), TIDY);
    assert_eq!(folder.phonc("fmt --check g.phon").ok(), "");
    assert_eq!(folder.pipe("fmt -", UNTIDY).ok(), TIDY);
}

#[test]
fn a_file_stays_as_it_was_saved() {
    let folder = Folder::new();
    for ((name, untidy), (_, tidy)) in saved_variants(UNTIDY).into_iter().zip(saved_variants(TIDY)) {
        folder.write("g.phon", untidy).phonc("fmt g.phon").ok();
        if ["BOM", "UTF-16LE", "UTF-16BE", "CRLF", "NFD"].contains(&name) {
            assert!(folder.read("g.phon") == tidy, "{name}");
        }
        folder.phonc("fmt --check g.phon").ok();
    }
}

#[test]
fn a_file_with_a_syntax_error_is_left_and_the_others_are_done() {
    let folder = Folder::with_grammar(UNTIDY);
    folder
        .write("bad.phon", "rule  r: a -> (")
        .phonc("fmt bad.phon missing.phon g.phon")
        .ends(1, &["error[syntax]", "missing.phon"]);
    assert_eq!([folder.text("bad.phon"), folder.text("g.phon")], ["rule  r: a -> (", TIDY]);
}

#[test]
fn the_examples_mean_the_same_afterwards() {
    let folder = Folder::new();
    for path in files_in("examples", "phon") {
        let name = format!("examples/{}", path.file_name().unwrap().to_str().unwrap());
        let visible = || folder.text(&name).replace(char::is_whitespace, "");
        let before = visible();
        folder.phonc(&format!("fmt {name}")).ok();
        assert_eq!(visible(), before);
        folder.phonc(&format!("test {name}")).ok();
    }
}
