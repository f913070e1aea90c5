//! Completion, descriptions, the graph and exports.

use rulesmith_protocol::AnswerSet;
use rulesmith_protocol::assisting::{Ask, Graph, Target};

use crate::{assist, file, marked};

const THEORY: &str = "% Has feathers.\nbird(tweety). bird(B) :- penguin(B).\npenguin(pingu). % Swims.\nbig_bird(tom). likes(tweety,toast).";

fn completions(text: &str) -> String {
    let (text, at) = marked(text);
    let found = assist(&[file("a.lp", &text), file("theory.lp", THEORY)], Ask::Completions { at })
        .unwrap()
        .completions;
    let shown = found
        .into_iter()
        .flat_map(|it| it.options)
        .map(|it| [vec![it.text], it.arguments].concat().join(":"));
    Vec::from_iter(shown).join(" ")
}

#[test]
fn completion_fits_the_place_even_in_a_broken_statement() {
    let cases = [
        ("flies(X) :- bi‸", "big_bird:X bird:B"),
        ("flies(X) :- bir‸\nnext(", "bird:B big_bird:X"),
        ("flies(X) :- bird(X), n‸", "not"),
        ("flies(X) :- li‸(X,Y).", "likes"),
        ("f(Bird,Bat) :- likes(B‸", "Bat Bird"),
        ("#example likes(tweety,t‸", "toast tom tweety"),
        ("#example likes(t‸", "tweety toast tom"),
        ("a. #mo‸", "#modeh #modeb"),
        ("a :- #c‸", "#count"),
        ("#modeh flies(+p‸", "penguin"),
        ("#modeh flies(#p‸", "penguin"),
        ("#modeb not li‸", "likes:+type:+type"),
        ("#show l‸", "likes/2"),
        ("% bi‸", ""),
        ("p(\"bi‸", ""),
    ];
    assert_eq!(cases.map(|it| (it.0, completions(it.0))), cases.map(|it| (it.0, it.1.to_owned())));
}

#[test]
fn a_description_counts_and_places_definitions_and_uses() {
    let describe = |text: &str| {
        let (text, at) = marked(text);
        let files = [file("a.lp", &text), file("theory.lp", THEORY)];
        assist(&files, Ask::Description { of: Target::At(at) }).unwrap().description
    };
    let bird = describe("é :- oops.\nflies(X) :-\n  bi‸rd(X), bird(1,2), likes(bird(X)").unwrap();
    assert_eq!(
        (&bird.name[..], &bird.summary[..]),
        ("bird/1", "A predicate with 1 fact and 1 rule. Used once.")
    );
    assert_eq!(bird.comment.as_deref(), Some("Has feathers."));
    let places = bird
        .definitions
        .iter()
        .chain(&bird.uses)
        .map(|it| (&it.location.file[..], it.location.line, it.location.column));
    assert_eq!(Vec::from_iter(places), [("theory.lp", 2, 1), ("theory.lp", 2, 15), ("a.lp", 3, 3)]);
    assert_eq!(describe(":- ‸penguin(a).").unwrap().comment.as_deref(), Some("Swims."));
    assert!(describe("#mo‸deh p.").unwrap().summary.starts_with("What a learned rule may conclude"));
    assert_eq!(describe("a. % bi‸rd"), None);
}

fn graph(text: &str, around: Option<&str>) -> Graph {
    assist(&[file("<b>&.lp", text)], Ask::Graph { around: around.map(str::to_owned) }).unwrap().graph.unwrap()
}

#[test]
fn the_graph_marks_negation_and_cycles() {
    let text = "e(1,2). r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z).\nin :- not out. out :- not in, r(1,1).\n:- in, gone. { c }. #modeh h. #modeb c. broken(";
    let whole = graph(text, None);
    let lines = whole
        .nodes
        .iter()
        .zip(whole.conditions())
        .map(|(it, on)| format!("{} {}: {}", it.name, it.kind.words(), on.join(", ")));
    let expected = [
        "e/2 facts: ",
        "r/2 rules: e/2, r/2",
        "in/0 rules: not out/0",
        "out/0 rules: r/2, not in/0",
        "gone/0 undefined: ",
        ":- <b>&.lp:3 constraint: in/0, gone/0",
        "c/0 choice: ",
        "h/0 to learn: perhaps c/0",
    ];
    assert_eq!(Vec::from_iter(lines), expected);
    let cycles = Vec::from_iter(whole.cycles.iter().map(|it| (&it.nodes[..], it.through_negation)));
    assert_eq!(cycles, [(&[2, 3][..], true), (&[1], false)]);
    let picture = whole.picture.unwrap();
    assert_eq!((picture.matches(">not<").count(), picture.matches("edge cycle").count()), (2, 3));
    assert!(picture.contains("&lt;b&gt;&amp;.lp") && !picture.contains("<b>"));
    assert_eq!(
        Vec::from_iter(graph(text, Some("gone")).nodes.iter().map(|it| &it.name)),
        ["gone/0", ":- <b>&.lp:3"]
    );
}

#[test]
fn exported_cells_never_become_formulas() {
    let atoms =
        ["p(\"=1+1\",-3)", "-q(\"\t@x\",f(a,\"b)\"))", "\"+cmd\"", "r(\"a \\\"b\\\"\\n\",-c)", "s(\"a;=1\")"];
    let answer = |number, atoms: &[&str]| AnswerSet {
        number,
        atoms: atoms.iter().map(|&it| it.to_owned()).collect(),
        ..AnswerSet::default()
    };
    let table = assist(&[], Ask::AnswerSetsTable { answer_sets: vec![answer(1, &atoms), answer(2, &[])] })
        .unwrap()
        .table;
    let expected = "answer set,predicate,argument 1,argument 2\n1,p,\"'=1+1\",-3\n1,\"'-q\",\"'\t@x\",\"f(a,\"\"b)\"\")\"\n1,\"'+cmd\",,\n1,r,\"a \"\"b\"\"\n\",\"'-c\"\n1,s,\"a;'=1\",\n2,,,\n";
    assert_eq!(table.as_deref(), Some(expected));
    let table =
        assist(&[file("a.lp", "#case c. #example not p(\"=A1\") =2.")], Ask::ExamplesTable).unwrap().table;
    assert_eq!(table.as_deref(), Some("holds,weight,section,predicate,argument 1\nno,2,case c,p,\"'=A1\"\n"));
}
