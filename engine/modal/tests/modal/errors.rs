use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_logic::Budget;
use rulesmith_protocol::modal::Options;

use crate::attempt;

/// Each error's code, the text that it marks, and its message.
fn errors(text: &str) -> Vec<String> {
    let errors = attempt(text, Options::default(), &Budget::unlimited()).expect_err(text);
    let marked = |span: rulesmith_logic::Span| &text[span.start as usize - 1..span.end as usize - 1];
    errors.iter().map(|it| format!("{} «{}» {}", it.code, marked(it.span), it.message)).collect()
}

#[test]
fn an_error_names_its_place_and_its_cause() {
    let cases = [
        ("data C = Red\neval Red + 1", "type-mismatch «Red» expected `Int`, found `C`"),
        ("f :: Int -> Int\neval f 1 2", "type-mismatch «2» this is one argument too many for a `Int -> Int`"),
        ("f :: a -> a\nf x = x + 1", "type-mismatch «x + 1» expected `a`, found `Int`"),
        ("eval \\x -> x x", "type-mismatch «x» the type of this would have to contain itself"),
        ("eval not 1 == 2", "type-mismatch «1» `not` needs a formula or a predicate"),
        (
            "nonrigid r :: Bool\nw :: Bool\nw = r",
            "not-rigid «r» the rigid `w` cannot depend on the non-rigid `r`",
        ),
        ("w :: Bool\nlocal (w = True)", "not-rigid «w» the rigid `w` cannot be defined by an assumption"),
        ("f :: Int -> Int\nlearn f", "not-rigid «f» the rigid `f` cannot be learned"),
        ("eval likes 1", "unknown-name «likes» `likes` has no signature above this line"),
        ("f :: Integer", "unknown-type «Integer» there is no type `Integer`"),
        ("top :: Int", "declared-twice «top» `top` is declared already"),
        ("eval 1 < 2 < 3", "syntax «<» `<` cannot follow `<`"),
        ("eval (1 +\n2)", "syntax «+» expected an expression after this"),
        ("evl 1", "syntax «evl» `evl` starts no declaration"),
        (
            "eval covered _ 1 top 2",
            "misplaced-hole «_» `_` stands only in a pattern, and in a rewrite's `covered _ _`",
        ),
        (
            "nonrigid f :: Int -> Int\nlearn f",
            "no-examples «learn f» there are no examples of `f` to learn from",
        ),
        (
            "nonrigid f :: Int -> Int\nexample f (f 1) = 1",
            "not-data «(f 1)» an example's individual must have a known value",
        ),
        (
            "nonrigid p :: Bool\nlocal always (p = True)\nlocal last^3 K[a] (p = False)",
            "defined-twice «local last^3 K[a] (p = False)» two local definitions of `p` apply in one context",
        ),
    ];
    for (text, wanted) in cases {
        assert_eq!(errors(text)[0], wanted);
    }
}

#[test]
fn a_slip_comes_with_a_fix_that_mends_it() {
    for text in [
        "data Colour = Red\neval Rde",
        "eval True = False",
        "eval 1 != 2",
        "eval True => False",
        "prove true",
        "evl 1",
        "count 1 :: Int",
    ] {
        let fix =
            attempt(text, Options::default(), &Budget::unlimited()).unwrap_err().remove(0).fix.expect(text);
        let mended =
            [&text[..fix.span.start as usize - 1], &fix.replacement, &text[fix.span.end as usize - 1..]]
                .concat();
        assert!(attempt(&mended, Options::default(), &Budget::unlimited()).is_ok(), "{mended}");
    }
}

#[test]
fn each_bad_line_is_reported_once() {
    assert_eq!(errors("eval 1 + True\neval 2\ntop >-> (== v) >>> (> 1) for v in 1..9").len(), 2);
    assert_eq!(errors("f :: Integer\neval f\neval f + 1").len(), 1);
}

#[test]
fn what_is_too_deep_or_too_large_is_refused() {
    let doubled = format!("d :: a -> (a, a)\neval {}1{}", "d (".repeat(40), ")".repeat(40));
    for text in [
        format!("eval {}", "(".repeat(9000)),
        format!("eval {}True", "not ".repeat(9000)),
        "f :: ".to_owned() + &"Int -> ".repeat(9000),
        doubled,
    ] {
        assert!(errors(&text)[0].starts_with("too-"), "{}", &text[..20]);
    }
}

#[test]
fn no_damage_to_a_text_makes_a_panic() {
    let text = "data L a = N | C a (L a)\ndata T\ndata S = X | Y\nnonrigid p :: S -> Bool\nnonrigid n :: Int\nnonrigid c :: S
g :: L a -> ( Int , { S } )\ng N = ( 0 , { X } )\ng ( C _ r ) = g r\nlocal last B[a] ( p x = if x == X then n > 0 else False )
local last^2 ( sometime B[a] ( p x ) = False )\nglobal ( n = 2 )\nlocal K[b] ( c == X ) || box[b] p c\nviewpoint B[a]
top >-> and2 top ( not top )\ntop >-> covered _ _ ( last p )\nlabel last p\nlabel constants\nexample p X = True\nexample p Y = False
learn p\neval g ( C 1 N )\neval domCard p { X , c } + n\neval always ( p >>> ( == True ) ) Y\nprove forall x :: T . exists y . x == y
prove B[a] c == c ==> covered 1 1 ( last p ) c\ncount 2 :: S -> Bool";
    let (words, mut random) = (Vec::from_iter(text.split(' ')), ChaCha8Rng::seed_from_u64(1));
    let options = Options { trace: Some(Vec::new()), ..Options::default() };
    let runs = |text: &str| attempt(text, options.clone(), &Budget::of_steps(60_000)).is_ok();
    assert!(runs(text));
    let survivors = (0..1000).filter(|_| {
        let (mut damaged, place) = (words.clone(), random.random_range(0..words.len()));
        damaged[place] = if random.random() { "" } else { words.choose(&mut random).unwrap() };
        runs(&damaged.join(" "))
    });
    assert!(survivors.count() > 20);
}
