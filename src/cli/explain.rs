use super::args::{Explain, Space};
use super::console::{print, show};
use super::context::{Context, grammar_for};
use super::{Done, Stop};
use crate::{CodeHelp, ErrorKind};

pub fn run(explain: &Explain, context: &Context) -> Done {
    let Some(subject) = &explain.subject else { return list_codes(context) };
    let name = subject.to_string_lossy();
    match CodeHelp::find(&name, &context.settings) {
        Ok(help) if explain.rule.is_none() => print(format!("{}[{name}]\n\n{}\n", help.severity, help.text)),
        Err(error) if explain.rule.is_none() && !subject.exists() => {
            let help = match error.kind() {
                ErrorKind::UnknownName { similar: Some(code), .. } => &format!("did you mean `{code}`?"),
                _ => "`phonc explain` lists the codes",
            };
            Err(Stop::Fault(format!("`{name}` is neither a code nor a file; {help}")))
        }
        _ => {
            let phonology = context.load(subject)?;
            let is_parse = explain.rule.as_deref() == Some("syllables")
                && !phonology.rule_names().contains(&"syllables");
            if let Some(explanation) = is_parse.then(|| phonology.explain_syllables()).transpose()?.flatten()
            {
                return show(explanation);
            }
            let phonology = context.compiled(phonology, explain.rule.as_deref())?;
            show(match explain.alphabet {
                Space::Inventory => phonology.explain()?,
                Space::Omega => grammar_for("--alphabet omega", &phonology)?.explain_over_omega()?,
            })
        }
    }
}

fn list_codes(context: &Context) -> Done {
    let all = CodeHelp::all(&context.settings);
    let width = all.iter().map(|help| help.code.len()).max().unwrap_or(0);
    print(all.iter().map(|help| format!("{:width$}  {}\n", help.code, help.severity)).collect::<String>())
}
