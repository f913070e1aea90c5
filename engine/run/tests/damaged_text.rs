//! No slip of the keyboard makes the engine panic, and each message points into the text.

use std::cell::Cell;
use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_protocol::{Command, Event, File, Options, Report, Request, Severity};
use rulesmith_run::{Host, run};

const TEXTS: [&str; 4] = [
    "#const n = 3 . d ( 1 .. n ) . 1 { p ( X , a ; b ) : d ( X ) } 2 . q ( | X - 2 | , \"s\" ) :- p ( X , _ ) , not - r ( X ) .
     - r ( 1 ) ; s :- not not s . :~ p ( X , Y ) . [ X @ 1 , Y ] #show q / 2 . #show ( X , ) : d ( X ) .",
    "d ( 1 ; 2 ) . #external e ( X ) : d ( X ) . [ true ] t ( S ) :- S = #sum { X * 2 , a : e ( X ) ; 1.5 : t } .
     1 < #max { X : u ( X ) : d ( X ) } . v :- u ( X ) : d ( X ) ; #inf < 2 ** 3 . #minimize { 1 , X : u ( X ) } . #project u / 1 .",
    "#domain d ( X ) . d ( 1 .. 2 ) . 1 [ p ( X ) = 2 , q = 1 ] 3 . #hide . #show p / 1 . #minimize [ p ( Y ) : d ( Y ) = Y @ 2 ] .",
    "t ( a ; b ) . c ( 1 ) . f ( a , 1 ) . #modeh p ( + t ) : 0 - 2 = 1 @ 1 . #modeb not f ( + t , $ c ) . #modeb f ( - t , # c ) .
     #example p ( b ) . #case k . g . #example not p ( a ) = 2 . #display p / 1 .",
];
const STRAYS: [&str; 10] = ["é", "%*", "\"", "\n", "2147483647", "0", "\\", "&", "'", "\u{1f426}"];

/// Its clock moves on each time that it is read, so a time limit ends a run after a fixed amount of work.
#[derive(Default)]
struct Hurried(Cell<u64>);

impl Host for Hurried {
    fn elapsed(&self) -> Duration {
        Duration::from_millis(self.0.replace(self.0.get() + 20))
    }

    fn memory(&self) -> u64 {
        0
    }

    fn interrupted(&self) -> bool {
        false
    }

    fn emit(&self, _: Event) {}
}

#[test]
fn a_damaged_text_runs_or_has_an_error_with_a_place() {
    let rounds = std::env::var("RULESMITH_ROUNDS").map_or(4000, |text| text.parse().unwrap());
    let words: Vec<&str> = TEXTS.iter().flat_map(|text| text.split_whitespace()).chain(STRAYS).collect();
    let mut ran = 0;
    for seed in 0..rounds {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut tokens: Vec<&str> = TEXTS.choose(rng).unwrap().split_whitespace().collect();
        for _ in 0..rng.random_range(1..3) {
            let place = rng.random_range(0..tokens.len());
            let (end, added) = (place + rng.random_range(0..2), rng.random_range(0..2));
            tokens.splice(place..end, words.choose_multiple(rng, added).copied());
        }
        let text = tokens.join(" ");
        let command = if text.contains("#modeh") { Command::Learn } else { Command::Solve };
        let options = Options { time_limit: Some(1.0), text: rng.random(), ..Options::default() };
        let request =
            Request { command, files: vec![File { name: "typed.lp".into(), text: text.clone() }], options };
        let outcome = std::panic::catch_unwind(|| run(request, &Hurried::default()))
            .unwrap_or_else(|_| panic!("seed {seed}: {text}"));

        let has_error = outcome.diagnostics.iter().any(|it| it.severity == Severity::Error);
        assert_eq!(has_error, outcome.report == Report::Invalid, "seed {seed}: {text}");
        for place in outcome.diagnostics.iter().filter_map(|it| it.location.as_ref()) {
            let line = text.split('\n').nth(place.end_line as usize - 1).unwrap();
            assert!(place.end_column as usize <= line.chars().count() + 1, "seed {seed}: {text}");
        }
        ran += u64::from(!has_error);
    }
    assert!(rounds / 10 < ran && ran < rounds * 9 / 10, "{ran} of the damaged texts ran");
}
