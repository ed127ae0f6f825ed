use super::args::{Explain, Space};
use super::console::{print, print_lines};
use super::load::{Context, Loaded};
use super::{Done, Stop};
use crate::diagnostic::{Code, did_you_mean};
use crate::driver::Subject;
use crate::text::{aligned, counted};

pub fn run(explain: &Explain, context: Context) -> Done {
    let Some(subject) = &explain.subject else {
        let rows: Vec<_> = Code::ALL
            .iter()
            .map(|code| vec![code.name().to_string(), code.severity().name().to_string()])
            .collect();
        return print_lines(aligned(&rows, "  "));
    };
    let name = subject.to_string_lossy();
    match Code::ALL.iter().find(|code| code.name() == name) {
        Some(code) if explain.rule.is_none() => {
            print(format!("{}[{name}]\n\n{}\n", code.severity().name(), code.explanation()))
        }
        None if explain.rule.is_none() && !subject.exists() => {
            let help = did_you_mean(&name, Code::ALL.iter().map(|code| code.name()))
                .unwrap_or("`phonc explain` lists the codes".to_string());
            Err(Stop::Fault(format!("`{name}` is neither a code nor a file; {help}")))
        }
        _ => verdict(context.load_runnable(subject)?, explain, context),
    }
}

fn verdict(loaded: Loaded, explain: &Explain, context: Context) -> Done {
    let settings = context.settings;
    let mut loaded = context.compiled(loaded.select(explain.rule.as_deref(), settings)?)?;
    if explain.alphabet == Space::Omega {
        let grammar = loaded.grammar("--alphabet omega")?;
        let omega = grammar.over_omega(0..grammar.rules().len(), settings);
        loaded = Loaded::Grammar(Box::new(omega.map_err(|fault| fault.describe(settings))?));
    }
    let rules = loaded.grammar("").map_or(&[][..], |grammar| grammar.rules());
    let subject = Subject::whole(loaded.cascade(), rules, settings.budget());
    let title = match &loaded.rule_names()[..] {
        [only] => format!("rule `{only}`"),
        names => format!("the cascade of {}", counted(names.len(), "rule")),
    };
    let mut text = format!(
        "{title}, over {}: {}\n",
        counted(subject.alphabet.size(), "segment"),
        subject.classification.verdict.summary()
    );
    for (heading, body) in subject.evidence(settings).map_err(|fault| fault.message())? {
        text += &format!(
            "\n{heading}\n{}",
            crate::text::wrapped(&body).iter().map(|line| format!("  {line}\n")).collect::<String>()
        );
    }
    print(text)
}
