//! On random programs, formatting and renaming keep the answer sets.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_protocol::assisting::{Ask, Cursor, Target};

use crate::{answer_sets, assist, file, rewritten, sorted};

/// Tokens with a space between them, or `~` where a blank must stay. `P` and `Q` are predicates, and `C` a constant.
/// The same few words serve as predicates of several arities, constants and functions.
const STATEMENTS: [&str; 27] = [
    "P ( C ) .",
    "P ( C ; 1 .. 2 ) .",
    "P .",
    "P ( C , Q ( C ) ) .",
    "- P ( C ) :- not~Q ( C ) .",
    "P ( X ) :- d ( X ) , not~Q ( X ) .",
    "P ( X , Y ) :- Q ( X ) , d ( Y ) , X != Y , not~not~d ( X ) , d ( X ) , d ( Y ) , Q ( X ) , not~Q ( Y , X ) , d ( 1 ) .",
    "P :- Q ( _ ) , not~- Q ( 1 ) .",
    "{ P ( X ) : d ( X ) } .",
    "1 { P ( 1 ) ; Q ( C ) : d ( 1 ) , d ( 2 ) } 2 :- d ( 1 ) .",
    "{ } .",
    "P ( 1 ) | Q ( 2 ) .",
    "P ; Q :- d ( 2 ) .",
    ":- P ( X ) , Q ( X , _ ) .",
    "P ( N ) :- N = #count { X , 1 : d ( X ) ; 3 , C : d ( 1 ) } .",
    "P :- #sum+ { X , C : d ( X ) , Q ( X ) } >= 2 .",
    "P ( | X - 3 | * - 1 ) :- d ( X ) , - X < - 1 .",
    "P ( X ** 2 \\ 3 - - 1 , ( X , ) ) :- d ( X ) , 0 < X <= 2.5 .",
    "P :- Q ( X ) : d ( X ) ; d ( 1 ) .",
    "P :- d ( 1 ) :~- Q ( 1 ) .",
    "P ( \"p(a) % q. \\\"\" , n ) .",
    "WEAK P ( X ) , d ( X ) . [ X @ 1 , C ]",
    "#minimize { 1 @ 0 , X : Q ( X ) } .",
    "#external~e ( C ) . [ true ]",
    "#defined~P / 2 .",
    "#show~P / 1 .~#show~- Q / 1 .~#show~Q / 2 .",
    "#show~( X , C ) : P ( X ) .",
];
const NAMES: [&str; 3] = ["p", "q", "a"];

/// A program, and its comments.
fn program(random: &mut ChaCha8Rng) -> (String, Vec<String>) {
    let mut statements =
        Vec::from_iter((0..random.random_range(2..8)).map(|_| *STATEMENTS.choose(random).unwrap()));
    statements.extend(["d ( 1 .. n ) .", "#const~n = 2 ."]);
    let (mut text, mut comments) = (String::new(), Vec::new());
    for statement in statements {
        let [p, q, c] = [(); 3].map(|()| *NAMES.choose(random).unwrap());
        for token in format!("{statement}~").split_inclusive([' ', '~']) {
            // The one string has spaces of its own.
            if token.starts_with("\"p") || ["% ", "q. "].contains(&token) {
                text += token;
                continue;
            }
            let (word, blank) = token.split_at(token.len() - 1);
            text += [("P", p), ("Q", q), ("C", c), ("WEAK", ":~")]
                .iter()
                .find(|it| it.0 == word)
                .map_or(word, |it| it.1);
            let number = comments.len();
            let (comment, after) = match random.random_range(0..40) {
                0 => (format!("% line {number}: p(a), q :- \"é"), "\n"),
                1 => (format!("%* block {number} p/1 %* a *%\n  q. *%"), ""),
                2 => (format!("%* short {number} *%"), "\n\n\n"),
                _ => (String::new(), ""),
            };
            let blanks =
                &["", "", "", " ", " ", "   ", "\t", "\n", "\n\n\n  "][if blank == "~" { 3 } else { 0 }..];
            text.extend([*blanks.choose(random).unwrap(), &comment, after]);
            comments.extend((!comment.is_empty()).then_some(comment));
        }
    }
    (text, comments)
}

fn each_program(mut check: impl FnMut(&str, &[String], &mut ChaCha8Rng)) {
    for seed in 0..std::env::var("RULESMITH_ROUNDS").map_or(300, |it| it.parse().unwrap()) {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (text, comments) = program(random);
        check(&text, &comments, random);
    }
}

#[test]
fn formatting_keeps_the_answer_sets_and_every_comment_and_is_idempotent() {
    each_program(|text, comments, _| {
        let formatted = rewritten(text, Ask::Format).unwrap_or_else(|why| panic!("{why} in {text}"));
        assert_ne!(formatted, text);
        assert_eq!(answer_sets(&[file("a.lp", &formatted)]), answer_sets(&[file("a.lp", text)]), "{text}");
        assert_eq!(rewritten(&formatted, Ask::Format).unwrap(), formatted, "{text}");
        let places = Vec::from_iter(comments.iter().map(|it| formatted.find(it).expect(it)));
        assert!(places.is_sorted(), "{formatted}");
    });
}

/// The twin of renaming, on a printed atom. A predicate is outermost, and a term is not.
fn renamed(atom: &str, (old, arity): (&str, usize), is_predicate: bool) -> String {
    let (mut out, mut depth, mut in_string) = (String::new(), 0, false);
    for (place, character) in atom.char_indices() {
        in_string ^= character == '"' && !atom[..place].ends_with('\\');
        depth += if in_string { 0 } else { i32::from(character == '(') - i32::from(character == ')') };
        let is_old = !in_string && atom[place..].starts_with(old) && (depth == 0) == is_predicate;
        out.push(if is_old && arity_of(&atom[place + 1..]) == arity { 'z' } else { character });
    }
    out
}

fn arity_of(rest: &str) -> usize {
    let depths = rest.chars().scan(0, |depth, it| {
        *depth += i32::from(it == '(') - i32::from(it == ')');
        (*depth > 0).then_some((it, *depth))
    });
    depths.filter(|&it| it == ('(', 1) || it == (',', 1)).count()
}

#[test]
fn renaming_keeps_the_answer_sets_and_every_comment() {
    let mut done = [0; 3];
    each_program(|text, comments, random| {
        let files = [file("a.lp", text), file("b.lp", "q(X) :- p(X), d(X), not a. p(a,X) :- q(X).")];
        let before = answer_sets(&files);
        for _ in 0..3 {
            let places = text.split('\n').zip(1..).flat_map(|(text, line)| {
                text.chars().zip(1..).filter(|it| "pqaX".contains(it.0)).map(move |it| (line, it.1))
            });
            let Some(&(line, column)) = Vec::from_iter(places).choose(random) else { continue };
            let of = Target::At(Cursor { file: "a.lp".to_owned(), line, column });
            let found = assist(&files, Ask::Description { of: of.clone() }).unwrap().description;
            let Some(found) = found.filter(|it| it.use_count + it.definition_count > 0) else { continue };
            let kind = ["A predicate", "A variable"]
                .iter()
                .position(|it| found.summary.starts_with(it))
                .unwrap_or(2);
            let changed =
                assist(&files, Ask::Rename { of, to: ["z", "Z", "z"][kind].to_owned() }).unwrap().files;
            let after = files
                .clone()
                .map(|old| changed.iter().find(|it| it.name == old.name).cloned().unwrap_or(old));
            assert_ne!(after[0].text, text);
            assert!(comments.iter().all(|it| after[0].text.contains(it)));

            let symbol =
                found.name.split_once('/').map_or((&found.name[..], 0), |it| (it.0, it.1.parse().unwrap()));
            let mut expected = before.clone();
            for atom in expected.iter_mut().flat_map(|it| &mut it.0).filter(|_| kind != 1) {
                *atom = renamed(atom, symbol, kind == 0);
            }
            assert_eq!(answer_sets(&after), sorted(expected), "{} in {text}", found.name);
            done[kind] += 1;
        }
    });
    assert!(done.iter().all(|&it| it >= 30), "{done:?}");
}

#[test]
fn help_answers_on_any_damaged_text() {
    each_program(|text, _, random| {
        let mut characters = Vec::from_iter(text.chars());
        for _ in 0..3 {
            let place = random.random_range(0..characters.len());
            let new = ["", "(", ")", "#modeh ", "#example ", "é", "\"", "%*", "←", "-", "+", "[", "."]
                .choose(random)
                .unwrap();
            characters.splice(place..place + 1, new.chars());
        }
        let text = String::from_iter(characters);
        let at = Cursor {
            file: "a.lp".to_owned(),
            line: random.random_range(0..30),
            column: random.random_range(0..12),
        };
        let files = [file("a.lp", &text)];
        let examples = Ask::Examples { filter: String::new(), page: 0 };
        for ask in [
            Ask::Completions { at: at.clone() },
            Ask::Description { of: Target::At(at) },
            Ask::Graph { around: None },
            Ask::Fix,
            examples,
        ] {
            assert!(assist(&files, ask.clone()).is_ok(), "{ask:?} in {text}");
        }
        let solid = |text: &str| String::from_iter(text.split_whitespace());
        rewritten(&text, Ask::Format).iter().for_each(|formatted| assert_eq!(solid(formatted), solid(&text)));
    });
}
