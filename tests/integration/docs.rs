//! Runs what the README and docs/ show.
//!
//! A `phon` block must pass its tests. A block whose fence names a file, as in `phon my.phon`,
//! is also saved for the page's later commands. In a `console` block each `$ phonc …` line is run,
//! and must print the lines below it, where `…` stands for any lines.

use crate::support::{Folder, files_in, repository};
use std::path::{Path, PathBuf};

fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected.split_first() {
        None => found.is_empty(),
        Some((&"…", rest)) => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        Some((line, rest)) => found.first() == Some(line) && matches(rest, &found[1..]),
    }
}

#[test]
fn grammars_and_commands_in_the_docs_do_what_they_say() {
    let mut checked = 0;
    for page in files_in("docs", "md").into_iter().chain(["README.md", "CONTRIBUTING.md"].map(repository)) {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), Folder::new());
        for (fence, body) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
            let (language, name) = fence.split_once(' ').unwrap_or((fence, "block.phon"));
            folder.write(name, body);
            if language == "phon" {
                let run = folder.phonc(&format!("test {name}"));
                assert_eq!(run.status, 0, "{page:?}: {}", run.stderr);
            }
            for (command, expected) in body
                .split("$ phonc ")
                .skip(1)
                .filter(|_| language == "console")
                .filter_map(|part| part.split_once('\n'))
            {
                let run = folder.phonc(command);
                let printed = run.stderr + &run.stdout;
                let [expected, found] =
                    [expected, &printed].map(|text| text.trim_end().lines().collect::<Vec<_>>());
                assert!(matches(&expected, &found), "{page:?}: phonc {command} prints\n{printed}");
                checked += 1;
            }
        }
        for link in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| !link.contains("://"))
        {
            assert!(page.with_file_name(link).exists(), "{page:?} links to {link}");
        }
    }
    assert!(checked > 20);
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|own| own == "rs").then(|| path.to_owned())),
    }
}

/// The first name after each `prefix`, outside the file's tests.
fn imports(path: &Path, prefix: &str) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests").next().unwrap();
    let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let name = |rest: &str| rest.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
    code.split(prefix).skip(1).map(name).collect()
}

#[test]
fn modules_import_only_from_those_before_them_on_the_architecture_page() {
    let page = std::fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let order: Vec<&str> =
        page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    for path in rust_files(&repository("src")) {
        let module = path.strip_prefix(repository("src")).unwrap().iter().next().unwrap();
        let module = module.to_str().unwrap().trim_end_matches(".rs");
        for imported in &imports(&path, "crate::") {
            let [from, to] = [module, imported].map(|name| order.iter().position(|known| *known == name));
            let is_allowed = if module == "cli" { to.is_none() } else { to.is_some() && to <= from };
            assert!(is_allowed, "{path:?} imports {imported}");
        }
    }
}

#[test]
fn no_two_files_of_a_module_import_each_other() {
    for path in rust_files(&repository("src")) {
        let own = path.file_stem().unwrap().to_str().unwrap().to_string();
        for sibling in imports(&path, "super::").iter().map(|name| path.with_file_name(format!("{name}.rs")))
        {
            assert!(
                !sibling.exists() || !imports(&sibling, "super::").contains(&own),
                "{path:?} and {sibling:?}"
            );
        }
    }
}
