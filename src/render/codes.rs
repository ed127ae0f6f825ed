//! What each code means.

use super::Voice;
use crate::diagnostic::Code;
use crate::settings::Term;

pub fn no_such_code(name: &str) -> String {
    format!("there is no code `{name}`")
}

impl Voice<'_> {
    pub fn meaning(self, code: Code) -> String {
        let (chart, order) = (self.name(Term::Chart("GRAMMAR")), self.name(Term::Order(Some("GRAMMAR"))));
        let (max_states, interpret) = (self.name(Term::MaxStates(None)), self.name(Term::Interpret));
        let explain = self.name(Term::Explain(Some(("GRAMMAR", "RULE"))));
        let text = match code {
            Code::Syntax => {
                "A line does not have the form of any statement. A rule is written\n\n    \
                 rule devoicing: [-son] -> [-voice] / _ #\n\n\
                 A statement ends with its line, unless a bracket is still open. To use a character\n\
                 such as + or # as a symbol, put it in quotes."
            }
            Code::UnknownName => {
                "A segment, class, rule or module is used but not declared. A run such as `VC` is cut\n\
                 into declared names from the left, longest first; the message points at what is left.\n\
                 Watch for look-alikes: IPA `ɡ` is not `g`, and `ː` is not a colon."
            }
            Code::UnknownFeature => &format!(
                "A feature is used that no `features` line, table or module declares. Capitals count.\n\
                 {chart} lists the features."
            ),
            Code::Duplicate => {
                "A name is declared twice. Segments, symbols and classes share one set of names, features\n\
                 and groups another, and rules a third."
            }
            Code::BadValue => {
                "A feature has no value, two values, or a kind of value that cannot stand there. Write\n\
                 `+f`, `-f` or `0f`. Variables such as `αf` belong in rewrite rules, and a group takes\n\
                 only a variable or `0`."
            }
            Code::UnboundVariable => {
                "The output uses α or $1, but the rule can match without giving it a value. Bind it in the\n\
                 target, or in every environment, outside optional and starred parts:\n\n    \
                 rule agree: [-son] -> [αvoice] / _ [-son αvoice]"
            }
            Code::VariableClash => {
                "One variable stands for two kinds of thing: a sign and a group, or two different groups.\n\
                 Use β for one of them."
            }
            Code::ModifierClash => {
                "A modifier does not go with another modifier, or with the rule that it stands on. A rule has\n\
                 one mode: `simultaneous`, `ltr` or `rtl`. A `ranked` or `consuming` rule is simultaneous, is\n\
                 not `optional`, and does not ask about syllables. An `aside` rule follows a `stage` line."
            }
            Code::BadTarget => {
                "A target is `∅` alone, for insertion, or a finite set of non-empty strings. So `*` and `#`\n\
                 belong in the environment, and not all of a target may be optional. A tier rule\n\
                 cannot insert."
            }
            Code::BadOutput => {
                "An output is `∅` or a sequence of segments, `$n`, feature changes and lists. A change or a\n\
                 list pairs with the target's item in the same position, and a list needs a list of equal\n\
                 length there:\n\n    rule voicing: {p, t, k} -> {b, d, ɡ} / V _ V"
            }
            Code::BadClass => {
                "Only a class of single segments can be a tier, a part of a search, or captured with `$n`.\n\
                 A named class holds no variables."
            }
            Code::BadSearch => {
                "A search needs one line each of `inr` (who searches), `trm` (what ends the search), `dir`\n\
                 (left or right) and `out` (the result). `cnd`, a condition on the terminator, is optional."
            }
            Code::BadSyllables => {
                "A `syllables:` block has a `nucleus` line, and perhaps `onset`, `coda`, `heavy` and `barrier`.\n\
                 Words are parsed by it before and after every rule, so a rule can ask about structure,\n\
                 but cannot set it:\n\n    \
                 rule aspiration: [Sibilant +coda] -> h\n    \
                 rule stress: σ -> [+stress] / _ σ #\n\n\
                 `.` stands only in contexts. As a target, `σ` stands alone, and is deleted or has its head changed."
            }
            Code::Ambiguous => {
                "One site matches in two ways that give different outputs, so the rule is not a function.\n\
                 In `[αvoice] []* _` any earlier segment can bind α. Narrow what may stand between, so\n\
                 that only the nearest can, or split the clause in two: the first that matches wins."
            }
            Code::BadWord => {
                "A word holds something that is not in the inventory or, without one, is no declared letter or\n\
                 mark. Words are cut into segments from the left, longest first. Add the segment to the\n\
                 `inventory` line, declare it, or correct the word."
            }
            Code::Unreadable => {
                "A file is missing or is not text. Paths are relative to the grammar that names them.\n\
                 Files are read as UTF-8 or UTF-16; save a legacy code page again as UTF-8."
            }
            Code::ImportCycle => {
                "Files `use` one another in a circle. Move what they share into a file that uses neither."
            }
            Code::BadTable => {
                "A feature table cannot be read. It needs a header, and a row or a column for each segment.\n\
                 A cell holds `+`, `-`, or for an unspecified feature `0` or nothing."
            }
            Code::NotImported => {
                "Another tool's rules are imported only if the grammar gives what that tool gives. This construct\n\
                 cannot be stated so, and nothing was written. Write it in another way, or leave it out, import\n\
                 the rest, and add it by hand."
            }
            Code::Limit => &format!(
                "The input is beyond a limit that keeps phonc quick and within memory. Where the limit is on\n\
                 states, {max_states} raises it, and a smaller `inventory` usually removes the need."
            ),
            Code::FailedTest => {
                "A `test` line gives another form than the rules do. The derivation shows each rule's part."
            }
            Code::FalseExpect => &format!(
                "An `expect` line does not hold, or could not be decided. `expect r isl 3` holds if the least\n\
                 k is 3 or less, since a 2-ISL function is also 3-ISL. {explain} gives the\n\
                 evidence."
            ),
            Code::Internal => &format!(
                "phonc has caught itself out: a word that it was about to show as evidence comes out differently\n\
                 in the compiled rules and in the reference interpreter. The grammar is not at fault. The\n\
                 interpreter defines the language, so {interpret} is still right."
            ),
            Code::EmptyClass => {
                "No segment that can occur here belongs to the class. An unspecified feature matches\n\
                 neither `+` nor `-`, and a symbol has no features at all. Nothing stands beyond `#`, and a rule\n\
                 with `on` sees nothing off its tier."
            }
            Code::NoChange => {
                "A rule or clause leaves every word as it was: it never matches, an earlier clause always\n\
                 comes first, or it writes what is already there."
            }
            Code::NeverApplies => &format!(
                "The rule could change some words, but the rules before it leave no such word. Move it\n\
                 earlier, or remove it. {order} shows which rules bleed it."
            ),
            Code::TwinSegments => {
                "Segments have the same features. They stay distinct, but no natural class separates them,\n\
                 and a feature change that gives their bundle always gives the first."
            }
            Code::TableReading => {
                "A feature table holds more than one value for each segment and feature, and phonc says what it\n\
                 made of that. Ids and other transcriptions are skipped. A contour such as `+,-` is read as\n\
                 unspecified, and so is a feature that only some entries of a repeated segment specify. Of the\n\
                 word list of `inventory from`, the words that cannot be read are skipped."
            }
            Code::LikelyIntent => {
                "The text is valid, but phonc reads it otherwise than a textbook would. Items side by side are\n\
                 a string: `V[+high]` is two segments, `{b d ɡ}` is a list of one string, and so is `p t k`.\n\
                 `tʃ` is two segments unless it has a tie bar or the inventory lists it. A remark such as\n\
                 `(right to left)` is read as segments, and a line without a name joins the rule above it.\n\
                 The warning shows what was probably meant, and how to write the other reading so that it is\n\
                 not asked about. It is also given where `nearest` strays from what a rule implies, and where\n\
                 a small edit to a rule brings a failing test nearer to its expected form. `phonc import`\n\
                 gives it where the other tool probably does something else than the author meant."
            }
            Code::UnnamedSegment => {
                "A feature change gives a bundle that no segment has, and it can reach the surface, where\n\
                 it is printed as `[+f -g]`. Make the rule `nearest`, narrow its target, change further\n\
                 features, or declare the segment or a diacritic."
            }
            Code::OutlandishSegment => {
                "A feature change gives values that hardly occur together, such as those of a nasal obstruent,\n\
                 and only diacritics give them a name. phonc fills in no redundant values. Make the rule\n\
                 `nearest`, or change further features. If the segment is meant, list it in the inventory. The\n\
                 values are those of the class `Outlandish`, which a grammar can declare for itself.\n\
                 A result that the inventory lacks is also warned of if it needs a diacritic only for a value\n\
                 that the rule left alone: `[+low]` turns `o` into `ɒ̘`, which is still `[+tense]`."
            }
            Code::Stranded => {
                "A rule deletes a vowel or makes it a consonant, and writes no other vowel. The vowel's stress or\n\
                 tone is then lost, or is left on the consonant. A `stable` line moves it to the nearest vowel\n\
                 on one side instead:\n\n    \
                 stable tone right\n    \
                 rule gliding: u -> w / _ V\n\n\
                 If the rule is not meant for such vowels, narrow its target, as in `[V -stress]`. If the loss is\n\
                 meant, write `allow stranded`."
            }
            Code::TooLarge => &format!(
                "The rule's transducer would have more states than the limit allows, so it gets no verdict\n\
                 and cannot be compiled; `apply` and `test` use the slower reference interpreter. Captures\n\
                 over a large alphabet and long lookahead are the usual causes. List the segments that you\n\
                 need in an `inventory` line, or raise {max_states}."
            ),
            Code::NonLocal => {
                "No window of fixed size, over the input (ISL) or over the output so far (OSL), is enough to\n\
                 apply the rule. For harmony and agreement that is as it should be: they are local on a tier,\n\
                 once other segments are skipped. Otherwise it often points to a star that reaches further than\n\
                 meant, or to matches that overlap. If the distance is meant, say so with one of\n\n    \
                 expect NAME tier-isl\n    expect NAME tier-osl\n    expect NAME nonlocal\n\n\
                 The rule compiles and runs either way."
            }
        };
        text.to_string()
    }
}
