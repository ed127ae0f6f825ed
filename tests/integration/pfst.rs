use crate::support::{Folder, repository};
use crate::transcription::assert_all_map;

#[test]
fn a_machine_is_reproducible_and_does_what_its_grammar_does() {
    let folder = Folder::new();
    for name in ["a.pfst", "b.pfst"] {
        folder.phonc(&format!("compile examples/finnish.phon -o {name}")).ok();
    }
    assert!(folder.read("a.pfst") == folder.read("b.pfst"));
    for command in [
        "apply G -w ranta+llA --trace",
        "apply G -w ranta+llA --until harmony",
        "unapply G -w kodin --max 3",
        "explain G harmony",
        "check G",
    ] {
        let [grammar, machine] =
            ["examples/finnish.phon", "a.pfst"].map(|name| folder.phonc(&command.replace('G', name)).ok());
        // Only the rule's text tells what it does to each segment.
        assert_eq!(grammar.split("\nwhat it does to each").next(), Some(&*machine));
    }
    folder.phonc("equiv a.pfst examples/finnish.phon").ok();
    folder.phonc("apply a.pfst --engine reference").ends(2, &["needs a .phon grammar"]);
}

/// These files were written by the first version of the format, and must never be regenerated.
#[test]
fn files_of_format_version_1_still_open() {
    let folder = Folder::new();
    for name in ["turkish", "plateau", "learned", "no-passes"] {
        folder.write(name, std::fs::read(repository(&format!("tests/data/pfst-v1/{name}.pfst"))).unwrap());
    }
    assert_eq!(folder.phonc("apply turkish -w kitab+DA -w ɡydʒ").ok(), "kitapta\nɡytʃ\n");
    assert!(folder.phonc("check turkish").ok().contains("left tier-OSL with k = 2"));
    assert_eq!(folder.phonc("apply plateau -w LHLLHL").ok(), "LHHHHL\n");
    assert_eq!(folder.phonc("apply learned -w tad -w dd --mark-guesses").ok(), "tat\ndt?\n");
    assert_eq!(folder.phonc("apply no-passes -w ta").ok(), "ta\n");
}

/// Likewise for the second.
#[test]
fn files_of_format_version_2_still_open() {
    let folder = Folder::new();
    for name in ["open", "listed", "registers"] {
        folder.write(name, std::fs::read(repository(&format!("tests/data/pfst-v2/{name}.pfst"))).unwrap());
    }
    assert_eq!(folder.phonc("apply open -w anˈkag+ -w ɓad˧˥").ok(), "aŋˈkak+\nɓat˧˥\n");
    folder.phonc("apply open -w kʰad").ends(1, &["`kʰ`", "inventory from"]);
    assert_eq!(folder.phonc("apply listed -w t͡ʃʰa:+t.s -w tas").ok(), "tʃʰaːs.t\ntas\n");
    assert!(folder.phonc("check listed").ok().contains("metathesis  "));
    assert_eq!(folder.phonc("apply registers -w takad -w ˈpapapi -w abba").ok(), "taktakat\npapˈpapi\naba\n");
}

/// Likewise for the third.
#[test]
fn files_of_format_version_3_still_open() {
    let folder = Folder::new();
    for name in ["syllables", "variants"] {
        folder.write(name, std::fs::read(repository(&format!("tests/data/pfst-v3/{name}.pfst"))).unwrap());
    }
    assert_eq!(folder.phonc("apply syllables -w mista -w ˌa.sa+sis").ok(), "ˈmih.ta\nˌaˈsa+.sih\n");
    assert!(folder.phonc("check syllables").ok().contains("on the tier of syllables"));
    assert_eq!(folder.phonc("apply variants -w 'ab ab'").ok(), "aa ab~ab ab\n");
}

/// Likewise for the fourth.
#[test]
fn files_of_format_version_4_still_open() {
    let folder = Folder::new();
    for name in ["caseless", "verbatim"] {
        folder.write(name, std::fs::read(repository(&format!("tests/data/pfst-v4/{name}.pfst"))).unwrap());
    }
    assert_eq!(folder.phonc("apply caseless -w Atata-9 -w Ét").ok(), "adata-9\nít\n");
    assert_eq!(folder.phonc("apply verbatim -w kaiq -w ta").ok(), "keq\nta\n");
    folder.phonc("apply verbatim -w kˈa").ends(1, &["to include `ˈa`"]);
}

/// Likewise for the fifth.
#[test]
fn files_of_format_version_5_still_open() {
    let folder = Folder::new();
    for name in ["tones", "hangul", "registers"] {
        folder.write(name, std::fs::read(repository(&format!("tests/data/pfst-v5/{name}.pfst"))).unwrap());
    }
    assert_eq!(folder.phonc("apply tones -w 'ma²¹ ma²¹⁴ at | at3'").ok(), "ma³³ ma²¹⁴ ah | ah3\n");
    assert_eq!(folder.phonc("apply hangul -w 가각").ok(), "나각\n");
    assert_eq!(folder.phonc("apply registers -w takatáka -w tákataka").ok(), "taka\ntáka\n");
}

/// These were compiled from the same grammars as the files of version 5.
#[test]
fn older_files_read_tones_bars_and_hangul_as_they_did() {
    let folder = Folder::new();
    for name in ["tones", "hangul"] {
        folder.write(name, std::fs::read(repository(&format!("tests/data/pfst-v4/{name}.pfst"))).unwrap());
    }
    assert_eq!(folder.phonc("apply tones -w 'ma²¹ ma²¹⁴ at | at'").ok(), "ma³³ ma³³⁴ at | ah\n");
    folder.phonc("apply tones -w at3").ends(1, &["`3`"]);
    assert_eq!(folder.phonc("apply hangul -w 가각").ok(), "나낙\n");
}

#[test]
fn a_verbatim_file_with_syllables_reads_words_on_its_slow_path() {
    let header = "spelling verbatim\nfeatures syl long\nsegment t = [-syl]\nsegment a = [+syl]\n";
    let rules = "syllables:\n nucleus a\n onset t\nrule r optional: σ -> [+stress] / _ #";
    assert_all_map(&format!("{header}{rules}"), "", "at ˌtata", "ˈat~at ˌtaˈta~ˌta.ta");
    let own_mark = "use ipa-features\ndiacritic ˌ◌ = [+long]\ninventory t ˌt a\n";
    assert_all_map(&format!("{header}{own_mark}{rules}"), "", "aˌt", "ˈaˌt~aˌt");
}

#[test]
fn the_least_grammars_run_and_compile_under_the_least_limit() {
    for (source, word) in
        [("use ipa", "ta"), ("use ipa\nrule r: d -> t / _ #", "ta"), ("symbols a", "a"), ("", ",")]
    {
        let folder = Folder::with_grammar(source);
        folder.phonc("compile g.phon -o g.pfst --max-states 1").ok();
        for name in ["g.phon", "g.pfst"] {
            assert_eq!(
                folder.phonc(&format!("apply {name} -w {word} --max-states 1")).ok(),
                format!("{word}\n")
            );
            assert!(folder.phonc(&format!("check {name} --max-states 1")).ok().contains("`apply` runs"));
        }
    }
}

#[test]
fn a_cut_damaged_or_newer_file_gets_a_clear_error() {
    let folder = Folder::new();
    folder.phonc("compile examples/papers/votic.phon -o good.pfst").ok();
    let good = folder.read("good.pfst");
    let changed = |at: usize| {
        good.iter()
            .enumerate()
            .map(|(index, byte)| byte ^ if index == at { 16 } else { 0 })
            .collect::<Vec<u8>>()
    };
    let cases = [
        (good[..100].to_vec(), "cut short"),
        (good[..6].to_vec(), "cut short"),
        (changed(200), "damaged"),
        (changed(8), "newer phonc"),
        (b"symbols a".to_vec(), "not a .pfst"),
    ];
    for (bytes, message) in cases {
        folder.write("bad.pfst", bytes).phonc("apply bad.pfst").ends(1, &[message]);
    }
}

#[test]
fn a_failed_compile_leaves_files_as_they_were() {
    let folder = Folder::with_grammar("symbols a b\nrule r: a -> b\nexpect r nonlocal");
    folder.write("old.pfst", "precious").phonc("compile g.phon -o old.pfst").ends(1, &["false-expect"]);
    assert_eq!(folder.text("old.pfst"), "precious");
    folder.phonc("compile g.phon -o g.phon --emit pfst").ends(2, &["is an input"]);
    folder.phonc("compile examples/turkish.phon -o nowhere/x.pfst").ends(1, &["cannot write"]);
    folder.phonc("compile g.phon -o x.bin").ends(2, &["--emit"]);
}
