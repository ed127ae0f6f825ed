//! Random grammars that reshape vowels under floating stress, tone, features and marks, with every modifier.

use fastrand::Rng;

const SEGMENTS: &str = "features syllabic/syl high long nasal
segment a = [+syl -high -long -nasal]
segment i = [+syl +high -long -nasal]
segment j = [-syl +high -long -nasal]
segment t = [-syl -high -long -nasal]
diacritic ◌̃ = [+nasal] on [+syl]
diacritic ː = [+long] on [+syl]
transparent \"+\" ˥
inventory a i j t
class V = [+syl]
class C = [-syl]
";

/// The vowels of [`typed_word`] are stressed by an acute here.
const FLOATING_STRESS: &str = "features stress\ndiacritic ◌́ = [+stress] on [+syl]\nfloating stress\n";

const CHANGES: &[&str] = &[
    "i -> j a",
    "V -> t a j",
    "V -> a t i",
    "t V -> i t a",
    "a i -> a",
    "V V -> [+high] ∅",
    "[] [] -> i",
    "j V -> V ∅",
    "t i -> i t",
    "[+high] V -> [-syl] []",
    "{a i, t a, i} -> {i, a t, t i}",
    "V -> ∅",
    "i -> j",
    "[+high] -> [-syl]",
    "j -> [+syl]",
    "[αsyl] [] -> [-αsyl] [αsyl]",
    "V t -> t",
    "a -> i!",
    "V$1 -> $1 t $1",
    "V$1 -> j $1",
    "[]$1 []$2 -> $2 $1",
    "V$1 $1 -> $1",
    "V V$1 -> $1",
    "V$1 -> [$1 -syl] [$1 +high]",
    "∅ -> t",
];

/// These bring their own environment.
const COPIES: &[&str] = &[
    "V$1 -> ∅ / $1 C* _",
    "[]$1 -> t / _ (t) $1",
    "∅ -> $1 / V$1 C _",
    "∅ -> [$1 +high] / _ C V$1",
    "V -> $1 / _ t V$1",
    "V -> $1 / []$1 _",
    "j V -> $1 t / _ []$1",
];

fn pick(options: &[&'static str], random: &mut Rng) -> &'static str {
    options[random.usize(..options.len())]
}

/// Which of stress and tone float, and by which lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Floats {
    StressWithoutSyllables,
    Syllables,
    Tone,
    ToneAndSyllables,
}

impl Floats {
    fn has_tone(self) -> bool {
        matches!(self, Floats::Tone | Floats::ToneAndSyllables)
    }

    fn has_syllables(self) -> bool {
        matches!(self, Floats::Syllables | Floats::ToneAndSyllables)
    }
}

pub fn source(floats: Floats, random: &mut Rng) -> String {
    let mut text = SEGMENTS.to_string();
    if floats.has_tone() {
        text += "use tone\n";
        text += pick(&["", "stable tone left\n", "stable tone right\n"], random);
    } else {
        text += pick(&["", "", "floating ◌̃\n", "floating long\n", "floating long ◌̃\n"], random);
    }
    if floats.has_syllables() {
        text += "syllables:\n";
        text += pick(&["nucleus V\n", "nucleus {V, a i}\n", "nucleus {V, j a}\n"], random);
        text += pick(&["onset C\n", "onset {C, t j}\n", "onset {C, # t t}\n"], random);
        text += pick(&["coda C\n", "coda j (t)\n", ""], random);
        text += pick(&["", "barrier \".\"\n", "barrier \"+\"\n", "barrier \".\" \"+\"\n"], random);
    } else if floats == Floats::StressWithoutSyllables {
        text += FLOATING_STRESS;
    }
    if floats != Floats::Tone {
        text += pick(&["", "stable stress left\n", "stable stress right\n"], random);
    }
    for number in 0..random.usize(1..=2) {
        text += &rule(number, floats, random);
    }
    text
}

fn rule(number: usize, floats: Floats, random: &mut Rng) -> String {
    if random.usize(..16) == 0 {
        let side = pick(&["left", "right"], random);
        return format!(
            "search r{number}:\n  inr [+high]\n  trm []\n  dir {side}\n  out π{{syl}}(trm) ⊔ inr\n"
        );
    }
    let scan = pick(&["", "", "", " ltr", " rtl", " rtl", " ranked", " consuming"], random);
    let modifier =
        pick(&["", "", "", " optional", " phrasal", " phrasal", " persistent", " nearest"], random);
    let tier = pick(&["", "", "", "", " on V", " on [+high]"], random);
    let mut text = format!("rule r{number}{scan}{modifier}{tier}:\n");
    text += &clause(floats, modifier == " phrasal", random);
    if random.usize(..4) == 0 {
        text += pick(&["", "else\n"], random);
        text += &clause(floats, modifier == " phrasal", random);
    }
    text
}

fn clause(floats: Floats, is_phrasal: bool, random: &mut Rng) -> String {
    if random.usize(..5) == 0 {
        return format!("  {}\n", pick(COPIES, random));
    }
    let mut changes = CHANGES.to_vec();
    let mut contexts = vec!["", "", "", "V", "C", "t", "#", "+"];
    if is_phrasal {
        let across = ["\" \" t -> t \" \"", "[]$1 \" \" -> \" \" $1", "V \" \" V -> a", "V \" \" -> \" \""];
        changes.extend(across.repeat(4));
    }
    if floats.has_tone() {
        changes.extend(["V V -> [+H] ∅", "a i -> í", "á -> j a", "V$1 -> [$1 -H] $1"]);
        contexts.push("[+H]");
    }
    if floats != Floats::Tone {
        changes.extend(["[V +stress] -> j a", "[V +stress]$1 $1 -> $1", "V V -> ∅ [-stress]"]);
        contexts.push("[+stress]");
    }
    if floats.has_syllables() {
        changes.extend(["σ -> ∅", "[+nucleus] [+coda] -> t a", "[+coda] -> ∅", "σ -> [+stress]"]);
        contexts.extend([".", "[+onset]"]);
    }
    format!("  {} / {} _ {}\n", pick(&changes, random), pick(&contexts, random), pick(&contexts, random))
}

/// Some have marks that a grammar does not read, and are refused by every engine alike.
pub fn typed_word(random: &mut Rng) -> String {
    const PIECES: [&str; 12] = ["a", "i", "a", "i", "á", "í", "t", "t", "j", "ta", "ti", "+"];
    let rare: &[&str] = match random.usize(..6) {
        0 => &["à", "ì", "â", "ǐ", "ā"],
        1 => &["ˈa", "ˌi", "ˈta", "ˌtja", ".", ".t"],
        2 => &["ã", "ĩ", "iː", "ĩ́", "áː"],
        3 => &["˥"],
        _ => &PIECES,
    };
    let piece =
        |random: &mut Rng| if random.usize(..3) == 0 { pick(rare, random) } else { pick(&PIECES, random) };
    (0..random.usize(1..8)).map(|_| piece(random)).collect()
}
