//! Markdown as a tree that can only be drawn: it has no HTML, no attribute of the author's, and only safe links.

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Options, Parser, Tag};

/// What is nested deeper is shown at this depth, so that a tree may be walked recursively.
const DEEPEST: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Text(String),
    Element(Kind, Vec<Node>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An element with no attributes, by its name.
    Plain(&'static str),
    /// From 1 to 6.
    Heading(usize),
    /// A numbered list, by its first number.
    Numbered(u64),
    /// A block of code, by its language.
    Listing(String),
    Link(String),
    Table,
    /// Only its children are shown.
    Bare,
}

impl Node {
    pub fn text(nodes: &[Self]) -> String {
        let text = |node: &Self| match node {
            Self::Text(text) => text.clone(),
            Self::Element(_, children) => Self::text(children),
        };
        nodes.iter().map(text).collect()
    }
}

/// Whether an address leads to a page or to mail. A browser skips spaces and control characters before a scheme.
pub fn is_safe(address: &str) -> bool {
    let scheme = address.split(['/', '?', '#']).next().and_then(|start| Some(start.split_once(':')?.0));
    scheme.is_none_or(|it| ["http", "https", "mailto"].iter().any(|safe| safe.eq_ignore_ascii_case(it)))
}

/// The name by which a link finds a heading, as on GitHub.
pub fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&it| it.is_alphanumeric() || " -_".contains(it));
    kept.map(|it| if it == ' ' { '-' } else { it.to_ascii_lowercase() }).collect()
}

pub fn parse(text: &str) -> Vec<Node> {
    let (mut open, mut too_deep, mut in_head) = (vec![(Kind::Bare, Vec::new())], 0, false);
    for event in Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH) {
        let node = match event {
            Event::Start(_) if open.len() > DEEPEST => {
                too_deep += 1;
                continue;
            }
            Event::Start(tag) => {
                in_head = matches!(tag, Tag::TableHead) || in_head && !matches!(tag, Tag::TableRow);
                open.push((kind(tag, in_head), Vec::new()));
                continue;
            }
            Event::End(_) if too_deep > 0 => {
                too_deep -= 1;
                continue;
            }
            Event::End(_) => match open.pop() {
                Some((kind, children)) => Node::Element(kind, children),
                None => break,
            },
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => Node::Text(text.into_string()),
            Event::Code(text) => Node::Element(Kind::Plain("code"), vec![Node::Text(text.into_string())]),
            Event::SoftBreak => Node::Text(" ".to_owned()),
            Event::HardBreak => Node::Element(Kind::Plain("br"), Vec::new()),
            Event::Rule => Node::Element(Kind::Plain("hr"), Vec::new()),
            _ => continue,
        };
        if let Some((_, siblings)) = open.last_mut() {
            siblings.push(node);
        }
    }
    open.pop().map(|(_, nodes)| nodes).unwrap_or_default()
}

fn kind(tag: Tag, in_head: bool) -> Kind {
    Kind::Plain(match tag {
        Tag::Paragraph | Tag::HtmlBlock => "p",
        Tag::BlockQuote(_) => "blockquote",
        Tag::List(None) => "ul",
        Tag::Item => "li",
        Tag::Emphasis => "em",
        Tag::Strong => "strong",
        Tag::Strikethrough => "s",
        Tag::TableHead | Tag::TableRow => "tr",
        Tag::TableCell if in_head => "th",
        Tag::TableCell => "td",
        Tag::Table(_) => return Kind::Table,
        Tag::Heading { level, .. } => return Kind::Heading(level as usize),
        Tag::List(Some(first)) => return Kind::Numbered(first),
        Tag::CodeBlock(CodeBlockKind::Fenced(language)) => return Kind::Listing(language.into_string()),
        Tag::CodeBlock(CodeBlockKind::Indented) => return Kind::Listing(String::new()),
        Tag::Link { link_type: LinkType::Email, dest_url, .. } => {
            return Kind::Link(format!("mailto:{dest_url}"));
        }
        // The page asks nothing of another site, so a picture is a link to it.
        Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } if is_safe(&dest_url) => {
            return Kind::Link(dest_url.into_string());
        }
        _ => return Kind::Bare,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(nodes: &[Node]) -> String {
        let node = |node: &Node| match node {
            Node::Text(text) => text.clone(),
            Node::Element(Kind::Plain(name), children) => format!("{name}[{}]", outline(children)),
            Node::Element(kind, children) => format!("{kind:?}[{}]", outline(children)),
        };
        nodes.iter().map(node).collect()
    }

    #[test]
    fn blocks_and_spans_become_elements() {
        let text = "## A `b`\r\n\r\n3. *c*\r\n\r\n|d|\r\n|-|\r\n|e|\r\n\r\n```prolog\r\nf.\r\n```\r\n";
        let expected =
            "Heading(2)[A code[b]]Numbered(3)[li[em[c]]]Table[tr[th[d]]tr[td[e]]]Listing(\"prolog\")[f.\n]";
        assert_eq!(outline(&parse(text)), expected);
    }

    #[test]
    fn html_stays_text() {
        for html in ["<script>alert(1)</script>", "a <img src=x onerror=alert(1)> b", "<svg onload=alert(1)>"]
        {
            assert_eq!(outline(&parse(html)), format!("p[{html}]"));
        }
    }

    #[test]
    fn a_link_that_could_run_script_is_only_its_text() {
        let addresses = [
            "javascript:alert(1)",
            "JaVaScRiPt:alert(1)",
            "java&#115;cript:alert(1)",
            "javascript&colon;alert(1)",
            "< javascript:alert(1)>",
            "java&#9;script:alert(1)",
            "&#1;javascript:alert(1)",
            "data:text/html,x",
            "vbscript:x",
            "blob:x",
        ];
        for address in addresses {
            for text in
                [format!("[a]({address})"), format!("![a]({address})"), format!("[a]\n\n[a]: {address}")]
            {
                assert_eq!(outline(&parse(&text)), "p[Bare[a]]", "{text}");
            }
        }
        assert_eq!(outline(&parse("<javascript:alert(1)>")), "p[Bare[javascript:alert(1)]]");
    }

    #[test]
    fn ordinary_links_are_kept() {
        for address in
            ["https://example.org/a:b", "HTTP://example.org", "mailto:a@example.org", "lessons/birds", "#a:b"]
        {
            assert_eq!(outline(&parse(&format!("[a]({address})"))), format!("p[Link({address:?})[a]]"));
        }
    }

    #[test]
    fn deep_nesting_is_flattened_and_loses_no_text() {
        let nodes = parse(&format!("{}deep\n\nafter", "> ".repeat(20_000)));
        assert_eq!(
            outline(&nodes),
            format!("{}deep{}p[after]", "blockquote[".repeat(DEEPEST), "]".repeat(DEEPEST))
        );
    }
}
