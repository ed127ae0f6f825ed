//! Which of an expression's matches at one place applies.
//!
//! Lexurgy takes the first way of matching whose environment holds, and a clause takes the longest. The two agree unless a
//! shorter way comes before a longer one that can match at the same place, as in `{k, kw}`. Only then does each way get clauses
//! of its own, in Lexurgy's order.

use super::analysis::{Analysis, check_count};
use super::pairing::{Case, has_matrix, with_lists_zipped};
use super::sites::Site;
use super::term::{Expression, Kind, Surroundings, Term};
use super::ways::Ways;
use crate::import::caution::Caution;
use crate::import::obstacle::Checked;
use crate::text::nfc;

impl Analysis<'_> {
    /// Of the cases that match at one place, the first applies, with its longest target.
    pub fn cases(&self, expression: &Expression) -> Checked<Vec<Case>> {
        let expression = expression.with_plain_output()?;
        self.spend(expression.input.size.saturating_mul(expression.output.parts.len()), expression.span)?;
        let zipped = with_lists_zipped(&expression.input, &expression.output);
        self.check_lists(&zipped)?;
        let input = self.without_unreachable_members(&zipped)?;
        // A list or a sequence with a matrix would pair with the copies of a repetition, and not with each copy.
        let may_unroll = !expression.output.all().any(Term::is_list)
            && (!has_matrix(&expression.output) || matches!(expression.output.kind, Kind::Matrix(_)));
        let ways = Ways { analysis: self, is_before: false, may_unroll }.of(&input)?;
        let whole = Expression { input, ..expression };
        let mut alternatives = Vec::new();
        let mut has_own_environments = false;
        for way in ways {
            let way = Expression { input: way, ..whole.clone() };
            let settled = self.with_settled_bindings(&way)?;
            has_own_environments |= settled.is_some();
            alternatives.extend(settled.unwrap_or(vec![way]));
            check_count(alternatives.len(), whole.span)?;
        }
        if alternatives.len() <= 1 && !has_own_environments {
            return self.longest_first(&whole);
        }
        let mut in_order = Vec::new();
        for alternative in &alternatives {
            in_order.append(&mut self.longest_first(alternative)?);
            check_count(in_order.len(), whole.span)?;
        }
        if has_own_environments || self.can_shorter_win(&in_order) {
            return Ok(in_order);
        }
        // No clause has both an empty target and another.
        if in_order.iter().any(|case| !case.target().needs_sound()) {
            return Ok(in_order);
        }
        // The whole pattern says the same in fewer clauses, if clauses can tell apart its matches of one length.
        Ok(self.longest_first(&whole).unwrap_or(in_order))
    }

    /// False only if no case can match where a later one matches more.
    fn can_shorter_win(&self, cases: &[Case]) -> bool {
        let mut earlier: Vec<Site> = Vec::new();
        for case in cases {
            let Ok(mut sites) = self.sites(case) else { return true };
            if self.can_shorter_meet(&earlier, &sites) {
                return true;
            }
            earlier.append(&mut sites);
        }
        false
    }

    fn can_shorter_meet(&self, shorter: &[Site], longer: &[Site]) -> bool {
        self.can_meet(shorter, longer, |distance, [short, long]| distance == 0 && short < long)
    }

    /// Leaves out the members that can never apply, as `kw` in `{k, kw} => x`. That holds at the end of a target, if the
    /// environment does not depend on where the target ends.
    fn without_unreachable_members(&self, term: &Term) -> Checked<Term> {
        match term.kind {
            Kind::Conditioned { .. } => {
                let (inner, surroundings) = term.and_surroundings();
                if surroundings
                    .environments()
                    .any(|[before, after]| before.has_variables() || !after.is_nothing())
                {
                    return Ok(term.clone());
                }
                Ok(term.with_first_part(self.without_unreachable_members(inner)?))
            }
            Kind::Element(_) | Kind::Captured(_) => {
                Ok(term.with_first_part(self.without_unreachable_members(&term.parts[0])?))
            }
            Kind::Sequence => {
                let mut parts = term.parts.clone();
                if let Some(last) = parts.last_mut() {
                    *last = self.without_unreachable_members(last)?;
                }
                Ok(term.with_parts(parts))
            }
            Kind::List | Kind::Class(_) if term.fixed_width().is_none() => {
                let mut members = term.parts.clone();
                for Prefix { longer, .. } in self.prefixes(term)? {
                    members[longer] = Term::never(term.span);
                }
                Ok(term.with_parts(members))
            }
            _ => Ok(term.clone()),
        }
    }

    /// Each member that starts with an earlier member and goes on.
    fn prefixes(&self, list: &Term) -> Checked<Vec<Prefix>> {
        let rows = Vec::from_iter(list.parts.iter().map(Term::in_a_row));
        let mut found = Vec::new();
        for (longer, row) in rows.iter().enumerate().filter(|(_, row)| row.len() > 1) {
            self.spend(longer, list.span)?;
            let is_start = |&shorter: &usize| {
                let start = &rows[shorter];
                (1..row.len()).contains(&start.len())
                    && row.starts_with(start)
                    && !list.parts[shorter].has_variables()
            };
            found.extend((0..longer).find(is_start).map(|shorter| Prefix { shorter, longer }));
        }
        Ok(found)
    }

    /// Warns of a text in a list that an earlier, shorter text can keep from applying.
    fn check_lists(&self, input: &Term) -> Checked<()> {
        let (target, surroundings) = input.and_surroundings();
        for list in lists_in_target(target) {
            for Prefix { shorter, longer } in self.prefixes(list)? {
                let members = [&list.parts[shorter], &list.parts[longer]];
                let [Some(short_text), Some(long_text)] = members.map(|member| self.text(member)) else {
                    continue;
                };
                let [short_sites, long_sites] =
                    members.map(|member| self.sites_with_member(target, &surroundings, list, member));
                if self.can_shorter_meet(&short_sites, &long_sites) {
                    let caution = Caution::ShorterMemberFirst {
                        shorter: short_text,
                        longer: long_text,
                        member: members[1].span,
                    };
                    // A class gets one warning, at its first use.
                    if !self.has_caution(&caution) {
                        self.caution(list.span, caution);
                    }
                    break;
                }
            }
        }
        Ok(())
    }

    /// The sites of the target where the `list` in it is just this member, or none if they cannot be written out.
    fn sites_with_member(
        &self,
        target: &Term,
        surroundings: &Surroundings,
        list: &Term,
        member: &Term,
    ) -> Vec<Site> {
        let narrowed = target.replaced(&mut |part| {
            if part.span == list.span && part == list { Some(member.clone()) } else { None }
        });
        self.sites_of(&narrowed, surroundings).unwrap_or_default()
    }

    /// How the term is spelt, if it is only sounds.
    fn text(&self, term: &Term) -> Option<String> {
        let spelling = |part: &Term| match &part.kind {
            Kind::Sound { sound, .. } if !sound.is_space() => Some(self.sounds.spelling(sound)),
            _ => None,
        };
        if term.kind == Kind::Sequence {
            return None;
        }
        Some(nfc(&term.in_a_row().iter().map(spelling).collect::<Option<String>>()?))
    }
}

/// Two members of a list, by their places.
struct Prefix {
    shorter: usize,
    longer: usize,
}

/// The lists whose order decides what the target matches, if their members differ in length.
fn lists_in_target(term: &Term) -> Vec<&Term> {
    let parts = match term.kind {
        _ if term.fixed_width().is_some() => &[],
        Kind::Both | Kind::Conditioned { .. } => &term.parts[..1],
        Kind::Not => &[],
        _ => &term.parts[..],
    };
    let mut lists = Vec::from_iter(parts.iter().flat_map(lists_in_target));
    if term.is_list() && !parts.is_empty() {
        lists.insert(0, term);
    }
    lists
}
