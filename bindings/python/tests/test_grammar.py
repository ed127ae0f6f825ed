"""Loading, and what goes wrong in it."""

import doctest
import os
import unicodedata
from pathlib import Path

import phonc
import pytest
from phonc import Grammar, Machine


def test_the_examples_in_the_docs_hold(monkeypatch, examples):
    monkeypatch.chdir(examples.parent)
    page = (examples.parent / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    runner.run(doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0))
    assert runner.tries > 20 and not runner.failures
    assert doctest.testmod(phonc) == (0, 3)


def test_a_mistake_is_drawn_on_its_source():
    with pytest.raises(phonc.GrammarError) as caught:
        Grammar.parse("use ipa\nrule r: a -> [+voise]")
    (message,) = caught.value.messages
    assert (message.code, message.line, message.column) == ("unknown-feature", 2, 16)
    assert message.text in str(caught.value)
    assert "2 │ rule r: a -> [+voise]" in message.text and "did you mean `voice`?" in message.text


def test_imports_are_found_beside_the_file_or_in_the_current_folder(tmp_path, monkeypatch):
    (tmp_path / "sounds.phon").write_text("symbols a b")
    (tmp_path / "g.phon").write_text('use "sounds.phon"\nrule r: a -> b')
    assert Grammar.load(tmp_path / "g.phon").apply("a") == "b"
    monkeypatch.chdir(tmp_path)
    assert Grammar.parse('use "sounds.phon"\nrule r: b -> a').apply("b") == "a"


def test_given_files_are_the_only_ones(tmp_path, monkeypatch):
    (tmp_path / "sounds.phon").write_text("symbols a b")
    monkeypatch.chdir(tmp_path)
    source = 'use "sounds.phon"\nrule r: a -> b'
    assert Grammar.parse(source, files={"sounds.phon": "symbols a b c"}).apply("ca") == "cb"
    with pytest.raises(phonc.GrammarError, match="no such file"):
        Grammar.parse(source, files={})


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes")
def test_a_pipe_is_not_imported(tmp_path):
    os.mkfifo(tmp_path / "pipe.phon")
    (tmp_path / "g.phon").write_text('use "pipe.phon"')
    with pytest.raises(phonc.GrammarError, match="not a plain file"):
        Grammar.load(tmp_path / "g.phon")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_are_read_as_people_save_them(tmp_path, encoding):
    source = unicodedata.normalize("NFD", "symbols a é\r\nrule é: a -> é\r\n")
    (tmp_path / "g.phon").write_bytes(source.encode(encoding))
    grammar = Grammar.load(tmp_path / "g.phon")
    assert unicodedata.normalize("NFC", grammar.apply("a")) == "é" and grammar.check().rule("é").isl == 1


def test_each_kind_of_file_has_its_own_loader(tmp_path, devoicing, examples):
    devoicing.save(tmp_path / "d.pfst")
    assert Machine.load(tmp_path / "d.pfst").equiv(devoicing)
    with pytest.raises(phonc.FileError, match="Machine.load"):
        Grammar.load(tmp_path / "d.pfst")
    with pytest.raises(phonc.FileError, match="Grammar.load"):
        Machine.load(examples / "turkish.phon")
    with pytest.raises(phonc.FileError):
        Machine.from_bytes(devoicing.compile().to_bytes()[:-1])
    with pytest.raises(FileNotFoundError):
        Grammar.load(tmp_path / "missing.phon")


@pytest.mark.parametrize(
    "slip",
    [lambda: Grammar.load("use ipa\n"), lambda: Grammar.parse(Path("g.phon")), lambda: Grammar("use ipa")],
)
def test_taking_one_constructor_for_another_is_explained(slip):
    with pytest.raises((TypeError, ValueError), match=r"`Grammar\.(parse|load)"):
        slip()


def test_every_released_pfst_opens(examples):
    files = sorted((examples.parent / "tests/data").glob("pfst-v*/*.pfst"))
    assert len({file.parent for file in files}) >= 3
    for file in files:
        machine = Machine.load(file)
        assert Machine.from_bytes(machine.to_bytes()).rule_names == machine.rule_names


def test_a_doubtful_grammar_warns_once_at_the_callers_line():
    grammar = Grammar.parse("use ipa\ninventory a t\nrule r: [+nasal] -> t")
    with pytest.warns(phonc.PhoncWarning, match="╭─") as caught:
        grammar.apply("a")
    assert caught[0].filename == __file__
    assert grammar.compile().apply("a") == "a"


def test_tests_are_false_if_one_fails(turkish):
    assert turkish.test() and turkish.test().passed == 11
    failed = Grammar.parse('symbols a b\nrule r: a -> b\ntest "a" -> "a"').test()
    assert not failed and failed.messages[0].witness == (("a", "b"),)
    assert not Grammar.parse("symbols a b\nrule r: a -> b / b _\nexpect r isl 1").test()


def test_a_rule_that_is_too_large_is_interpreted():
    grammar = Grammar.parse("symbols a b\nrule r: a -> b / b" + " []" * 24 + " _")
    word = "b" + "a" * 25
    with pytest.warns(phonc.PhoncWarning, match="too large"):
        assert grammar.apply_all([word]) == [word[:-1] + "b"] == [grammar.interpret(word)]
    with pytest.raises(phonc.LimitError, match="too large"):
        grammar.compile()
