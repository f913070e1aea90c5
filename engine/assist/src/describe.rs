//! What a name is, and where it is defined and used.

use rulesmith_formats::tokens::Kind;
use rulesmith_logic::Span;
use rulesmith_protocol::assisting::{self, Description, Target};
use rulesmith_protocol::counted;

use crate::directives::{DIRECTIVES, KEYWORDS};
use crate::mentions::{Mention, Sort, Statement};
use crate::statements::word;
use crate::{Refusal, Workspace};

const MOST_MENTIONS: usize = 200;
const MOST_CHARACTERS: usize = 160;

/// A statement on one line, without its comments.
fn on_one_line(statement: &Statement<'_, '_>) -> String {
    let mut line = String::new();
    for (place, token) in statement.tokens.iter().enumerate() {
        if line.len() > MOST_CHARACTERS {
            line.truncate(line.floor_char_boundary(MOST_CHARACTERS));
            return line + "…";
        }
        line.extend((place > 0 && statement.tokens[place - 1].end < token.start).then_some(' '));
        line.push_str(statement.word(place));
    }
    line
}

impl Workspace<'_> {
    pub fn describe(&self, target: &Target) -> Result<Option<Description>, Refusal> {
        let Some(mention) = self.find(target)? else { return Ok(self.describe_keyword(target)) };
        let all = Vec::from_iter(self.mentions.iter().filter(|it| it.symbol == mention.symbol));
        let is_first =
            |it: &Mention<'_>| matches!(it.symbol.sort, Sort::Variable(_)) && it.span == all[0].span;
        let (definitions, uses): (Vec<&Mention<'_>>, Vec<_>) =
            all.iter().partition(|it| it.defines || is_first(it));
        let listed = |mentions: &[&Mention<'_>]| {
            Vec::from_iter(mentions.iter().take(MOST_MENTIONS).filter_map(|it| {
                let statement = on_one_line(&self.statement(it.statement));
                Some(assisting::Mention { location: (self.locate)(it.span)?, statement })
            }))
        };
        let is_variable = matches!(mention.symbol.sort, Sort::Variable(_));
        Ok((self.locate)(mention.span).map(|location| Description {
            name: mention.symbol.to_string(),
            location,
            summary: self.summary(mention, &definitions, &uses),
            comment: definitions
                .first()
                .filter(|_| !is_variable)
                .and_then(|it| self.comment_on(it.statement)),
            definitions: listed(&definitions),
            uses: listed(&uses),
            definition_count: definitions.len() as u64,
            use_count: uses.len() as u64,
        }))
    }

    fn summary(&self, mention: &Mention<'_>, definitions: &[&Mention<'_>], uses: &[&Mention<'_>]) -> String {
        let times = |count: usize| if count == 1 { "once".to_owned() } else { counted(count as u64, "time") };
        match (mention.symbol.sort, mention.symbol.arity) {
            (Sort::Variable(_), _) => {
                format!("A variable, written {} in this statement.", times(1 + uses.len()))
            }
            (Sort::Term, 0) if !definitions.is_empty() => {
                format!("A name for a value, used {}.", times(uses.len()))
            }
            (Sort::Term, 0) => format!("A constant, written {}.", times(uses.len())),
            (Sort::Term, _) => format!("A function, written {}.", times(uses.len())),
            (Sort::Predicate, _) => {
                let mut counts = [(0, "fact"), (0, "rule"), (0, "declaration"), (0, "head mode")];
                for same in definitions.chunk_by(|a, b| a.statement == b.statement) {
                    let statement = self.statement(same[0].statement);
                    let is_rule =
                        statement.tokens.iter().any(|it| matches!(it.kind, Kind::If | Kind::Mark(b'{')));
                    let kind = match statement.word(0) {
                        "#external" => 2,
                        "#modeh" => 3,
                        _ => usize::from(is_rule),
                    };
                    counts[kind].0 += 1;
                }
                let made = Vec::from_iter(counts.iter().filter(|it| it.0 > 0).map(|it| counted(it.0, it.1)));
                let made = match &made[..] {
                    [] => "that nothing defines".to_owned(),
                    [only] => format!("with {only}"),
                    [most @ .., last] => format!("with {} and {last}", most.join(", ")),
                };
                let used = if uses.is_empty() {
                    "Not used".to_owned()
                } else {
                    format!("Used {}", times(uses.len()))
                };
                format!("A predicate {made}. {used}.")
            }
        }
    }

    /// The comment after a statement on its line, or else the lines of comment just above it.
    fn comment_on(&self, statement: usize) -> Option<String> {
        let span = self.statement(statement).span();
        let document = self.document(span.start);
        let (text, [mut start, end]) = (
            &document.source.text[..],
            [span.start, span.end].map(|it| (it - document.source.start) as usize),
        );
        let after = document.comments.get(document.comments.partition_point(|it| it.start < end));
        let mut lines =
            Vec::from_iter(after.filter(|it| text[end..it.start].trim_matches([' ', '\t']).is_empty()));
        if lines.is_empty() {
            for comment in
                document.comments[..document.comments.partition_point(|it| it.start < start)].iter().rev()
            {
                let gap = &text[comment.end..start];
                let before = text[..comment.start].trim_end_matches([' ', '\t']);
                let starts_line = before.is_empty() || before.ends_with('\n');
                if !gap.trim().is_empty() || gap.matches('\n').count() > 1 || !starts_line || lines.len() == 8
                {
                    break;
                }
                lines.insert(0, comment);
                start = comment.start;
            }
        }
        let words = lines.iter().flat_map(|&&it| word(text, it).trim_matches(['%', '*']).split_whitespace());
        Some(Vec::from_iter(words.take(120)).join(" ")).filter(|it| !it.is_empty())
    }

    fn describe_keyword(&self, target: &Target) -> Option<Description> {
        let Target::At(cursor) = target else { return None };
        let position = self.position(cursor)?;
        let statement = self.statement_from(position)?;
        statement.tokens.iter().find_map(|&token| {
            let span = Span::new(statement.offset + token.start as u32, statement.offset + token.end as u32);
            let name =
                Some(word(statement.text, token)).filter(|_| (span.start..=span.end).contains(&position))?;
            let (_, meaning) = DIRECTIVES.iter().chain(&KEYWORDS).find(|it| it.0 == name)?;
            Some(Description {
                name: name.to_owned(),
                location: (self.locate)(span)?,
                summary: (*meaning).to_owned(),
                comment: None,
                definitions: Vec::new(),
                uses: Vec::new(),
                definition_count: 0,
                use_count: 0,
            })
        })
    }
}
