//! A grammar or a machine, and all that can be asked of it.

use crate::answer::{Failure, drawn, shown, tables, to_json};
use crate::choices::{self, Layout, Limits};
use crate::lines;
use crate::worker::{Job, interruptibly};
use phonc::{Encoding, ExportOptions, Grammar, Inverse, Phonology, WordList};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use serde_json::json;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Text up to this length is mapped in less time than it takes to start a thread.
const SHORT_TEXT: usize = 1_000;

#[pyclass(frozen, module = "phonc._native")]
pub struct Rules {
    pub phonology: Phonology,
    limits: Limits,
}

type Files = BTreeMap<PathBuf, Vec<u8>>;

/// With the files that it imports. They are taken from `files` if there are any, and else from the disk.
#[pyfunction]
pub fn load(
    py: Python,
    path: String,
    content: &[u8],
    files: Option<Files>,
    limits: Limits,
) -> PyResult<(Rules, Files)> {
    let content = content.to_vec();
    interruptibly(py, &limits.settings(), move |Job { settings, .. }| {
        let imported = RefCell::new(Files::new());
        let read = |path: &Path| {
            let content = match &files {
                Some(files) => files.get(path).cloned().ok_or(io::ErrorKind::NotFound)?,
                None => phonc::cli::read_import(path)?,
            };
            imported.borrow_mut().insert(path.to_owned(), content.clone());
            Ok(content)
        };
        let phonology = Phonology::load(&path, &content, read, settings)?;
        Ok((Rules::new(&phonology, limits), imported.into_inner()))
    })
}

impl Rules {
    pub fn new(phonology: &Phonology, limits: Limits) -> Rules {
        Rules { phonology: phonology.with_settings(&limits.settings()), limits }
    }

    fn grammar(&self) -> PyResult<Grammar> {
        let lacking =
            || PyTypeError::new_err("this needs a Grammar; a Machine does not hold its rules' text");
        self.phonology.grammar().ok_or_else(lacking)
    }

    fn work<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(Phonology) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let phonology = self.phonology.clone();
        interruptibly(py, &self.limits.settings(), move |Job { settings, .. }| {
            work(phonology.with_settings(settings))
        })
    }

    fn work_on_grammar<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(Grammar) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let grammar = self.grammar()?;
        interruptibly(py, &self.limits.settings(), move |Job { settings, .. }| {
            work(grammar.with_settings(settings))
        })
    }
}

#[pymethods]
impl Rules {
    fn is_grammar(&self) -> bool {
        self.phonology.grammar().is_some()
    }

    fn rule_names(&self) -> Vec<&str> {
        self.phonology.rule_names()
    }

    fn too_large(&self) -> Option<String> {
        self.phonology.too_large().map(|warning| warning.to_string())
    }

    fn with_limits(&self, limits: Limits) -> Rules {
        Rules::new(&self.phonology, limits)
    }

    fn part(&self, py: Python, first: Option<String>, last: Option<String>) -> PyResult<Rules> {
        let part = self.work(py, move |whole| Ok(whole.rules(first.as_deref(), last.as_deref())?))?;
        Ok(Rules::new(&part, self.limits))
    }

    fn compile(&self, py: Python) -> PyResult<Rules> {
        let machine = self.work_on_grammar(py, |grammar| grammar.compile().map_err(Failure::not_compiled))?;
        Ok(Rules::new(&machine, self.limits))
    }

    /// With the notes that the command would print.
    fn apply(&self, py: Python, text: String, layout: Layout) -> PyResult<(String, Vec<String>)> {
        let is_short = text.len() <= SHORT_TEXT;
        let work = move |phonology: Phonology| {
            let (mapper, mut output) = (layout.of(phonology.mapper()), Vec::new());
            let (unmapped, notes) = lines::map(&mapper, text.as_bytes().chain(&b"\n"[..]), &mut output)?;
            // A stream says no more than that a word is bad, and does not keep the kind of line end.
            if unmapped > 0 || text.contains('\r') {
                return Ok((mapper.apply_all([text])?.swap_remove(0)?, notes));
            }
            output.pop();
            Ok((String::from_utf8(output).expect("the library writes UTF-8"), notes))
        };
        if is_short { Ok(py.detach(|| work(self.phonology.clone()))?) } else { self.work(py, work) }
    }

    fn apply_lines<'py>(&self, items: &Bound<'py, PyList>, layout: Layout) -> PyResult<lines::Mapped<'py>> {
        let (phonology, threads) = (self.phonology.clone(), self.limits.threads);
        lines::apply(items, &self.limits.settings(), move |settings| {
            layout.of(phonology.with_settings(settings).mapper()).threads(threads)
        })
    }

    fn interpret(&self, py: Python, text: String) -> PyResult<String> {
        let grammar = self.grammar()?;
        // Line by line, since the interpreter is slow to notice that it is cancelled.
        interruptibly(py, &self.limits.settings(), move |job| {
            let lines = text.split_inclusive('\n').take_while(|_| job.is_wanted());
            Ok(lines.map(|line| grammar.interpret(line)).collect::<Result<_, _>>()?)
        })
    }

    /// A derivation for each variant of each word.
    fn trace(&self, py: Python, words: Vec<String>, only_changes: bool, layout: Layout) -> PyResult<String> {
        let phonology = self.phonology.clone();
        interruptibly(py, &self.limits.settings(), move |job @ Job { settings, .. }| {
            let (mapper, mut all) = (layout.of(phonology.with_settings(settings).mapper()), Vec::new());
            for word in words.iter().take_while(|_| job.is_wanted()) {
                // An item may also be several words, or have punctuation. Mapping it says what is wrong with any.
                let as_text =
                    |_| mapper.apply_all([word])?.swap_remove(0).and_then(|_| mapper.trace_text(word));
                all.extend(mapper.trace_variants(word).or_else(as_text)?);
            }
            let each = all.chunks(1).map(|one| json!({"data": one[0], "tables": tables(one, only_changes)}));
            Ok(to_json(json!({"each": Vec::from_iter(each), "tables": tables(&all, only_changes)})))
        })
    }

    fn check(&self, py: Python) -> PyResult<String> {
        self.work(py, |phonology| {
            let report = phonology.check();
            Ok(to_json(json!({
                "judgements": Vec::from_iter(report.judgements().map(shown)),
                "syllables": report.syllables().map(shown),
                "messages": drawn(report.messages()),
                "report": shown(&report),
                "html": report.html(),
            })))
        })
    }

    fn warnings(&self, py: Python) -> PyResult<String> {
        self.work_on_grammar(py, |grammar| Ok(to_json(drawn(&grammar.warnings()))))
    }

    fn test(&self, py: Python) -> PyResult<String> {
        self.work_on_grammar(py, |grammar| {
            let tests = grammar.run_tests()?;
            Ok(to_json(json!({"tests": shown(&tests), "messages": drawn(&tests.messages)})))
        })
    }

    /// Of the parse into syllables, if that is asked for and there is one.
    fn explain(&self, py: Python, of_parse: bool) -> PyResult<Option<String>> {
        self.work(py, move |phonology| {
            let found = if of_parse { phonology.explain_syllables()? } else { Some(phonology.explain()?) };
            Ok(found.map(|found| to_json(json!({"explanation": shown(&found), "html": found.html()}))))
        })
    }

    fn equiv(&self, py: Python, other: &Rules) -> PyResult<String> {
        let other = other.phonology.clone();
        self.work(py, move |phonology| Ok(to_json(shown(&phonology.compare(&other)?))))
    }

    fn unapply(
        &self,
        py: Python,
        words: Vec<String>,
        max_forms: usize,
        pattern: Option<String>,
        lexicon: Option<String>,
    ) -> PyResult<String> {
        let phonology = self.phonology.clone();
        let pattern = pattern.map(|pattern| self.grammar().map(|grammar| (grammar, pattern))).transpose()?;
        interruptibly(py, &self.limits.settings(), move |job @ Job { settings, .. }| {
            let answer = |inverse: Inverse| {
                let (inverse, wanted) =
                    (inverse.max_forms(max_forms), words.iter().take_while(|_| job.is_wanted()));
                let found = wanted.map(|word| inverse.unapply(word)).collect::<Result<Vec<_>, _>>()?;
                Ok(to_json((found, inverse.notes())))
            };
            match (pattern, lexicon) {
                (Some((grammar, pattern)), _) => {
                    answer(grammar.with_settings(settings).inverse_matching(&pattern)?)
                }
                (None, Some(lexicon)) => {
                    let lexicon = WordList::read("<lexicon>", lexicon.as_bytes(), Some(Encoding::UTF_8))?;
                    answer(phonology.with_settings(settings).inverse_within(&lexicon)?)
                }
                (None, None) => answer(phonology.with_settings(settings).inverse()?),
            }
        })
    }

    fn order(&self, py: Python, rules: Vec<String>) -> PyResult<String> {
        self.work_on_grammar(py, move |grammar| {
            let mut order = grammar.order(&Vec::from_iter(rules.iter().map(String::as_str)))?;
            let (pairs, text) = order.tabulate()?;
            Ok(to_json(json!({"pairs": pairs, "text": text, "notes": Vec::from_iter(order.notes())})))
        })
    }

    fn sample(
        &self,
        py: Python,
        algorithm: &str,
        k: Option<usize>,
        direction: &str,
    ) -> PyResult<Vec<(String, String)>> {
        let learner = choices::learner(algorithm, k, direction)?;
        self.work(py, move |phonology| {
            Ok(phonology.sample(&learner)?.pairs.into_iter().map(|pair| (pair.input, pair.output)).collect())
        })
    }

    fn export(
        &self,
        py: Python,
        format: &str,
        form: &str,
        direction: Option<&str>,
    ) -> PyResult<(Vec<u8>, String)> {
        let options = ExportOptions::new(choices::format(format)?)
            .form(choices::form(form)?)
            .direction(direction.map(choices::direction).transpose()?);
        self.work(py, move |phonology| {
            let mut export = phonology.export(options)?;
            Ok((std::mem::take(&mut export.content), to_json(shown(&export))))
        })
    }

    fn export_att_chain(&self, py: Python, stem: String) -> PyResult<String> {
        self.work(py, move |phonology| Ok(to_json(phonology.export_att_chain(&stem)?)))
    }

    fn html(&self, py: Python) -> PyResult<String> {
        self.work_on_grammar(py, |grammar| Ok(grammar.html()?))
    }
}
