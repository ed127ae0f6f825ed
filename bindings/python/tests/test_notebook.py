"""What IPython's own formatter makes of results."""

import base64
import re
from xml.etree import ElementTree

import phonc
from IPython.core.formatters import DisplayFormatter
from IPython.core.interactiveshell import InteractiveShell
from phonc import Grammar


def shown(value):
    return DisplayFormatter().format(value)[0]


def pictures(machine):
    found = re.findall(r"base64,([^\"]*)", shown(machine)["text/html"])
    return ["".join(ElementTree.fromstring(base64.b64decode(svg)).itertext()) for svg in found]


def test_verdicts_and_derivations_are_tables(turkish):
    report, derivation = turkish.check(), turkish.trace("kitab+DA")
    assert "tier-OSL" in shown(report)["text/html"] and "<table" in shown(report)["text/html"]
    assert "tier-OSL" in shown(report.rule("harmony"))["text/html"]
    assert "<td>[kitapta]</td>" in shown(derivation)["text/html"]
    assert shown(derivation)["text/plain"] == derivation.text.rstrip()
    assert "<h4>" in shown(turkish.explain("harmony"))["text/html"]


def test_a_machine_is_drawn_whole_or_rule_by_rule(devoicing, turkish):
    assert len(pictures(devoicing.compile())) == len(pictures(phonc.learn(devoicing.sample()))) == 1
    assert len(pictures(turkish.compile())) == len(turkish.rule_names)
    assert shown(devoicing.export("svg"))["image/svg+xml"].startswith("<svg")


def test_names_and_words_stay_text():
    grammar = Grammar.parse('symbols a "<img>"\nrule r: a -> "<img>" / "<img>" []* _')
    for value in (grammar.check(), grammar.check().cascade, grammar.explain(), grammar.trace("<img>a")):
        assert "<img>" not in shown(value)["text/html"]
    assert "<img>" in pictures(grammar.compile())[0]


def test_a_mistake_is_shown_without_pythons_frames(capsys, tmp_path):
    shell = InteractiveShell(ipython_dir=str(tmp_path))
    shell.run_cell('import phonc; phonc.Grammar.parse("use ipa\\nrule r: d -> [-voise]")')
    printed = capsys.readouterr().out
    assert "did you mean `voice`?" in printed and "_grammar.py" not in printed
