use rulesmith_protocol::modal::Options;

use crate::{answers, run_with};

#[test]
fn finite_types_are_decided() {
    answers(
        "
        data Colour = Red | Green | Blue
        data Maybe a = Nothing | Just a
        nonrigid c, d :: Colour
        nonrigid m :: Maybe Colour
        nonrigid good :: Colour -> Bool
        nonrigid next :: Colour -> Colour
        nonrigid fine :: {Colour} -> Bool
        fixed :: Colour
        isJust :: Maybe a -> Bool
        isJust Nothing = False
        isJust (Just _) = True
        rank :: Colour -> Int
        rank x = if x == Red then 1 else 2
        prove c == Red || c == Green || c == Blue                   --> valid
        prove c == Red || c == Green                                --> invalid
        prove c == d ==> good c ==> good d                          --> valid
        prove c == d ==> B[a] (good c) ==> B[a] (good d)            --> invalid
        prove c == d ==> B[a] good c ==> B[a] good d                --> valid
        prove B[a] good fixed == B[a] (good fixed)                  --> valid
        prove fixed == Red ==> always (fixed == Red)                --> valid
        prove (\\f -> B[a] (f Red)) good == good Red                --> valid
        prove isJust m == exists x. m == Just x                     --> valid
        prove rank c + rank d <= 4                                  --> valid
        prove rank c < 2                                            --> invalid
        prove (forall x y. next x == next y ==> x == y) ==> forall y. exists x. next x == y --> valid
        prove exists f :: Colour -> Colour. f == next               --> valid
        prove good == {Red} ==> (fine good <=> fine {Red})          --> valid
        prove domCard good {c, d} <= 1                              --> invalid
        prove B[a] (c == Red) ==> B[a] c == Red                     --> valid
        prove B[a] c == Red ==> B[a] (c == Red)                     --> invalid
        prove B[a] c == B[a] c                                      --> valid
        prove last c == Red <=> last (c == Red)                     --> valid
        ",
    );
}

#[test]
fn definitions_are_assumptions() {
    answers(
        "
        nonrigid likes :: Int -> Bool
        nonrigid limit :: Int
        nonrigid p, q :: Bool
        local B[m] (likes x = x > limit)
        local B[m] (limit = 10)
        local last B[m] (likes x = if x < 0 then True else False)
        prove B[m] likes 11                         --> valid
        prove B[m] likes 10                         --> invalid
        prove B[m] last likes (-1)                  --> valid
        prove B[m] (covered 1 1 (last likes) (-1))  --> valid
        prove likes 11                              --> invalid
        prove p                                     --> invalid
        prove forall x. likes x                     --> invalid
        prove forall x :: Int. x + 1 > x            --> unknown
        global (q = not q)
        prove p                                     --> valid
        ",
    );
}

#[test]
fn a_horizon_can_demand_a_world_and_a_missing_equation_leaves_a_value_open() {
    answers(
        "
        data Side = Left | Right
        nonrigid p, q :: Bool
        f :: Side -> Bool
        f Left = True
        prove forall x. f x || not f x      --> valid
        prove f Right                       --> invalid
        local (sometime box[a] p = False)
        prove dia[a] True                   --> valid
        local (sometime K[a] q = False)
        local K[a] (q = True)
        prove False                         --> valid
        ",
    );
    answers("nonrigid p :: Bool\nglobal B[a] p\nprove B[a] last p --> valid");
}

#[test]
fn contradictory_assumptions_are_pointed_out() {
    let text = "nonrigid p, q :: Bool\nglobal (p = True)\nlocal (p = False)\nprove q";
    let ran = crate::attempt(text, Options::default(), &rulesmith_logic::Budget::unlimited()).unwrap();
    assert_eq!(ran.diagnostics[0].code, "defined-twice");
    assert!(ran.report.results[0].note.as_ref().unwrap().contains("contradict"));
}

#[test]
fn a_countermodel_shows_small_definitions_and_names_the_others() {
    let text = "nonrigid p, q :: Bool\nnonrigid f :: Int -> Int\nlocal (f x = x)
local (p = True)\nlocal B[a] (p = False)\nprove B[a] q";
    let answer = crate::run(text).results.remove(0);
    assert_eq!(answer.countermodel.unwrap().worlds.len(), 2);
    assert!(answer.note.unwrap().contains("values of `f` that"));
}

#[test]
fn evaluation_and_proof_agree_on_random_definitions() {
    use rand::seq::IndexedRandom;
    let mut random = <rand_chacha::ChaCha8Rng as rand::SeedableRng>::seed_from_u64(3);
    let mut draw =
        |words: &[&str], count| String::from_iter((0..count).map(|_| *words.choose(&mut random).unwrap()));
    let (prefixes, mut settled) = (["", "", "last ", "last ", "always ", "B[a] ", "K[a] ", "box[a] "], 0);
    for _ in 0..std::env::var("ROUNDS").map_or(300, |it| it.parse().unwrap()) {
        let mut text = "nonrigid p, q :: Bool\n".to_owned();
        for _ in 0..2 {
            let claims = [
                "(p = True)",
                "(p = False)",
                "(p = not q)",
                "(q = True)",
                "(sometime K[a] p = False)",
                "(sometime B[a] p = False)",
            ];
            text += &format!(
                "{}{}{}\n",
                draw(&["local ", "local ", "global "], 1),
                draw(&prefixes, 2),
                draw(&claims, 1)
            );
        }
        let term = format!("{}p", draw(&prefixes, 2));
        text += &format!("eval {term}\nprove {term}\nprove not {term}");
        let Ok(ran) = crate::attempt(&text, Options::default(), &rulesmith_logic::Budget::of_steps(300_000))
        else {
            continue;
        };
        if let [value, proved, refuted] = &ran.report.results[..]
            && value.value != "unknown"
        {
            assert_ne!(
                if value.value == "True" { &proved.value } else { &refuted.value },
                "invalid",
                "{text}"
            );
            settled += 1;
        }
    }
    assert!(settled > 40, "{settled}");
}

#[test]
fn abstract_types_have_any_number_of_individuals() {
    answers(
        "
        data Thing
        nonrigid p :: Thing -> Bool
        nonrigid r :: Thing -> Thing -> Bool
        one :: Thing
        prove (forall x. B[a] (p x)) <=> B[a] (forall x. p x)               --> valid
        prove (exists x. K[a] (p x)) ==> K[a] (exists x. p x)               --> valid
        prove K[a] (exists x. p x) ==> exists x. K[a] (p x)                 --> invalid
        prove (forall x. p x) ==> p one                                     --> valid
        prove p one ==> forall x. p x                                       --> invalid
        prove forall x y z :: Thing. x == y || y == z || x == z             --> invalid
        prove (exists y. forall x. r x y) ==> forall x. exists y. r x y     --> valid
        prove (forall x. exists y. r x y) ==> exists y. forall x. r x y     --> invalid
        -- Only an infinite model refutes this.
        prove (forall x. not r x x && exists y. r x y) ==> exists x y z. r x y && r y z && not r x z --> unknown
        ",
    );
}

#[test]
fn eventualities_are_met_in_turn_or_refuted_by_induction() {
    answers(
        "
        nonrigid p, q :: Bool
        prove not (always sometime p && always sometime not p)              --> invalid
        prove always sometime p && sometime always q ==> sometime (p && q)  --> valid
        prove p && always (p ==> last last p) ==> always sometime p         --> valid
        prove p && always (p ==> last last p) ==> always p                  --> invalid
        prove last^300 p ==> sometime p                                     --> valid
        prove always B[a] p ==> B[a] always p                               --> valid
        prove last^2 K[a] K[b] p ==> K[a] last K[b] last p                  --> valid
        ",
    );
}

#[test]
fn the_muddy_children_need_every_announcement() {
    let names = ["a", "b", "c", "d", "e"];
    let mut text = format!("nonrigid {} :: Bool\nglobal {}\n", names.join(", "), names.join(" || "));
    for (one, other) in
        names.iter().flat_map(|one| names.map(|other| (*one, other))).filter(|it| it.0 != it.1)
    {
        text += &format!("global K[{one}] {other} || K[{one}] not {other}\n");
    }
    for (place, name) in names[..4].iter().enumerate() {
        let hearers = String::from_iter(names[place + 1..].iter().rev().map(|it| format!("K[{it}] ")));
        text += &format!("prove K[e] e --> invalid\nlocal {hearers}not K[{name}] {name}\n");
    }
    answers(&(text + "prove K[e] e --> valid\nprove False --> invalid"));
}

#[test]
fn a_proof_lists_each_step_with_its_reason() {
    let text = "nonrigid p, q :: Bool\nglobal p ==> q\nprove box[a] p ==> box[a] q";
    let proof = run_with(text, Options { trace: Some(Vec::new()), ..Options::default() })
        .results
        .remove(0)
        .proof
        .unwrap();
    assert_eq!(
        Vec::from_iter(proof.lines.iter().map(|it| format!("w{} {}: {}", it.world, it.formula, it.reason))),
        [
            "w0 box[a] p && dia[a] not q: the goal, negated",
            "w0 box[a] p: part of 1",
            "w0 dia[a] not q: part of 1",
            "w1 p ==> q: assumed globally above",
            "w1 p: from 2, in a world that `box[a]` sees from w0",
            "w1 not q: from 3, in a world that `box[a]` sees from w0",
            "w1 q: from 4, 5: the one case left",
            "w1 False: 6 and 7 contradict",
        ]
    );
}
