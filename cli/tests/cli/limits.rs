//! Programs that are very large, or that never end.

use crate::rulesmith;

#[test]
fn an_endless_grounding_ends_at_a_limit_that_names_its_rule() {
    for (flag, limit) in [("--memory-limit=20", "memory limit"), ("--time-limit=0.3", "time limit")] {
        let ran = rulesmith(&format!("solve {flag}"), "p(0).\np(X+1) :- p(X).");
        assert!(ran.errors.contains(limit) && ran.errors.contains("p(X+1) :- p(X)."), "{}", ran.errors);
        assert!(ran.out.contains("UNKNOWN"), "{}", ran.out);
    }
}

#[test]
fn a_million_rounds_bring_a_warning_and_the_run_goes_on() {
    let ran = rulesmith("solve -V0", "p(0).\np(X+1) :- p(X), X < 1000009.\n#show. #show done : p(1000009).");
    assert!(ran.errors.contains("deep-recursion") && ran.errors.contains("-:2:1"), "{}", ran.errors);
    assert_eq!(ran.out, "done\nSATISFIABLE\n");
}

#[test]
fn a_join_that_makes_nothing_still_meets_the_time_limit() {
    let ran = rulesmith("solve --time-limit=0.3", "n(1..9000). :- n(A), n(B), n(C), A*B = C*C*7 + A*B + 1.");
    assert!(ran.errors.contains("time limit"), "{}", ran.errors);
}

#[test]
fn a_hard_search_meets_the_time_limit() {
    let ran =
        rulesmith("solve --time-limit=0.3", "1 { in(P,1..20) } 1 :- P = 1..21. :- in(P,H), in(Q,H), P < Q.");
    assert_eq!((ran.status, ran.out.contains("TIME LIMIT")), (1, true), "{}", ran.out);
}

fn derives_done(program: &str) {
    let ran = rulesmith("solve -V0", &format!("{program} #show done/0."));
    assert_eq!(ran.out, "done\nSATISFIABLE\n", "{}", ran.errors);
}

#[test]
fn a_million_facts_are_read() {
    derives_done(
        &(String::from_iter((0..1_000_000).map(|n| format!("p({n}).\n"))) + "done :- 1000000 { p(X) }."),
    );
}

#[test]
fn a_chain_of_rules_may_be_long() {
    let chain = String::from_iter((0..100_000).map(|n| format!("a{} :- a{n}.\n", n + 1)));
    derives_done(&format!("{{a0}}. :- not a0. a0 :- a100000. {chain} done :- a100000."));
}

#[test]
fn a_body_may_be_long() {
    let body = Vec::from_iter((0..10_000).map(|n| format!("p({n},X)"))).join(", ");
    derives_done(&format!("{{ p(0..9999,x) }}. :- not done. done :- {body}."));
}

#[test]
fn a_term_may_grow_deep() {
    let grow = "t(z,0). t(s(T),N+1) :- t(T,N), N < 100000.";
    derives_done(&format!("{grow} done :- t(T,100000), t(U,99999), U < T."));
    let printed = rulesmith("solve -V0", &format!("{grow} #show. #show T : t(T,100000).")).out;
    assert_eq!(printed, format!("{}z{}\nSATISFIABLE\n", "s(".repeat(100_000), ")".repeat(100_000)));
}

#[test]
fn a_term_written_too_deep_is_refused() {
    let ran = rulesmith("solve", &format!("p({}X{}) :- q(X).", "s(".repeat(100_000), ")".repeat(100_000)));
    assert_eq!((ran.status, ran.errors.contains("too-deep")), (65, true));
}
