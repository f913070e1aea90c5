//! What each word of the language means, for completion and hover.

/// The words that start a statement.
pub(crate) const DIRECTIVES: [(&str, &str); 23] = [
    ("#example", "An atom that must hold, or with `not` must not: `#example not flies(pingu).`"),
    ("#modeh", "What a learned rule may conclude: `#modeh flies(+bird).`"),
    ("#modeb", "A condition that a learned rule may have: `#modeb not penguin(+bird).`"),
    ("#revisable", "A rule that learning may change: `#revisable flies(X) :- bird(X).`"),
    ("#show", "What an answer set prints: `#show flies/1.`"),
    ("#const", "A name for a value: `#const n = 8.`"),
    ("#case", "Starts facts and examples that are judged apart: `#case monday.`"),
    ("#display", "What is printed with a hypothesis: `#display flies/1.`"),
    ("#maxbody", "The most conditions in a new rule: `#maxbody 3.`"),
    ("#maxrules", "The most new rules and exceptions: `#maxrules 2.`"),
    ("#maxvars", "The most variables in a new rule: `#maxvars 3.`"),
    ("#minimize", "A sum to make small: `#minimize { C,X : cost(X,C) }.`"),
    ("#maximize", "A sum to make large: `#maximize { V,X : value(X,V) }.`"),
    ("#include", "Reads a file or a library: `#include <event_calculus>.`"),
    ("#defined", "Says that a predicate is meant to have no rule: `#defined injured/1.`"),
    ("#external", "An atom that needs no rule: `#external open. [free]`"),
    ("#project", "The atoms that tell answer sets apart: `#project colour/2.`"),
    ("#step", "Starts a step of a stream: `#step day2.`"),
    ("#window", "How many steps an example counts for: `#window 3.`"),
    ("#candidate", "A rule of a numbered theory to ask about: `#candidate 1 flies(X) :- bird(X).`"),
    ("#edge", "Edges that must form no cycle: `#edge (X,Y) : before(X,Y).`"),
    ("#heuristic", "Advice for clingo's search. It changes no answer, and is ignored."),
    ("#program", "Only `#program base.` is read."),
];

/// The words inside a statement.
pub(crate) const KEYWORDS: [(&str, &str); 12] = [
    ("not", "Holds when nothing shows that the atom does."),
    (":-", "“If”. With nothing before it, the conditions must not all hold."),
    (":~", "Costs a weight when the conditions hold: `:~ late(X). [1@0,X]`"),
    ("#count", "How many different tuples: `#count { X : bird(X) }`"),
    ("#sum", "Adds the first term of each tuple: `#sum { W,X : weight(X,W) }`"),
    ("#sum+", "As `#sum`, but leaves out negative terms."),
    ("#min", "The least first term: `#min { A : age(_,A) }`"),
    ("#max", "The greatest first term: `#max { A : age(_,A) }`"),
    ("#true", "Always holds."),
    ("#false", "Never holds."),
    ("#inf", "Less than every other term."),
    ("#sup", "Greater than every other term."),
];
