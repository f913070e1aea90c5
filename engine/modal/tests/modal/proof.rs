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
