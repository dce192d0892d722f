//! What the lexer and the parser report: codes E0001 to E0099 and W0001 to W0099.

use crate::source::Span;

problems! {
    /// `found` describes a token, with its own quotes.
    SyntaxProblem:

    "E0001" Expected { what: &'static str, found: String } =>
        say!("expected {what}, but found {found}").label(format!("expected {what}"));
    "E0002" MissingSemicolon => say!("missing `;`").label("add `;` here");
    "E0003" MissingBracket { closer: &'static str, opener: Span } =>
        say!("missing `{closer}`").label(format!("add `{closer}` here")).related(opener, "to close this");
    "E0004" MissingWord { word: &'static str, after: &'static str } =>
        say!("missing `{word}` after {after}").label(format!("add `{word}` here"));
    "E0005" Unclosed { closer: &'static str, opener: Span } =>
        say!("missing `{closer}`")
            .label(format!("expected `{closer}` by this point"))
            .related(opener, "this is never closed");
    "E0006" WrongCloser { written: String, closer: &'static str, opener: Span } =>
        say!("expected `{closer}`, but found `{written}`")
            .label(format!("write `{closer}`"))
            .related(opener, "to close this");
    "E0007" Unmatched { word: String } =>
        say!("this `{word}` belongs to no open block").label("remove it, or open its block above");
    "E0008" ElseIf =>
        say!("`ELSE IF` opens a second `IF`, whose `END_IF` is missing")
            .label("write `ELSIF`")
            .help("`ELSIF` continues the first `IF`, so one `END_IF` closes both");
    "E0009" MisspeltKeyword { written: String, meant: &'static str } =>
        say!("`{written}` should be `{meant}`").label(format!("write `{meant}`"));
    "E0010" ReservedName { word: String } =>
        say!("`{word}` is a reserved word, and cannot be a name").label("choose another name");
    "E0011" EqualsForAssignment => say!("`=` compares; to give a value, write `:=`").label("write `:=`");
    "E0012" AssignmentForEquals => say!("`:=` assigns; to compare, write `=`").label("write `=`");
    "E0013" ForeignOperator { written: String, meant: &'static str } =>
        say!("`{written}` is written `{meant}` in Structured Text").label(format!("write `{meant}`"));
    "E0014" CompoundAssignment { written: String, instead: String } =>
        say!("Structured Text has no `{written}`; write `{instead}`").label("write the assignment in full");
    "E0015" Braces =>
        say!("braces do not group statements in Structured Text")
            .help("a block runs from one keyword to another, as in `IF ready THEN … END_IF`");
    "E0016" TypeBeforeName { instead: String } =>
        say!("a declaration puts the name before the type: write `{instead}`");
    "E0017" ReturnValue =>
        say!("`RETURN` takes no value")
            .label("assign this to the function's name first")
            .help("a function `Scale` gives its result with `Scale := value;`");
    "E0018" Misplaced { what: &'static str, place: &'static str, advice: &'static str } =>
        say!("{what} cannot stand {place}").help(advice);
    "E0019" ArrayBounds =>
        say!("an array is declared with both bounds, as in `ARRAY[0..9] OF INT`");
    "E0020" Conflict { word: String, earlier: Span } =>
        say!("`{word}` conflicts with an earlier word").label("keep only one").related(earlier, "the earlier word");
    "E0021" Unsupported { what: &'static str, advice: &'static str } =>
        say!("{what} is not supported").help(advice);
    "E0022" TooDeep { what: &'static str } =>
        say!("{what} are nested more than 256 levels deep")
            .label("the nesting limit is passed here")
            .help("split this into smaller parts");

    "E0030" UnclosedString { quote: char } =>
        say!("this string is not closed: its last `{quote}` is missing")
            .help(format!("a string ends on its own line; write `${quote}` for a quote inside it, and `$N` for a new line"));
    "E0031" UnclosedComment { closer: &'static str, inner: Option<Span> } => {
        let wording = say!("this comment is not closed: its `{closer}` is missing").label("it runs to the end of the file");
        match inner {
            Some(inner) => wording.related(inner, format!("comments nest, so this needs a `{closer}` of its own")),
            None => wording,
        }
    };
    "E0032" UnclosedPragma => say!("this pragma is not closed: its `}}` is missing");
    "E0033" CurlyQuote { quote: char } =>
        say!("a curly quote or accent ({quote}) cannot enclose a string; use straight quotes")
            .help("write `'text'` for a `STRING` and `\"text\"` for a `WSTRING`; word processors change these as you type");
    "E0034" StrayCharacter { character: char } =>
        say!("the character `{character}` (U+{:04X}) has no meaning outside a string or a comment", u32::from(character))
            .help_if(match character {
                '\u{2010}'..='\u{2015}' | '\u{2212}' => Some("write a plain `-`"),
                '≠' | '≤' | '≥' => Some("the comparisons are `<>`, `<=` and `>=`"),
                '?' => Some("choose between two values with `IF`, or with `SEL(condition, if_false, if_true)`"),
                '~' => Some("invert bits with `NOT`"),
                _ => None,
            });
    "E0035" AccentedName { name: String } =>
        say!("the name `{name}` has a character that is not ASCII")
            .help("a name is made of the letters A to Z, digits and `_`");
    "E0036" NotStructuredText { what: &'static str, advice: &'static str } =>
        say!("this file holds {what}, not Structured Text").help(advice);

    "E0040" MalformedNumber { text: String, advice: String } => say!("`{text}` is not a valid number: {advice}");
    "E0041" NumberTooLarge { largest: &'static str } =>
        say!("this number is too large for any type").help(format!("the limit is {largest}"));
    "E0042" MalformedTime { text: String, reason: &'static str, example: &'static str } =>
        say!("`{text}` is not valid: {reason}").help(format!("a valid example is `{example}`"));
    "E0043" TimeOutOfRange { text: String, range: &'static str } => say!("`{text}` is out of range: {range}");
    "E0044" UnknownEscape { text: String } =>
        say!("`{text}` is not a valid escape; for a dollar sign, write `$$`")
            .help("the others are `$'`, `$\"`, `$L`, `$N`, `$P`, `$R`, `$T`, and a code of two hexadecimal digits (four in a `WSTRING`)");
    "E0045" MalformedAddress { text: String, examples: &'static str } =>
        say!("`{text}` is not a valid address").help(format!("valid examples are {examples}"));

    "W0001" ConditionalPragma =>
        say!("this tests a name that no `{{define}}` above it gives, so the name counts as undefined")
            .help("say which you mean, with `{define NAME}` or `{undefine NAME}` earlier in this file");
    "W0002" SkippedStatements =>
        say!("braces hold a pragma, so the statements in them are skipped")
            .help("remove the braces to run the statements, or use `(* *)` for a comment");
}
