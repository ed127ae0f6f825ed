//! Output goes where the shell and the file system say, and destroys nothing.

use crate::support::Folder;

const T: &str = "examples/turkish.phon";

#[test]
fn a_file_that_the_shell_has_opened_is_added_to() {
    let folder = Folder::new();
    let dot = folder.phonc(&format!("compile {T} --emit dot -o -")).ok();
    for output in ["/dev/stdout >> log", "/dev/fd/1 >> log", "/dev/fd/3 3>> log", "link >> log", "log >> log"]
    {
        folder
            .write("log", "earlier\n")
            .shell(&format!("ln -sf /dev/stdout link; phonc compile {T} --emit dot -o {output}"))
            .ok();
        assert!(folder.text("log") == format!("earlier\n{dot}"), "{output}");
    }
    folder.shell(&format!("phonc compile {T} --emit dot -o /dev/stderr 2> log")).ok();
    assert!(folder.text("log").starts_with(&dot));
    folder.shell(&format!("phonc compile {T} --emit att -o link > machine")).ok();
    assert!(folder.text("machine").starts_with("0\t") && !folder.path("link.syms").exists());
}

#[test]
fn an_input_is_never_written_to() {
    let folder = Folder::new();
    folder.write("w", "ev\tev\n").shell("ln w twin").ok();
    for line in [
        "apply T w >> w",
        "apply T < w >> w",
        "apply T w --trace >> twin",
        "apply T w --column 1 >> w",
        "unapply T w >> w",
        "learn - -o w < w",
        "learn w -o twin",
        "learn w -o - >> w",
    ] {
        folder.shell(&format!("ulimit -f 100; phonc {}", line.replace('T', T))).ends(2, &["choose another"]);
        assert_eq!(folder.text("w"), "ev\tev\n", "{line}");
    }
}

#[test]
fn a_read_only_file_stays_and_so_does_its_companion() {
    for protected in ["m.att", "m.syms"] {
        let folder = Folder::new();
        folder.write("m.att", "old").write("m.syms", "old");
        folder
            .shell(&format!("chmod a-w {protected}; phonc compile {T} -o m.att"))
            .ends(1, &[protected, "read-only"]);
        assert_eq!([folder.text("m.att"), folder.text("m.syms")], ["old"; 2]);
    }
}

#[test]
fn a_link_is_written_through_even_if_it_dangles() {
    let folder = Folder::new();
    folder.shell(&format!("mkdir d; ln -s real.dot d/link.dot; phonc compile {T} -o d/link.dot")).ok();
    assert!(folder.path("d/link.dot").is_symlink() && folder.text("d/real.dot").starts_with("digraph"));
    folder.shell(&format!("ln -s loop.dot loop.dot; phonc compile {T} -o loop.dot")).ends(1, &["circle"]);
}

#[test]
fn a_full_disk_is_reported_whatever_else_fails() {
    let folder = Folder::with_grammar("symbols a b\nrule r: a -> b\ntest \"a\" -> \"a\"\nexpect r nonlocal");
    folder.write("p", "a,a\n").write("other.phon", "symbols a b");
    for line in [
        "test g.phon --pairs p",
        "test g.phon",
        "equiv g.phon other.phon",
        "equiv g.phon other.phon --max-states 1 --words p",
        "check g.phon",
        "apply g.phon -w x",
        "--help",
    ] {
        folder.shell(&format!("phonc {line} > /dev/full")).ends(1, &["cannot write the output"]);
    }
}
