//! The dialects, as tables of named rules.

/// A named set of rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Iec,
    Codesys,
}

/// A way in which a dialect departs from the standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Integers, bit strings, reals, enumerations and `BOOL` convert freely; narrowing warns.
    LooseConversions,
    ArithmeticOnBitStrings,
    BitOperationsOnIntegers,
    /// A real becomes an integer by rounding half away from zero, and wraps.
    RoundHalfAway,
    /// Conversions between bit strings and reals or `BOOL` keep the number, not the bits.
    ConvertBitStringsAsNumbers,
    /// String positions count bytes or units; `s[0]` is the first, a `BYTE` or a `WORD`.
    StringsAreArrays,
    CutLongLiterals,
    /// `AND` and `OR` make every call in both operands.
    EagerLogic,
    /// `FOR` reads its limit on each pass, and the body may assign the control variable.
    LiveLoops,
    /// Pointer arithmetic and subscripts; any pointer converts to any other; `REF_TO` is a pointer.
    RawPointers,
    /// An initial value may be computed when the variable comes to life.
    ComputedInitialValues,
    /// An instance's variables may be reached from outside unless they say otherwise.
    OpenInstances,
    /// A method overrides without saying `OVERRIDE`.
    SilentOverride,
    /// Positional arguments may follow named ones, or leave inputs out.
    LooseArguments,
    /// Inputs and outputs that are declared as `EN` and `ENO` are ordinary ones.
    PlainEnable,
    /// The standard blocks also answer to CODESYS's names, such as `RESET` for `R`.
    VendorParameterNames,
    /// `AT %I*` needs no `VAR_CONFIG`, and a variable's size need not match its address's.
    LooseLocations,
    /// Keeping the address of a function's own variable is a warning.
    EscapingAddresses,
    /// Dates take part in arithmetic with durations, and time types convert among themselves.
    LooseTime,
    /// A file's name may qualify its globals, as a global variable list's does.
    NamedGlobalLists,
    /// `CHAR`, `LTIME` and the other types that came with the third edition, can name variables.
    SecondEditionNames,
    /// What CODESYS, TwinCAT and RuSTy build in is there, and a library's name may qualify any name.
    VendorLibrary,
    /// An `ARRAY[*]` input is the caller's array, not a copy.
    SharedOpenInputs,
    /// `SEL` and `MUX` evaluate only the chosen input.
    LazySelection,
    /// Narrow integers are as wide as a register in `ABS`, shifts and logic, and signed types win.
    RegisterArithmetic,
    /// An enumeration or a subrange that holds 0 starts as 0.
    ZeroDefaults,
    /// Each level of inheritance gets its values and then its `FB_init`; a declaration's values come last.
    LevelByLevelStart,
    /// `MID`, `INSERT`, `REPLACE` and `STRING_TO_BOOL` treat odd inputs as CODESYS does; `STRING(0)` is a type.
    VendorStrings,
    /// The attributes that change what a program does are obeyed.
    VendorAttributes,
    /// A duration may have a fraction in any unit, and an `LTIME` may use all 64 bits.
    LooseDurations,
    /// An output may be `CONSTANT`, and a constant may be given for a `VAR_IN_OUT`.
    LooseConstants,
    /// `JMP` and labels.
    Jumps,
}

const CODESYS: &[Rule] = &[
    Rule::LooseConversions,
    Rule::ArithmeticOnBitStrings,
    Rule::BitOperationsOnIntegers,
    Rule::RoundHalfAway,
    Rule::ConvertBitStringsAsNumbers,
    Rule::StringsAreArrays,
    Rule::CutLongLiterals,
    Rule::EagerLogic,
    Rule::LiveLoops,
    Rule::RawPointers,
    Rule::ComputedInitialValues,
    Rule::OpenInstances,
    Rule::SilentOverride,
    Rule::LooseArguments,
    Rule::PlainEnable,
    Rule::VendorParameterNames,
    Rule::LooseLocations,
    Rule::EscapingAddresses,
    Rule::LooseTime,
    Rule::NamedGlobalLists,
    Rule::SecondEditionNames,
    Rule::VendorLibrary,
    Rule::SharedOpenInputs,
    Rule::LazySelection,
    Rule::RegisterArithmetic,
    Rule::ZeroDefaults,
    Rule::LevelByLevelStart,
    Rule::VendorStrings,
    Rule::VendorAttributes,
    Rule::LooseDurations,
    Rule::LooseConstants,
    Rule::Jumps,
];

impl Dialect {
    pub(super) fn has(self, rule: Rule) -> bool {
        match self {
            Self::Iec => false,
            Self::Codesys => CODESYS.contains(&rule),
        }
    }
}
