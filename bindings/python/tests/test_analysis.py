"""Verdicts, `equiv`, `unapply`, `order`, `learn` and exports."""

import json

import pandas
import phonc
import pytest
from phonc import UNKNOWN, Grammar


def test_an_answer_is_a_number_or_none(devoicing, turkish):
    verdict = devoicing.check().rule("d")
    assert (verdict.isl, verdict.left_osl, verdict.right_osl, verdict.is_local) == (2, None, 2, True)
    harmony = turkish.check().rule("harmony")
    assert harmony.is_local is False and (harmony.tiers[0].kind, harmony.tiers[0].name) == ("tier-osl", "V")
    with pytest.raises(phonc.UnknownNameError, match="did you mean `harmony`"):
        turkish.check().rule("harmonie")


def test_unknown_is_neither_yes_nor_no():
    grammar = Grammar.parse("symbols a b\nrule r: a -> b / b a a a _", max_states=2)
    report = grammar.check()
    assert report.cascade.left_states is UNKNOWN and UNKNOWN == "unknown"
    assert any("with_limits(max_states=8)" in note for note in report.notes)
    with pytest.raises(TypeError, match="unknown"):
        bool(report.cascade.left_states)
    assert "unknown" in pandas.DataFrame(report.rules).to_string()
    assert grammar.with_limits(max_states=1000).check().cascade.left_states == 5


def test_a_warning_has_its_witness_and_fixes():
    (warning,) = Grammar.parse("symbols n d a\nrule r: d -> n / n []* _").check().messages
    assert warning.code == "non-local" and len(warning.witness) == 2
    assert any(fix.keeps_outputs and "expect r" in fix.text for fix in warning.fixes)


def test_evidence_has_real_words(turkish, examples):
    harmony = turkish.rule("harmony")
    pairs = [pair for evidence in turkish.explain("harmony").evidence for pair in evidence.witness]
    assert pairs and all(harmony.apply(word) == output for word, output in pairs)
    assert turkish.explain("devoicing").effects["b"] == ("p",)
    latin = Grammar.load(examples / "latin.phon")
    assert "parse" in latin.explain("syllables").text and latin.check().syllables is not None


def test_equiv_is_true_or_has_a_word():
    at_once, spreading = (Grammar.parse(f"symbols a b\nrule r {mode}: a -> b / b _") for mode in ("", "ltr"))
    assert at_once.equiv(at_once.compile())
    found = at_once.equiv(spreading)
    assert not found and (found.word, found.outputs) == ("baa", ("bba", "bbb"))


def test_unapply(devoicing):
    assert list(devoicing.unapply("tat")) == ["tat", "tad"]
    assert [found.count for found in devoicing.compile().unapply_all(["tat", "tad"])] == [2, 0]
    assert devoicing.unapply("tat", lexicon=pandas.Series(["tad", "ad"])).forms == ["tad"]
    loss = Grammar.parse("use ipa\ninventory a t h\nrule loss: h -> ∅")
    assert loss.unapply("at", max_forms=3).count is None and len(loss.unapply("at", max_forms=3)) == 3
    assert loss.unapply("at", pattern="(C) V (C)").forms == ["at", "hat"]
    with pytest.raises(phonc.GrammarError):
        loss.unapply("at", pattern="[+voise]")
    assert Grammar.parse("symbols a b\nrule r: a -> b").unapply("b" * 100).count == 2**100


def test_order(turkish):
    (pair,) = turkish.order("glide", "velar-deletion")
    assert (pair.commute, pair.relations[0].relation) == (False, "counterfeeding")
    assert len(turkish.order()) == 21 and "velar-deletion counterfeeds glide" in repr(turkish.order())


@pytest.mark.parametrize("kind", [list, dict, iter, pandas.DataFrame])
def test_a_sample_is_learned_back(devoicing, kind):
    learned = phonc.learn(kind(devoicing.sample()))
    assert learned.k == 2 and learned.equiv(devoicing)


def test_learning_from_a_file(tmp_path):
    (tmp_path / "pairs.csv").write_bytes("é;e\ne;e\néé;ee\n".encode("cp1252"))
    with pytest.raises(phonc.FileError, match="Windows-1252"):
        phonc.learn(tmp_path / "pairs.csv")
    assert phonc.learn(tmp_path / "pairs.csv", encoding="windows-1252").apply("éé") == "ee"


def test_a_guess_is_pointed_out():
    learned = phonc.learn([("ta", "ta"), ("ad", "at"), ("ada", "ada")], k=2, fill=True)
    with pytest.warns(phonc.PhoncWarning, match="mark_guesses=True"):
        learned.apply("dd")
    assert learned.guesses and learned.apply("dd", mark_guesses=True).endswith("?")


@pytest.mark.parametrize("pairs", [[("a", "b"), ("a", "c")], [("a", "b"), "ab"], [("a", "b"), ("c", None)]])
def test_bad_pairs_are_named(pairs):
    with pytest.raises(phonc.DataError) as caught:
        phonc.learn(pairs)
    assert 2 in caught.value.lines


def test_exports(devoicing, turkish, tmp_path):
    assert json.loads(devoicing.export("json").text)
    assert devoicing.export("dot", form="isl").text.startswith("digraph")
    devoicing.save(tmp_path / "d.att")
    export = devoicing.export("att")
    assert (tmp_path / "d.att").read_bytes() == export.content
    assert (tmp_path / "d.syms").read_text(encoding="utf-8") == export.symbols
    assert list(devoicing.export_att_chain("d")) == ["d.1.att", "d.syms", "d.foma", "d.hfst.sh"]
    assert devoicing.html().startswith("<!DOCTYPE html>")
    with pytest.raises(phonc.NotInClassError):
        turkish.export("json", direction="right")
    with pytest.raises(ValueError, match="'pfst', 'att'"):
        devoicing.export("png")
    with pytest.raises(ValueError, match="cannot tell the format"):
        devoicing.save(tmp_path / "d.phon")
    with pytest.raises(phonc.FileError):
        devoicing.save(tmp_path / "missing/d.svg")
