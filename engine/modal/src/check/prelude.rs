//! The constants that every theory has.

use crate::program::{Primitive, Role};

pub fn text() -> String {
    let mut text = "top, bottom :: a -> Bool\ntop x = True\nbottom x = False\n\
        setExists1, setAll :: (a -> Bool) -> {a} -> Bool\ndomCard :: (a -> Bool) -> {a} -> Int\n\
        div, mod :: Int -> Int -> Int\ncovered :: Int -> Int -> (a -> b) -> a -> Bool\n"
        .to_owned();
    for rank in 2..=9 {
        let names = Vec::from_iter((1..=rank).map(|number| format!("p{number}")));
        text += &format!("and{rank}, or{rank} :: {}a -> Bool\n", "(a -> Bool) -> ".repeat(rank));
        for (name, between) in [("and", " x && "), ("or", " x || ")] {
            text += &format!("{name}{rank} {} x = {} x\n", names.join(" "), names.join(between));
        }
    }
    text
}

pub fn role(name: &str) -> Role {
    match name.as_bytes() {
        b"top" => Role::Top,
        b"bottom" => Role::Bottom,
        [b'a', b'n', b'd', b'2'..=b'9'] => Role::And,
        [b'o', b'r', b'2'..=b'9'] => Role::Or,
        b"setExists1" => Role::Primitive(Primitive::Exists),
        b"setAll" => Role::Primitive(Primitive::All),
        b"domCard" => Role::Primitive(Primitive::Card),
        b"div" => Role::Primitive(Primitive::Div),
        b"mod" => Role::Primitive(Primitive::Mod),
        b"covered" => Role::Primitive(Primitive::Covered),
        _ => Role::Own,
    }
}
