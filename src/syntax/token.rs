//! Tokens, and the classes of them that the grammar asks about.

use logos::Logos;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub starts_line: bool,
    /// The indentation of the token's line. Only recovery reads it, to guess what was meant.
    pub indent: u16,
    pub start: u32,
    pub end: u32,
}

impl Token {
    pub fn text(self, source: &str) -> &str {
        &source[self.start as usize..self.end as usize]
    }
}

macro_rules! kinds {
    (symbols { $($symbol:ident $symbol_text:literal)* }
     reserved { $($reserved:ident $reserved_text:literal)* }
     contextual { $($contextual:ident $contextual_text:literal)* }) => {
        /// Logos finds where each token starts; the lexer finishes those whose end no regular
        /// expression decides.
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[logos(skip r"[ \t\r]+")]
        pub enum Kind {
            $(#[token($symbol_text)] $symbol,)*
            #[regex(r"[-+*/]=")]
            CompoundAssign,
            #[regex(r"==|!=|=<|<<|>>|->|&&|\|\||[|!]")]
            ForeignOperator,
            #[regex("[0-9][0-9_]*")]
            Number,
            #[regex("['\"]")]
            Text,
            #[token("%")]
            Address,
            Time,
            /// Text that the lexer has reported.
            Bad,
            /// A bare `END`, which recovery lets close any block.
            AnyEnd,
            EndOfFile,
            $($reserved,)*
            #[regex("[A-Za-z_][A-Za-z0-9_]*")]
            Name,
            $($contextual,)*
        }

        impl Kind {
            pub const KEYWORDS: &[Kind] = &[$(Self::$reserved,)* $(Self::$contextual,)*];

            /// How a symbol or a keyword is written; empty for other kinds.
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Self::$symbol => $symbol_text,)*
                    $(Self::$reserved => $reserved_text,)*
                    $(Self::$contextual => $contextual_text,)*
                    _ => "",
                }
            }

            /// The keyword that is written with these capitals, or else `Name`.
            pub fn of_capitals(word: &str) -> Kind {
                match word {
                    $($reserved_text => Self::$reserved,)*
                    $($contextual_text => Self::$contextual,)*
                    _ => Self::Name,
                }
            }
        }
    };
}

kinds! {
    symbols {
        Newline "\n" LineComment "//" ParenComment "(*" SlashComment "/*" OpenBrace "{" CloseBrace "}"
        AtSign "@" OpenParen "(" CloseParen ")" OpenBracket "[" CloseBracket "]"
        Semicolon ";" Colon ":" Comma "," Dot "." DotDot ".." Ellipsis "..." Hash "#" Caret "^"
        Assign ":=" Attempt "?=" Arrow "=>" Plus "+" Minus "-" Star "*" Slash "/" Power "**" Ampersand "&"
        Equal "=" NotEqual "<>" Less "<" LessOrEqual "<=" Greater ">" GreaterOrEqual ">="
    }
    reserved {
        And "AND" AndThen "AND_THEN" Or "OR" OrElse "OR_ELSE" Xor "XOR" Mod "MOD" Not "NOT"
        True "TRUE" False "FALSE" Null "NULL"
        If "IF" Then "THEN" Elsif "ELSIF" Else "ELSE" Case "CASE" Of "OF" For "FOR" To "TO" By "BY" Do "DO"
        While "WHILE" Repeat "REPEAT" Until "UNTIL" Exit "EXIT" Continue "CONTINUE" Return "RETURN"
        Array "ARRAY" Struct "STRUCT" RefTo "REF_TO"
        Function "FUNCTION" FunctionBlock "FUNCTION_BLOCK" Program "PROGRAM"
        Var "VAR" VarInput "VAR_INPUT" VarOutput "VAR_OUTPUT" VarInOut "VAR_IN_OUT" VarTemp "VAR_TEMP"
        VarGlobal "VAR_GLOBAL" VarExternal "VAR_EXTERNAL" VarStat "VAR_STAT" VarInst "VAR_INST"
        VarConfig "VAR_CONFIG" VarAccess "VAR_ACCESS"
        EndIf "END_IF" EndCase "END_CASE" EndFor "END_FOR" EndWhile "END_WHILE" EndRepeat "END_REPEAT"
        EndVar "END_VAR" EndStruct "END_STRUCT" EndUnion "END_UNION" EndType "END_TYPE"
        EndFunction "END_FUNCTION" EndFunctionBlock "END_FUNCTION_BLOCK" EndProgram "END_PROGRAM"
        EndClass "END_CLASS" EndInterface "END_INTERFACE" EndMethod "END_METHOD"
        EndNamespace "END_NAMESPACE" EndConfiguration "END_CONFIGURATION" EndResource "END_RESOURCE"
        EndAction "END_ACTION" EndActions "END_ACTIONS" EndProperty "END_PROPERTY"
        EndGet "END_GET" EndSet "END_SET" EndTest "END_TEST"
    }
    contextual {
        Type "TYPE" Class "CLASS" Interface "INTERFACE" Namespace "NAMESPACE" Using "USING" Test "TEST"
        Method "METHOD" Action "ACTION" Actions "ACTIONS" Property "PROPERTY" Get "GET" Set "SET"
        PropertyGet "PROPERTY_GET" PropertySet "PROPERTY_SET" Extends "EXTENDS" Implements "IMPLEMENTS"
        Public "PUBLIC" Protected "PROTECTED" Private "PRIVATE" Internal "INTERNAL"
        Abstract "ABSTRACT" Final "FINAL" Override "OVERRIDE"
        Constant "CONSTANT" Retain "RETAIN" NonRetain "NON_RETAIN" Persistent "PERSISTENT"
        At "AT" RisingEdge "R_EDGE" FallingEdge "F_EDGE" Overlap "OVERLAP" Union "UNION"
        Pointer "POINTER" Reference "REFERENCE" String "STRING" WString "WSTRING"
        Configuration "CONFIGURATION" Resource "RESOURCE" On "ON" Task "TASK" With "WITH"
        Ref "REF" S "S" R "R" Eno "ENO"
    }
}

/// The classes that are ranges follow the order of the table above.
impl Kind {
    /// Classifies a word of ASCII letters, digits and underscores.
    pub fn of_word(word: &str) -> Kind {
        let mut buffer = [0; "END_FUNCTION_BLOCK".len()];
        let Some(capitals) = buffer.get_mut(..word.len()) else { return Self::Name };
        capitals.copy_from_slice(word.as_bytes());
        capitals.make_ascii_uppercase();
        str::from_utf8(capitals).map_or(Self::Name, Self::of_capitals)
    }

    /// Contextual keywords are names too.
    pub fn is_name(self) -> bool {
        self >= Self::Name
    }

    pub fn is_reserved(self) -> bool {
        (Self::And..Self::Name).contains(&self)
    }

    pub fn is_literal(self) -> bool {
        matches!(self, Self::Number | Self::Text | Self::Time | Self::True | Self::False | Self::Null)
    }

    pub fn is_binary_operator(self) -> bool {
        (Self::Plus..=Self::GreaterOrEqual).contains(&self) || self.is_operator_word()
    }

    /// These also name standard functions.
    pub fn is_operator_word(self) -> bool {
        (Self::And..=Self::Mod).contains(&self)
    }

    pub fn is_modifier(self) -> bool {
        (Self::Public..=Self::Override).contains(&self)
    }

    pub fn is_qualifier(self) -> bool {
        (Self::Constant..=Self::Persistent).contains(&self) || (Self::Public..=Self::Internal).contains(&self)
    }

    pub fn opens_variables(self) -> bool {
        (Self::Var..=Self::VarAccess).contains(&self)
    }

    pub fn opens_statement(self) -> bool {
        use Kind::*;
        matches!(self, If | Case | For | While | Repeat | Exit | Continue | Return)
    }

    pub fn is_closer(self) -> bool {
        (Self::EndIf..Self::Name).contains(&self) || self == Self::AnyEnd
    }

    pub fn closes_statement(self) -> bool {
        (Self::EndIf..=Self::EndRepeat).contains(&self)
    }

    pub fn closes_unit(self) -> bool {
        (Self::EndType..Self::Name).contains(&self)
    }

    /// The closers of vendors' constructs, which a standard program may use as names.
    pub fn is_vendor_closer(self) -> bool {
        (Self::EndAction..Self::Name).contains(&self)
    }

    /// `ELSIF`, `ELSE` and `UNTIL`, which end a statement list but not its block.
    pub fn divides_block(self) -> bool {
        matches!(self, Self::Elsif | Self::Else | Self::Until)
    }

    /// `THEN`, `DO` and `OF`.
    pub fn ends_heading(self) -> bool {
        matches!(self, Self::Then | Self::Do | Self::Of)
    }

    pub fn ends_operand(self) -> bool {
        self.starts_operand() || matches!(self, Self::CloseParen | Self::CloseBracket | Self::Caret)
    }

    /// Leaves out signs and brackets, which may also continue an operand.
    pub fn starts_operand(self) -> bool {
        self.is_name() || self.is_literal() || matches!(self, Self::Address | Self::Bad)
    }

    /// After this, a name is being used as a variable.
    pub fn follows_variable(self) -> bool {
        use Kind::*;
        matches!(self, Assign | Attempt | Arrow | Dot | OpenBracket | OpenParen | Caret)
    }

    /// A line that ends with this is unfinished.
    pub fn wants_more(self) -> bool {
        use Kind::*;
        self.is_binary_operator()
            || matches!(
                self,
                Assign | Attempt | Arrow | Comma | OpenParen | OpenBracket | Not | Dot | DotDot | Hash
            )
    }
}
