//! How deep each line is indented.

use super::roles::{Role, Word};
use crate::syntax::Kind;

/// The levels for a line that starts with a word.
#[derive(Clone, Copy, Default)]
pub struct Levels {
    pub own: usize,
    /// For comments on the lines above it.
    pub comments: usize,
    /// It goes on with the statement or the declaration of the line before.
    pub is_continuation: bool,
}

/// Follows the open constructs and brackets, each with the level of the line that opened it.
#[derive(Default)]
pub struct Indenter {
    constructs: Vec<usize>,
    brackets: Vec<usize>,
    line: usize,
    /// The level of the last line that was no continuation.
    statement: usize,
}

impl Indenter {
    /// The levels for a line whose first word is `words[at]`.
    pub fn start_line(&mut self, words: &[Word], at: usize) -> Levels {
        let levels = self.levels(words, at);
        self.line = levels.own;
        if !levels.is_continuation {
            self.statement = levels.own;
        }
        levels
    }

    /// Takes note of a word, wherever in its line it stands.
    pub fn pass(&mut self, word: Word) {
        match (word.role, word.kind()) {
            (Role::Opens(_), _) => self.constructs.push(self.line),
            (Role::Closes(count), _) => self.constructs.truncate(self.constructs.len() - count),
            (_, Kind::OpenParen | Kind::OpenBracket) => self.brackets.push(self.line),
            (_, Kind::CloseParen | Kind::CloseBracket) => drop(self.brackets.pop()),
            _ => {}
        }
    }

    fn levels(&self, words: &[Word], at: usize) -> Levels {
        use Kind::*;
        let word = words[at];
        let continuation = |own, comments| Levels { own, comments, is_continuation: true };
        if let Some(&opener) = self.brackets.last() {
            let closes = matches!(word.kind(), CloseParen | CloseBracket);
            return continuation(opener + usize::from(!closes), opener + 1);
        }
        let Some(&opener) = self.constructs.last() else { return Levels::default() };
        let is_in_case = word.within == Some(EndCase);
        let inside = opener + 1 + usize::from(is_in_case);
        let (own, comments) = match (word.role, word.kind()) {
            (Role::Closes(count), _) => (self.constructs[self.constructs.len() - count], inside),
            (_, Else) if is_in_case => (opener + 1, inside),
            (_, Else | Elsif | Until | Then | Do) => (opener, inside),
            (_, Of) if is_in_case => (opener, inside),
            (Role::Opens(EndVar), _)
                if !matches!(word.within, Some(EndNamespace | EndConfiguration | EndResource)) =>
            {
                (opener, opener)
            }
            _ if is_in_case && starts_label(&words[at..]) => (opener + 1, opener + 1),
            _ if at > 0 && continues(words[at - 1], word) => {
                return continuation(self.statement + 1, self.statement + 1);
            }
            _ => (inside, inside),
        };
        Levels { own, comments, is_continuation: false }
    }
}

fn starts_label(words: &[Word]) -> bool {
    let is_in_label = |word: &&Word| {
        !matches!(word.kind(), Kind::Semicolon | Kind::Assign)
            && !matches!(word.role, Role::Opens(_) | Role::Closes(_))
    };
    // A long expression must not be searched once for each of its lines.
    words.iter().take(1000).take_while(is_in_label).any(|word| word.role == Role::LabelEnd)
}

fn continues(previous: Word, word: Word) -> bool {
    use Kind::*;
    let is_unfinished = match previous.kind() {
        If | Elsif | While | Until | To | By => true,
        Of => previous.is_in_declarations(),
        Colon => previous.role != Role::LabelEnd,
        kind => kind.wants_more() && previous.role != Role::Angle,
    };
    let goes_on = match word.kind() {
        Assign | Comma | Colon | To | By | Of => true,
        Extends | Implements => word.role == Role::Keyword,
        kind => kind.is_binary_operator(),
    };
    (is_unfinished || goes_on) && !matches!(word.role, Role::Opens(_))
}
