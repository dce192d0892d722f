//! An object file: a unit with its members, a type, a list of globals, an interface or a task.

use std::path::Path;

use roxmltree::Node;

use super::tasks::Task;
use super::xml::{self, Located, Overlay, child, children};
use crate::diagnostics::ProjectProblem;

const EXTENSIONS: [&str; 6] = ["TcPOU", "TcDUT", "TcGVL", "TcIO", "TcTLEO", "TcTTO"];

/// Whether the name is that of an object file that holds code.
pub fn is_object(path: &Path) -> bool {
    path.extension().is_some_and(|found| EXTENSIONS.iter().any(|each| found.eq_ignore_ascii_case(each)))
}

/// What an object file holds.
pub struct Object {
    pub(super) name: String,
    pub(super) content: Content,
    pub(super) problems: Vec<Located>,
}

pub(super) enum Content {
    Code(String),
    /// With the XML, over which its text is laid once its place among the tasks is known.
    Task(Task, String),
    /// The XML itself, for the message to quote.
    Damaged(String),
}

impl Object {
    /// Reads a file's decoded text.
    pub fn read(xml: String) -> Self {
        let read =
            xml::parse(&xml, "TcPlcObject").and_then(|document| convert(&xml, document.root_element()));
        read.unwrap_or_else(|problem| Self {
            name: String::new(),
            content: Content::Damaged(xml),
            problems: vec![problem],
        })
    }
}

fn convert(xml: &str, root: Node) -> Result<Object, Located> {
    let is_known = |node: &Node| {
        matches!(node.tag_name().name(), "POU" | "Itf" | "DUT" | "GVL" | "EnumerationTextList" | "Task")
    };
    let found = root.children().find(is_known);
    let element = found.ok_or_else(|| xml::damaged(root.range().start, "it holds no object with code"))?;
    let name = name_of(element)?.to_owned();
    let mut writer = Writer { overlay: Overlay::new(xml), problems: Vec::new() };
    match element.tag_name().name() {
        "Task" => {
            let content = Content::Task(Task::read(element, &name)?, xml.to_owned());
            return Ok(Object { name, content, problems: Vec::new() });
        }
        "POU" | "Itf" => writer.unit(element, closer_of(declaration_of(element)?))?,
        _ => writer.overlay.copy(declaration_of(element)?),
    }
    Ok(Object { name, content: Content::Code(writer.overlay.finish()), problems: writer.problems })
}

fn name_of<'a>(element: Node<'a, '_>) -> Result<&'a str, Located> {
    element.attribute("Name").ok_or_else(|| lacking(element, "Name"))
}

fn declaration_of<'a, 'x>(element: Node<'a, 'x>) -> Result<Node<'a, 'x>, Located> {
    child(element, "Declaration").ok_or_else(|| lacking(element, "Declaration"))
}

pub(super) fn lacking(element: Node, what: &str) -> Located {
    xml::damaged(element.range().start, format!("this `{}` has no `{what}`", element.tag_name().name()))
}

struct Writer<'x> {
    overlay: Overlay<'x>,
    problems: Vec<Located>,
}

impl Writer<'_> {
    /// Writes a unit or a member, with the keywords that TwinCAT leaves out.
    fn unit(&mut self, element: Node, closer: &str) -> Result<(), Located> {
        for part in element.children() {
            let start = part.range().start;
            match part.tag_name().name() {
                "Declaration" => self.overlay.copy(part),
                "Implementation" => self.body(element, part),
                "Method" => declaration_of(part).and_then(|_| self.unit(part, "END_METHOD"))?,
                "Property" => declaration_of(part).and_then(|_| self.unit(part, "END_PROPERTY"))?,
                "Action" => {
                    self.overlay.write_at(start, &format!("ACTION        {}", name_of(part)?));
                    self.unit(part, "END_ACTION")?;
                }
                "Get" | "Set" => {
                    let keyword = part.tag_name().name().to_ascii_uppercase();
                    self.overlay.write_at(start, &keyword);
                    self.unit(part, &format!("END_{keyword}"))?;
                }
                _ => {}
            }
        }
        self.overlay.close(element, closer);
        Ok(())
    }

    fn body(&mut self, owner: Node, implementation: Node) {
        children(implementation, "ST").for_each(|code| self.overlay.copy(code));
        let Some(chart) = implementation.first_element_child().filter(|code| code.tag_name().name() != "ST")
        else {
            return;
        };
        let language = match chart.tag_name().name() {
            "NWL" => "Ladder, FBD or IL",
            other => other,
        };
        let quoted = format!("(* {} *)", chart.tag_name().name());
        self.overlay.write_at(chart.range().start, &quoted);
        let name = owner.attribute("Name").unwrap_or_default().to_owned();
        let problem = ProjectProblem::GraphicalBody { name, language: language.to_owned() };
        self.problems.push((self.overlay.len() - quoted.len()..self.overlay.len(), problem));
    }
}

/// The keyword that closes the unit which a declaration opens.
fn closer_of(declaration: Node) -> &'static str {
    match first_word(declaration.text().unwrap_or_default()).to_ascii_uppercase().as_str() {
        "FUNCTION" => "END_FUNCTION",
        "PROGRAM" => "END_PROGRAM",
        "INTERFACE" => "END_INTERFACE",
        _ => "END_FUNCTION_BLOCK",
    }
}

/// The first word that is in no comment and no pragma.
fn first_word(mut text: &str) -> &str {
    let mut depth = 0;
    loop {
        let past = |closer: char| text.split_once(closer).map_or("", |(_, rest)| rest);
        let mut characters = text.chars();
        text = match characters.next() {
            None => return "",
            Some('(') if text.starts_with("(*") => {
                depth += 1;
                &text[2..]
            }
            Some('*') if depth > 0 && text.starts_with("*)") => {
                depth -= 1;
                &text[2..]
            }
            Some('/') if depth == 0 => past('\n'),
            Some('{') if depth == 0 => past('}'),
            Some(letter) if depth == 0 && letter.is_ascii_alphabetic() => {
                return text
                    .split(|next: char| !next.is_ascii_alphabetic() && next != '_')
                    .next()
                    .unwrap_or("");
            }
            Some(_) => characters.as_str(),
        };
    }
}
