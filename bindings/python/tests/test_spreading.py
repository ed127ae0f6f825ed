"""Pickles, and work on other processes."""

import copy
import multiprocessing
import pickle
import re
import warnings

import dask.bag
import dask.dataframe
import pandas
import phonc
import pytest
from dask.distributed import Client, LocalCluster
from phonc import Grammar


def travelled(value):
    return pickle.loads(pickle.dumps(value))


def test_every_example_maps_alike_after_travelling(examples):
    warnings.simplefilter("ignore", phonc.PhoncWarning)
    for file in examples.rglob("*.phon"):
        grammar = Grammar.load(file)
        words = re.findall(r'^test "(.*?)"', file.read_text(encoding="utf-8"), re.MULTILINE)
        words += [f"ˈ{word}ʰ-" for word in words]
        for value in (grammar, grammar.compile()):
            assert type(travelled(value)) is type(value)
            assert travelled(value).apply_all(words, on_error="none") == value.apply_all(
                words, on_error="none"
            )


def test_a_grammar_takes_its_imports_and_limits_along(tmp_path):
    (tmp_path / "sounds.phon").write_text("symbols a b c")
    (tmp_path / "g.phon").write_text('use "sounds.phon"\nrule r: a -> b / b a a _\nrule s: b -> c')
    saved = pickle.dumps(Grammar.load(tmp_path / "g.phon", max_states=2).rule("r"))
    for file in tmp_path.iterdir():
        file.unlink()
    grammar = pickle.loads(saved)
    assert grammar.apply("baaa") == "baab" and grammar.check().cascade.left_states is phonc.UNKNOWN


def test_results_and_errors_travel(turkish, devoicing):
    for result in (
        turkish.check(),
        turkish.trace("ev"),
        turkish.order(),
        turkish.unapply("ev"),
        turkish.test(),
    ):
        assert travelled(result) == result == copy.deepcopy(result)
    learned = travelled(phonc.learn(devoicing.sample()))
    assert learned.k == 2 and learned.apply("dad") == "dat"
    with pytest.raises(phonc.GrammarError) as caught:
        Grammar.parse("rule r: a -> b")
    assert (str(travelled(caught.value)), travelled(caught.value).messages) == (
        str(caught.value),
        caught.value.messages,
    )


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_multiprocessing(devoicing, method):
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map(devoicing.compile().apply_all, [["dad"], ["ʒəʒ", "a"]]) == [["dat"], ["ʒəʃ", "a"]]


def test_a_local_dask_cluster(turkish):
    machine, words = turkish.compile(), ["ev+lAr", "kitab+DA", "ɡydʒ"] * 1000
    expected = machine.apply_all(words)
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, Client(cluster) as client:
        assert (
            dask.bag.from_sequence(words, npartitions=8).map_partitions(machine.apply_all).compute()
            == expected
        )
        table = dask.dataframe.from_pandas(pandas.DataFrame({"word": words}), npartitions=4)
        with_surface = table.map_partitions(
            lambda part: part.assign(surface=machine.apply_all(part["word"])),
            meta={"word": str, "surface": str},
        )
        assert with_surface.compute()["surface"].tolist() == expected
        with pytest.raises(phonc.WordError) as caught:
            client.submit(phonc.Machine.apply_all, client.scatter(machine), ["ev", "x"]).result()
        assert (caught.value.index, caught.value.stray) == (1, "x")
