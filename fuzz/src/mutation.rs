//! Changes a program token by token, mostly in ways that still parse, so that the checker sees them.

/// Each line is a class of interchangeable tokens, with ` | ` between them. A line that starts with
/// `@` instead lists what may stand for a token of some sort, in which `¤` is the token and `§` is
/// any name in the program.
const CLASSES: &str = include_str!("classes.txt");

pub struct Mutator {
    state: u64,
    classes: Vec<Vec<&'static str>>,
}

impl Mutator {
    pub fn new(seed: u64) -> Self {
        Self { state: seed, classes: CLASSES.lines().map(|line| line.split(" | ").collect()).collect() }
    }

    pub fn mutate(&mut self, text: &str) -> String {
        let mut tokens = tokens(text);
        let solid: Vec<usize> = (0..tokens.len()).filter(|&at| !tokens[at].trim().is_empty()).collect();
        let Some(at) = self.pick(&solid) else { return "FUNCTION main\nEND_FUNCTION\n".to_owned() };
        match self.below(20) {
            0 => tokens[at] = "",
            1 => tokens.swap(at, self.pick(&solid).unwrap_or(at)),
            2 | 3 => return self.cross(text, text),
            4 => {
                let mut statements: Vec<&str> = text.split_inclusive([';', '\n']).collect();
                statements.remove(self.below(statements.len()));
                return statements.concat();
            }
            _ => return self.replace(&tokens, &solid),
        }
        tokens.concat()
    }

    /// Copies a statement, some lines or the whole of `theirs` into `ours`.
    pub fn cross(&mut self, ours: &str, theirs: &str) -> String {
        let mut pieces: Vec<&str> = ours.split_inclusive([';', '\n']).collect();
        let others: Vec<&str> = theirs.split_inclusive([';', '\n']).collect();
        let start = self.below(others.len());
        let length = match self.below(4) {
            0 => return format!("{ours}\n{theirs}"),
            1 => self.below(12),
            _ => 1,
        };
        let at = self.below(pieces.len() + 1);
        pieces.splice(at..at, others.into_iter().skip(start).take(length));
        pieces.concat()
    }

    fn replace(&mut self, tokens: &[&str], solid: &[usize]) -> String {
        let names: Vec<&str> = tokens.iter().copied().filter(|token| is_name(token)).collect();
        let found = (0..20).find_map(|_| {
            let at = self.pick(solid)?;
            let is_declared = tokens[at + 1..].iter().find(|token| !token.trim().is_empty()) == Some(&":");
            Some((at, self.substitute(tokens[at]).filter(|_| !is_declared)?))
        });
        let Some((at, pattern)) = found else { return tokens.concat() };
        let mut mutant = tokens[..at].concat();
        for character in pattern.chars() {
            match character {
                '¤' => mutant += tokens[at],
                '§' => mutant += self.pick(&names).unwrap_or("x"),
                _ => mutant.push(character),
            }
        }
        mutant + &tokens[at + 1..].concat()
    }

    fn substitute(&mut self, token: &str) -> Option<&'static str> {
        let is_literal = token.starts_with(|first: char| first.is_ascii_digit() || "'\"".contains(first))
            || token.contains('#');
        let is_type = self.class("BOOL").is_some_and(|types| types.contains(&token));
        let sort = match (self.below(3), token) {
            (0, _) if is_type => "@type",
            (0, ";") => "@statement",
            (0, _) if is_name(token) => return Some("§"),
            (0, _) if is_literal => "@number",
            (1, _) if is_literal || is_name(token) => "@operand",
            _ if is_literal || is_name(token) => "@literal",
            _ if token.starts_with('%') => "%IX0.0",
            _ => token,
        };
        let class = self.class(sort)?.to_vec();
        self.pick(&class[usize::from(sort.starts_with('@'))..])
    }

    fn class(&self, member: &str) -> Option<&[&'static str]> {
        let holds = |class: &&Vec<&str>| match class[0].starts_with('@') {
            true => class[0] == member,
            false => class.contains(&member),
        };
        self.classes.iter().find(holds).map(Vec::as_slice)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let mixed = (self.state ^ self.state >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (mixed >> 33) as usize % bound.max(1)
    }
}

/// The seeds write keywords in capitals, and names otherwise.
fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_alphabetic())
        && token.contains(|each: char| each.is_ascii_lowercase())
        && !token.contains('#')
}

/// Pieces that join up to `text` again. A line comment is replaced by a space.
pub fn tokens(text: &str) -> Vec<&str> {
    let (mut rest, mut tokens) = (text, Vec::new());
    while let Some(first) = rest.chars().next() {
        let until = |stop: &dyn Fn(char) -> bool| rest[1..].find(stop).map(|at| at + 1);
        let length = match first {
            _ if rest.starts_with("//") => until(&|each| each == '\n').unwrap_or(rest.len()),
            _ if rest.starts_with("(*") => rest[2..].find("*)").map_or(2, |at| at + 4),
            '\'' | '"' => until(&|each| each == first || each == '\n').map_or(1, |at| at + 1),
            '{' => until(&|each| each == '}').map_or(1, |at| at + 1),
            _ if first.is_ascii_alphanumeric() || "_%".contains(first) => word_length(rest),
            _ if [":=", "=>", "?=", "<=", ">=", "<>", "**", ".."].iter().any(|s| rest.starts_with(s)) => 2,
            _ => first.len_utf8(),
        };
        tokens.push(if rest.starts_with("//") { " " } else { &rest[..length] });
        rest = &rest[length..];
    }
    tokens
}

/// Of a name, a number, an address or a literal with a `#`.
fn word_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let continues = |at: usize| {
        let is_typed = bytes[..at].contains(&b'#');
        let before_digit = bytes.get(at + 1).is_some_and(u8::is_ascii_digit);
        match bytes[at] {
            b'.' => before_digit && (is_typed || bytes[0].is_ascii_digit() || bytes[0] == b'%'),
            b'-' | b':' => before_digit && is_typed,
            byte => byte.is_ascii_alphanumeric() || b"_#".contains(&byte),
        }
    };
    (1..bytes.len()).find(|&at| !continues(at)).unwrap_or(bytes.len())
}
