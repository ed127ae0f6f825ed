//! Runs what the README and docs/ show.
//!
//! A `phon` block must pass its tests. A block whose fence names a file, as in `phon my.phon`,
//! is also saved for the page's later commands. In a `console` block each `$ phonc …` line is run,
//! and must print the lines below it, where `…` stands for any lines.

use crate::support::{Folder, files_in, repository};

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
    for page in files_in("docs", "md").into_iter().chain([repository("README.md")]) {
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

#[test]
fn modules_import_only_from_those_before_them_on_the_architecture_page() {
    let page = std::fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let order: Vec<&str> =
        page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    let mut waiting = vec![repository("src")];
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            waiting.extend(std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let module = path
            .strip_prefix(repository("src"))
            .unwrap()
            .iter()
            .next()
            .unwrap()
            .to_str()
            .unwrap()
            .trim_end_matches(".rs");
        for rest in std::fs::read_to_string(&path).unwrap().split("crate::").skip(1) {
            let imported = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            let [from, to] = [module, imported].map(|name| order.iter().position(|known| *known == name));
            assert!(to.is_some() && to <= from, "{path:?} imports {imported}");
        }
    }
}
