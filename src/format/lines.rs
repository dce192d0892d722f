//! Putting words and comments into lines, and aligning the columns of neighbouring lines.

use std::ops::Range;

use super::indentation::Indenter;
use super::roles::{Role, Word};
use super::spacing::has_space;
use crate::syntax::Kind;

const INDENT: &str = "    ";

/// One line of the result. A comment or an inactive branch in it may hold line breaks of its own.
#[derive(Default)]
pub struct Line {
    indent: String,
    code: String,
    /// The comments after the last word.
    comment: String,
    /// For a declaration: where in `code` its `AT` and its colon stand.
    at: Option<usize>,
    colon: Option<usize>,
}

enum Piece {
    /// By its position among the words.
    Word(usize),
    Trivia,
}

/// Indents and spaces each line of `text`.
pub fn split(text: &str, words: &[Word], trivia: &[Range<usize>]) -> Vec<Line> {
    let ranges = words.iter().map(|word| word.token.start as usize..word.token.end as usize);
    let mut pieces: Vec<_> = ranges.zip((0..).map(Piece::Word)).collect();
    pieces.extend(trivia.iter().map(|range| (range.clone(), Piece::Trivia)));
    pieces.sort_by_key(|(range, _)| range.start);

    let (mut lines, mut indenter) = (Vec::<Line>::new(), Indenter::default());
    // Lines of comments wait for the code that they describe.
    let mut waiting: Vec<usize> = Vec::new();
    let mut end = 0;
    for group in pieces.chunk_by(|(left, _), (right, _)| !text[left.end..right.start].contains('\n')) {
        let gap = &text[end..group[0].0.start];
        let blank_lines = gap.matches('\n').count() - usize::from(end > 0);
        lines.extend(std::iter::repeat_with(Line::default).take(blank_lines));
        end = group[group.len() - 1].0.end;

        let first_word = group.iter().find_map(|(_, piece)| match piece {
            Piece::Word(at) => Some(*at),
            Piece::Trivia => None,
        });
        let levels = first_word.map(|at| indenter.start_line(words, at));
        let is_declaration = first_word.zip(levels).is_some_and(|(at, levels)| {
            words[at].is_in_declarations() && words[at].kind().is_name() && !levels.is_continuation
        });
        let mut line = join(text, words, group, is_declaration, &mut indenter);
        if let Some(levels) = levels {
            line.indent = INDENT.repeat(levels.own);
            waiting.drain(..).for_each(|at| lines[at].indent = INDENT.repeat(levels.comments));
        }
        if text[group[0].0.clone()].contains('\n') {
            // Its other lines stay as they are, so its first must too.
            line.indent = gap.rsplit('\n').next().unwrap_or_default().to_owned();
        } else if levels.is_none() {
            waiting.push(lines.len());
        }
        lines.push(line);
    }
    lines
}

fn join(
    text: &str,
    words: &[Word],
    pieces: &[(Range<usize>, Piece)],
    is_declaration: bool,
    indenter: &mut Indenter,
) -> Line {
    let mut line = Line::default();
    let mut previous: Option<&(Range<usize>, Piece)> = None;
    for current @ (range, piece) in pieces {
        let is_spaced = match (previous, piece) {
            (None, _) => false,
            (Some((_, Piece::Word(left))), Piece::Word(right)) => {
                has_space(text, words[*left], words[*right])
            }
            (Some((before, _)), _) => before.end < range.start,
        };
        previous = Some(current);
        let (space, written) = (if is_spaced { " " } else { "" }, text[range.clone()].trim_end());
        let Piece::Word(at) = *piece else {
            line.comment.extend([space, written]);
            continue;
        };
        let word = words[at];
        indenter.pass(word);
        line.code.extend([&std::mem::take(&mut line.comment), space]);
        if is_declaration && line.colon.is_none() && is_spaced && !line.code.contains('\n') {
            match word.kind() {
                Kind::At if word.role == Role::Keyword => line.at = Some(line.code.len()),
                Kind::Colon => line.colon = Some(line.code.len()),
                _ => {}
            }
        }
        line.code += &if word.is_keyword() { written.to_ascii_uppercase() } else { written.to_owned() };
    }
    line.at = line.at.filter(|_| line.colon.is_some());
    line
}

/// Aligns the lines, and joins them.
pub fn render(mut lines: Vec<Line>) -> String {
    // A comment on a line of its own does not divide a list of declarations.
    let is_comment = |line: &Line| line.code.is_empty() && !line.comment.is_empty();
    let mut code: Vec<&mut Line> = lines.iter_mut().filter(|line| !is_comment(line)).collect();
    for list in code.chunk_by_mut(|a, b| a.colon.is_some() && b.colon.is_some() && a.indent == b.indent) {
        align(list, |line| line.at);
        align(list, |line| line.colon);
    }
    let is_commented = |line: &Line| !line.comment.is_empty() && !line.code.contains('\n');
    let are_neighbours = |a: &Line, b: &Line| {
        a.indent == b.indent
            && ((is_commented(a) && is_commented(b)) || (a.colon.is_some() && b.colon.is_some()))
    };
    for list in code.chunk_by_mut(|a, b| are_neighbours(a, b)) {
        align(list, |line| is_commented(line).then_some(line.code.len()));
    }
    let mut text = String::new();
    for Line { indent, code, comment, .. } in &lines {
        let space = if code.is_empty() || comment.is_empty() { "" } else { " " };
        text.extend([indent, code, space, comment.trim_start(), "\n"]);
    }
    text
}

/// Pads the lines so that the places which `column` finds in their code stand one above another.
fn align(lines: &mut [&mut Line], column: impl Fn(&Line) -> Option<usize>) {
    let width = |line: &Line| column(line).map(|at| line.code[..at].chars().count());
    let Some(widest) = lines.iter().filter_map(|line| width(line)).max() else { return };
    for line in lines {
        let Some((at, own)) = column(line).zip(width(line)) else { continue };
        line.code.insert_str(at, &" ".repeat(widest - own));
        line.colon = line.colon.map(|colon| if colon >= at { colon + widest - own } else { colon });
    }
}
