"""`apply`, `apply_all` and traces."""

import io
import random
import warnings

import numpy
import pandas
import phonc
import pyarrow
import pytest
from phonc import Grammar

WORDS, OUTPUTS = ["dad", "ʒəʒ", "", "ad, da"], ["dat", "ʒəʃ", "", "at, da"]


@pytest.mark.parametrize(
    "kind",
    [
        list,
        tuple,
        iter,
        dict.fromkeys,
        numpy.array,
        pyarrow.array,
        pandas.Series,
        pandas.Index,
        pandas.Categorical,
    ],
)
def test_any_iterable_will_do(devoicing, kind):
    assert devoicing.compile().apply_all(kind(WORDS)) == OUTPUTS


def test_the_lines_of_a_file_keep_their_ends(devoicing):
    lines = io.StringIO("dad\nad\r\n\nxa\nd\rd", newline="")
    assert devoicing.apply_all(lines, on_error="none") == ["dat\n", "at\r\n", "\n", None, "t\r", "t"]


@pytest.mark.parametrize("words", ["dad", b"dad", pandas.DataFrame({"ad": ["dad"]}), numpy.array([["dad"]])])
def test_what_would_be_misread_as_words_is_refused(devoicing, words):
    with pytest.raises(TypeError, match="this takes"):
        devoicing.apply_all(words)


def test_the_caller_chooses_what_a_bad_word_gives(devoicing):
    words = ["ad", "ad ax", None, 7]
    assert devoicing.apply_all(words, on_error="none") == ["at", None, None, None]
    assert devoicing.apply_all(words, on_error="keep") == ["at", "ad ax", None, 7]
    assert devoicing.apply_all(words, on_error="mark") == ["at", "at <?>", "<?>", "<?>"]
    found = devoicing.apply_all(words, on_error=lambda error: (error.index, error.word, error.stray))
    assert found == ["at", (1, "ax", "x"), (2, None, None), (3, 7, None)]
    with pytest.raises(phonc.WordError, match="item 1: in `ax`: `x`"):
        devoicing.apply_all(words)
    with pytest.raises(ValueError, match="on_error"):
        devoicing.apply_all(words, on_error="ignore")


def test_a_column_keeps_its_gaps_and_its_rows(devoicing):
    table = pandas.DataFrame({"word": ["dad", None, "ad"]}, index=[9, 4, 7])
    table["surface"] = devoicing.apply_all(table["word"], on_error="keep")
    assert table["surface"].dropna().to_dict() == {9: "dat", 7: "at"}


def test_the_mark_of_a_bad_word_may_be_a_segment():
    grammar = Grammar.parse('symbols a b "<?>"\nrule r: a -> "<?>"')
    assert grammar.apply_all(["ba", "x", "b"], on_error="none") == ["b<?>", None, "b"]


def test_many_words_give_what_each_gives_alone(turkish):
    pieces = ["ev", "ɡøz", "kitab", "+lAr", "+I", "+DA", "tʃ"] * 9
    pieces += [
        " ",
        "\n",
        "\r",
        "\r\n",
        "\t",
        ",",
        "x",
        "<?>",
        "\ufeff",
        "\ud800",
        "\0",
        "𝒩",
        "\u2028",
        "\x85",
        "\xa0",
    ]
    draw = random.Random(1)
    words = ["".join(draw.choices(pieces, k=draw.randrange(4))) for _ in range(20_000)]

    def alone(word):
        try:
            return turkish.interpret(word)
        except phonc.WordError:
            return None

    expected = {word: alone(word) for word in set(words)}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", phonc.PhoncWarning)
        assert turkish.apply_all(words, on_error="none") == [expected[word] for word in words]
        # At the very start, a byte-order mark is dropped.
        for word, output in ((word, output) for word, output in expected.items() if word[:1] != "\ufeff"):
            assert turkish.apply_all([word], on_error="none") == [output], ascii(word)
            assert output is None or turkish.apply(word) == output, ascii(word)


def test_a_word_longer_than_a_batch_stays_whole(devoicing):
    word = "ʒə" * 3_000_000
    assert devoicing.apply_all(["d", word + "d", "ʒ"]) == ["t", word + "t", "ʃ"]


def test_spaced_segments_are_pointed_out(devoicing):
    with pytest.warns(phonc.PhoncWarning, match="segmented=True"):
        assert devoicing.apply("d a d") == "t a t"
    assert devoicing.apply("d a d", segmented=True) == "d a t"
    assert devoicing.apply_all(["d a d"], segmented=False) == ["t a t"]


def test_variants_and_dots():
    optional = Grammar.parse("symbols a b\nrule r optional: a -> b")
    assert optional.apply("aa") == "bb~ba~ab~aa" and optional.apply("aa", variants=1) == "bb"
    assert [derivation.output for derivation in optional.trace_all(["aa"])] == ["bb", "ba", "ab", "aa"]
    syllables = Grammar.parse("use ipa\nsyllables:\n  nucleus V\n  onset C\nrule r: d -> t / _ .")
    assert syllables.apply("dada") == "da.da" and syllables.apply("dada", dots=False) == "dada"


def test_boundaries_can_be_left_out():
    grammar = Grammar.parse('use ipa\nrule r: d -> t / _ #\ntest "a+d" -> "at"')
    assert grammar.apply("a+d") == "a+t" and grammar.apply("a+d", boundaries=False) == "at"
    assert grammar.apply_all(["a=d", "ˈa‿da"], boundaries=False) == ["at", "ˈada"]
    assert grammar.trace("a+d", boundaries=False).output == "at"
    assert grammar.test().passed == 1


def test_a_trace_is_data_and_a_table(turkish):
    derivation = turkish.trace("kitab+DA", only_changes=True)
    assert (derivation.input, derivation.output) == ("kitab+DA", "kitapta")
    assert [step.rule for step in derivation.steps] == turkish.rule_names
    assert "devoicing" in derivation.latex and "glide" not in derivation.markdown
    assert repr(turkish.trace_all(["ev"] * 6)).count("underlying") == 2
    with pytest.raises(phonc.WordError):
        turkish.trace("x")


def test_what_can_be_mapped_can_be_traced(turkish):
    assert turkish.trace("/kitab/").output == "kitap"
    assert [derivation.output for derivation in turkish.trace_all(["ev, kitab", "ok"])] == [
        "ev",
        "kitap",
        "ok",
    ]
    with pytest.raises(ValueError, match="2 words"):
        turkish.trace("ev kitab")
    with pytest.raises(phonc.WordError, match="in `x`"):
        turkish.trace_all(["ev x"])


def test_some_of_the_rules(turkish):
    assert turkish.rules(last="harmony").apply("ev+lAr") == "ev+ler"
    assert turkish.compile().rule("boundaries").apply("ev+ler") == "evler"
    with pytest.raises(phonc.UnknownNameError, match="did you mean `harmony`"):
        turkish.rule("harmonie")
