//! Parsing XML, and laying text out at the places of its elements.

use std::ops::Range;

use roxmltree::{Document, Error, Node};

use crate::diagnostics::ProjectProblem;

/// The parser recurses into each element. TwinCAT's deepest files, its charts, stay far below this.
const DEEPEST_NESTING: usize = 1000;
const CDATA: &str = "<![CDATA[";

/// A problem, and the bytes of its file's text that it is about.
pub type Located = (Range<usize>, ProjectProblem);

/// Parses a document whose root must be `root`. A DTD is refused, so there are no entities.
pub fn parse<'x>(xml: &'x str, root: &str) -> Result<Document<'x>, Located> {
    if let Some(at) = too_deep(xml) {
        return Err(damaged(at, "its elements are nested too deeply"));
    }
    let document = Document::parse(xml).map_err(|error| locate(xml, &error))?;
    match document.root_element() {
        element if element.tag_name().name() == root => Ok(document),
        element => Err(damaged(element.range().start, format!("its root element is not `{root}`"))),
    }
}

pub fn damaged(at: usize, reason: impl Into<String>) -> Located {
    (at..at, ProjectProblem::DamagedXml { reason: reason.into() })
}

fn locate(xml: &str, error: &Error) -> Located {
    let place = error.pos();
    match error {
        Error::DtdDetected => {
            damaged(xml.find("<!DOCTYPE").unwrap_or(0), "it has a DTD, and entities are never expanded")
        }
        Error::UnexpectedEndOfStream | Error::UnclosedRootNode | Error::NoRootNode => {
            damaged(xml.trim_end().len(), "its XML ends too early")
        }
        _ => {
            let line: usize = xml.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
            let column: usize = xml[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum();
            let reason = error.to_string().replace(&format!(" at {place}"), "");
            damaged(line + column, format!("its XML is damaged ({reason})"))
        }
    }
}

/// Where the first element starts that lies too deep.
fn too_deep(xml: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        at += xml[at..].find('<')?;
        let rest = &xml[at..];
        let skipped = [(CDATA, "]]>"), ("<!--", "-->"), ("<?", "?>")];
        let length = match skipped.into_iter().find(|(opener, _)| rest.starts_with(opener)) {
            Some((_, closer)) => rest.find(closer)?,
            None => {
                let length = tag_length(rest)?;
                if rest.starts_with("</") {
                    depth = depth.saturating_sub(1);
                } else if !rest[..length].ends_with('/') {
                    depth += 1;
                }
                length
            }
        };
        if depth > DEEPEST_NESTING {
            return Some(at);
        }
        at += length;
    }
}

/// The offset of the `>` that ends the tag at the start of `text`.
fn tag_length(text: &str) -> Option<usize> {
    let mut quote = None;
    text.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    })
}

/// The child elements with this name, in any XML namespace.
pub fn children<'a, 'x>(node: Node<'a, 'x>, name: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}

pub fn child<'a, 'x>(node: Node<'a, 'x>, name: &'static str) -> Option<Node<'a, 'x>> {
    children(node, name).next()
}

/// A child element's text, if it has any.
pub fn text_of<'a>(node: Node<'a, '_>, name: &'static str) -> Option<&'a str> {
    child(node, name)?.text().map(str::trim).filter(|text| !text.is_empty())
}

/// Whether a child element says `true`.
pub fn is_set(node: Node, name: &'static str) -> bool {
    text_of(node, name).is_some_and(|text| text.eq_ignore_ascii_case("true"))
}

/// Structured Text that is laid over an XML file, piece by piece and from top to bottom.
pub struct Overlay<'x> {
    xml: &'x str,
    text: String,
    /// How much of the XML is passed, and the line and column there, from 0.
    passed: usize,
    xml_place: (usize, usize),
    /// The line and column at which the text ends.
    text_place: (usize, usize),
}

impl<'x> Overlay<'x> {
    pub fn new(xml: &'x str) -> Self {
        Self { xml, text: String::with_capacity(xml.len()), passed: 0, xml_place: (0, 0), text_place: (0, 0) }
    }

    /// Writes `piece` at the line and column of an offset, or as soon after as there is room.
    pub fn write_at(&mut self, offset: usize, piece: &str) {
        let offset = offset.max(self.passed);
        self.xml_place = advanced(self.xml_place, &self.xml[self.passed..offset]);
        self.passed = offset;
        let (line, column) = self.xml_place;
        if line > self.text_place.0 {
            self.text.extend(std::iter::repeat_n('\n', line - self.text_place.0));
            self.text_place = (line, 0);
        } else if self.text_place.1 > 0 {
            // A carriage return ends a `//` comment, and no line.
            self.text.push('\r');
            self.text_place.1 += 1;
        }
        self.text.extend(std::iter::repeat_n(' ', column.saturating_sub(self.text_place.1)));
        self.text.push_str(piece);
        self.text_place = advanced((self.text_place.0, self.text_place.1.max(column)), piece);
    }

    /// Writes an element's text where it stands.
    pub fn copy(&mut self, element: Node) {
        for node in element.children().filter(Node::is_text) {
            let (start, text) = (node.range().start, node.text().unwrap_or_default());
            let start = start + if self.xml[start..].starts_with(CDATA) { CDATA.len() } else { 0 };
            let written = &self.xml[start..element.range().end];
            // A line feed that is written as `&#10;` starts no line of the file.
            if written.starts_with(text) || written.matches('\n').count() >= text.matches('\n').count() {
                self.write_at(start, text);
            } else {
                self.write_at(start, &text.replace('\n', "\r"));
            }
        }
    }

    /// Writes a keyword at an element's closing tag.
    pub fn close(&mut self, element: Node, keyword: &str) {
        let last_tag = self.xml[..element.range().end].rfind('<').unwrap_or(0);
        self.write_at(last_tag, keyword);
    }

    /// The length of the text so far.
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn finish(self) -> String {
        self.text + "\n"
    }
}

fn advanced((line, column): (usize, usize), text: &str) -> (usize, usize) {
    match text.rsplit_once('\n') {
        Some((above, last)) => {
            (line + 1 + above.bytes().filter(|&byte| byte == b'\n').count(), last.chars().count())
        }
        None => (line, column + text.chars().count()),
    }
}
