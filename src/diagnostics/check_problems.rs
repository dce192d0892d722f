//! The wording of all that the checker reports. Related problems share a code.

use super::advice::{Advice, CONVERT_IF_MEANT};
use super::phrases::{among, did_you_mean, listed, plural};
use crate::source::{Name, Span};

problems! {
    /// A mistake in a program that parses.
    CheckProblem:

    // Names.
    "E0101" UnknownName { name: Name, similar: Option<Name>, elsewhere: Option<String> } =>
        say!("`{name}` is not declared").label("unknown name").help(match (elsewhere, did_you_mean(similar)) {
            (Some(full), _) => format!("write `{full}`, or bring its namespace in with `USING`"),
            (None, Some(guess)) => guess,
            (None, None) => "declare it in a `VAR` block, or add the file that declares it".to_owned(),
        });
    "E0102" UnknownType { name: Name, similar: Option<Name>, elsewhere: Option<String> } =>
        say!("there is no type `{name}`").label("unknown type").help(match (elsewhere, did_you_mean(similar)) {
            (Some(full), _) => format!("write `{full}`, or bring its namespace in with `USING`"),
            (None, Some(guess)) => guess,
            (None, None) => "declare it with `TYPE`, or add the file that declares it".to_owned(),
        });
    "E0103" UnknownNamespace { name: Name, similar: Option<Name> } =>
        say!("there is no namespace `{name}`").label("unknown namespace").help_if(did_you_mean(similar));
    "E0104" Duplicate { name: Name, first_name: Name, first: Span } =>
        say!("`{name}` is declared twice").label("declared again here").related(first, "first declared here")
            .help_if((name.as_str() != first_name.as_str()).then(|| format!("names ignore letter case, so `{first_name}` and `{name}` are one")));
    "E0105" ReservedTypeName { name: Name, ty: String } =>
        say!("`{name}` is reserved: it is the type {ty}{}", match &*ty { "DT" => ", short for DATE_AND_TIME", "TOD" => ", short for TIME_OF_DAY", _ => "" }).label("cannot be used as a name")
            .help(format!("names ignore letter case; choose another, such as `{name}_`"));
    "E0105" ReservedWord { name: Name } => say!("`{name}` is reserved").label("cannot be used as a name");
    "E0105" OldSpelling => say!("`FUNCTIONBLOCK` is written `FUNCTION_BLOCK`").label("the spelling of CoDeSys 2");
    "E0106" Ambiguous { name: Name, candidates: Vec<String> } =>
        say!("`{name}` is ambiguous").label("nothing here says which is meant").help(format!("write {}", listed(&candidates, "or")));
    "E0107" UnknownMember { ty: String, name: Name, similar: Option<Name>, names: Vec<Name> } =>
        say!("{ty} has no member `{name}`").label("unknown member").help_if(among(similar, "members", &names));
    "E0107" UnknownEnumerator { ty: String, name: Name, similar: Option<Name>, names: Vec<Name> } =>
        say!("{ty} has no value `{name}`").label("unknown value").help_if(among(similar, "values", &names));
    "E0107" NoMembers { what: String, ty: String, name: Name, is_reference: bool } =>
        say!("`{what}` is of type {ty}, which has no members").label("no such member")
            .help_if(is_reference.then(|| format!("follow the reference first: `{what}^.{name}`")));
    "E0108" QualifiedOnly { ty: String, name: Name } =>
        say!("the values of {ty} must be qualified").label("its type is `qualified_only`").help(format!("write `{ty}.{name}`"));
    "E0109" Inaccessible { name: Name, access: &'static str, declared: Span } =>
        say!("`{name}` is {access}").label("cannot be used from here").related(declared, format!("declared {access} here"));
    "E0109" HiddenVariable { name: Name, declared: Span } =>
        say!("`{name}` is not an input or an output").label("cannot be used from outside its block").related(declared, "declared here")
            .help("declare it in `VAR_OUTPUT`, `VAR_INPUT` or `VAR PUBLIC`");
    "E0110" NotAValue { name: String, what: &'static str } => say!("`{name}` is {what}, not a value").label("a value is needed here");
    "E0110" TypeAsInstance { name: String } =>
        say!("`{name}` is a block's type, not an instance").label("a type has no state of its own")
            .help(format!("declare an instance, such as `VAR my_{} : {name}; END_VAR`, and use that", name.to_lowercase().replace('.', "_")));
    "E0110" TypeCalled { name: String, conversion: Option<String> } =>
        say!("`{name}` is a type, not a function").label("cannot be called").help_if(conversion.map(|function| format!("to convert a value, call `{function}`")));
    "E0111" Cycle { steps: Vec<(Name, Span)>, is_layout: bool } => {
        const SHOWN: usize = 8;
        let first = steps.first().map_or(String::new(), |(name, _)| name.to_string());
        let mut path: Vec<String> = steps.iter().take(SHOWN).map(|(name, _)| name.to_string()).collect();
        path.extend((steps.len() > SHOWN).then(|| "…".to_owned()));
        let wording = say!("`{first}` depends on itself: {} -> {first}", path.join(" -> ")).label("the cycle starts here");
        steps.iter().take(SHOWN).skip(1).fold(wording, |wording, (name, span)| wording.related(*span, format!("it needs `{name}`")))
            .help_if(is_layout.then_some("a type cannot contain itself: make one of these members a `REF_TO`"))
    };
    "E0112" SymbolClash { symbol: String, first: Span } =>
        say!("two declarations would both be `{symbol}` in C").label("the second").related(first, "the first").help("rename one of them");
    "E0113" ExternalMismatch { name: Name, ours: String, theirs: String, declared: Span } =>
        say!("the global `{name}` is of type {theirs}, not {ours}").label(format!("declared as {ours} here")).related(declared, "the global");
    "E0114" JumpIntoBlock { name: Name } => say!("there is no label `{name}` among the statements around this jump").label("cannot go there").help("a jump cannot enter an `IF`, a `CASE` or a loop");
    "E0114" BadHeapCall { name: Name, takes: &'static str } => say!("`{name}` takes {takes}").label("wrong arguments");
    "E0021" Jump => say!("a jump to a label is not supported").label("not in the standard").help("use `IF`, a loop with `EXIT` or `CONTINUE`, or `RETURN`");
    "E0042" InnerFraction { text: String } => say!("`{text}` is not valid: only its last unit may have a fraction").help("a valid example is `T#1h30m2.5s`");
    "E0043" LongDuration { text: String } => say!("`{text}` is out of range: a duration is at most 106751 days (292 years) long");
    "W0125" IgnoredAttribute { name: String, has_dialect: bool } =>
        say!("`{name}` has no effect here").label("ignored").help_if(has_dialect.then_some("`--dialect codesys` obeys it"));
    "W0126" ConstantLent { name: Name, declared: Span } =>
        say!("the constant `{name}` is given for a VAR_IN_OUT").label("the callee gets a copy").related(declared, "declared `CONSTANT` here");
    "W0127" XorBesideOr => say!("`XOR` binds tighter than `OR` here").label("current versions of CODESYS go from left to right").help("add parentheses");
    "W0128" WrappedDuration { text: String } => say!("`{text}` is past the largest `LTIME`").label("it keeps its 64 bits, and so is negative");
    "E0221" ArgumentListCount { lists: usize, length: u64 } => say!("{} of `FB_init` arguments for {}", plural(lists as u64, "list"), plural(length, "element")).label("too many");
    "E0114" Unsupported { name: Name } => say!("`{name}` is not supported").label("CODESYS has it, and Ferrule does not");
    "W0117" InternalValue { name: Name, ty: Name, declared: Span } =>
        say!("`{name}` is a value of {ty}, which is INTERNAL").label("meant for its own namespace").related(declared, "declared INTERNAL here");
    "W0118" HidesInherited { name: Name, first: Span } =>
        say!("`{name}` is also the name of another kind of member in a base").label("only one of them can be reached by that name").related(first, "the base's").help("rename one of them");
    "W0114" LibraryQualifier { name: Name } => say!("`{name}` is not declared, and is taken for a library's name").label("ignored, here and elsewhere");
    "W0115" NeverCalled { name: Name } => say!("`{name}` is called only where the program calls it").label("only `__DELETE` destroys an instance, and none is ever moved");
    "W0116" UnusedInitialValue { name: Name } => say!("the VAR_IN_OUT `{name}` has no value of its own to initialise").label("never used");

    // Types and declarations.
    "E0201" EmptyString { length: i128 } => say!("a string's length must be at least 1, not {length}").label("too short");
    "E0202" BackwardRange { low: i128, high: i128 } =>
        say!("the range {low}..{high} is empty").label("the lower limit is above the upper").help(format!("write `{high}..{low}`"));
    "E0203" SubrangeBase { ty: String } => say!("a subrange needs an integer type, not {ty}").label("not an integer type");
    "E0203" NamedValuesBase { ty: String } => say!("named values need an elementary type, not {ty}").label("not such a type");
    "E0203" UnnumberedValue { name: Name, ty: String } => say!("`{name}` needs a value").label(format!("values of {ty} are not counted up"));
    "E0203" BadValueList => say!("expected a range or named values in the parentheses").label("such as `(Off := 0, On := 1)`")
        .help("a subrange is written `INT(0..9)`, and an initial value `INT := 5`");
    "E0204" TooLarge { ty: String } => say!("{ty} would take more than 1 GiB").label("too large").help("that is the limit for one variable or type; divide it into several");
    "E0205" VoidValue => say!("__VOID has no size and no value").label("usable only behind a reference");
    "E0205" ReferenceToReference => say!("nothing can point to a `REFERENCE TO`").label("not allowed").help("use `POINTER TO` inside");
    "E0206" MisplacedOpenArray => say!("`ARRAY[*]` is for parameters").label("needs bounds here")
        .help("it can be any parameter of a function or a method, or a block's `VAR_IN_OUT`");
    "E0206" OpenArrayValue => say!("an `ARRAY[*]` has no fixed size").label("cannot be used as a whole")
        .help("use its elements, with `LOWER_BOUND` and `UPPER_BOUND`");
    "E0206" MisplacedVariadic => say!("variable arguments are for the last input of an `{{external}}` function").label("not allowed here");
    "E0207" MembersOverlap { name: Name, other: Name, first: Span } =>
        say!("`{name}` overlaps `{other}`").label("shares bytes with it").related(first, "the other member")
            .help("move it, or declare the structure as `STRUCT OVERLAP`");
    "E0208" BadRelativeAddress => say!("a member's address is `%Bn` or `%Xn.m`").label("byte n, or bit m of byte n, of the structure");
    "E0208" NoSuchBit { bit: u64 } => say!("a byte has no bit {bit}").label("bits are numbered 0 to 7");
    "E0208" BitIsNotBool { ty: String } => say!("one bit holds a BOOL, not {ty}").label("the address of a bit").help("a wider variable starts at a byte: `%B2` in a structure; `%IB2`, `%IW1` or `%ID0` in the process image");
    "E0208" UnnamedMember => say!("a member needs a name").label("no name before `AT`");
    "E0208" BadPackMode => say!("`pack_mode` is '0', '1', '2', '4' or '8'").label("no such mode");
    "E0209" PackedInstance { ty: String } => say!("a packed or overlapping structure cannot hold a block instance").label(format!("this is {ty}"));
    "E0209" OverlappingReference { ty: String } =>
        say!("an OVERLAP structure or a union cannot hold a reference").label(format!("this is {ty}")).help("another member could forge its address");
    "E0210" MisplacedSection { section: String, unit: &'static str } => say!("{unit} cannot have `{section}`").label("not allowed here");
    "E0210" MisplacedRetain => say!("these variables cannot be `RETAIN`").label("not kept across restarts")
        .help("`RETAIN` is for globals, and for the `VAR`, `VAR_INPUT` and `VAR_OUTPUT` of a block or a program");
    "E0210" ConstantOutput => say!("an output cannot be `CONSTANT`").label("not allowed here");
    "E0210" ConstantInstance { name: Name } => say!("the constant `{name}` holds a block instance").label("an instance has state that changes");
    "E0210" MisplacedEdge => say!("`R_EDGE` and `F_EDGE` are for the BOOL inputs of a block or a program").label("not allowed here");
    "E0211" BadMain => say!("`main` takes no arguments, and gives an integer or nothing").label("cannot be the entry point").help("write `FUNCTION main : DINT`");

    // Initial values and constants.
    "E0220" NotConstant { what: String } => say!("`{what}` is not a constant").label("must be known when compiling")
        .help("use a literal, or a variable from `VAR CONSTANT` or `VAR_GLOBAL CONSTANT`");
    "E0221" WrongInitializer { ty: String, is_list: bool } =>
        say!("{} cannot be a value of type {ty}", if is_list { "a list" } else { "a list of members" }).label("the wrong form")
            .help("an array's value is `[1, 2, 3]`, and a structure's `(a := 1, b := 2)`");
    "E0221" UntypedAggregate => say!("nothing here gives this list a type").label("an array or structure value").help("assign it to a variable, and use that");
    "E0221" NegativeRepeat { times: i128 } => say!("a value cannot be repeated {times} times").label("negative");
    "E0221" TooManyComputedValues { most: u64 } =>
        say!("a value can be repeated over at most {most} elements whose defaults differ").label("too many").help("fill the array in a `FOR` loop");
    "E0222" OverlapInitialValue => say!("an OVERLAP structure takes no initial value").label("its bytes start as zero").help("assign the member in a statement");
    "E0222" SecondUnionValue => say!("only one member of a union can be given a value").label("a second value");
    "E0222" BorrowedInitialValue { name: Name } => say!("`{name}` has no value of its own to initialise").label("it stands for a variable elsewhere");
    "E0223" GivenTwice { name: Name, first: Span } => say!("`{name}` is given twice").label("again here").related(first, "first here");
    "E0224" LiteralTooLong { length: u64, capacity: u64, wide: bool } =>
        say!("this text takes {length} {}, and the string holds {capacity}", if wide { "units" } else { "bytes" }).label("too long")
            .help(format!("declare it as `{}STRING[{length}]`", if wide { "W" } else { "" }));
    "E0225" EndlessDefault { name: Name, ty: String } =>
        say!("leaving `{name}` out makes a new {ty}, whose `FB_init` leaves it out again").label("this would never end").help(format!("make it a `REF_TO {ty}`"));
    "W0119" LastValueCounts { name: Name, first: Span } => say!("`{name}` is given twice").label("only this value counts").related(first, "first here");
    "W0120" ArgumentsOutOfReach { ty: String } =>
        say!("`FB_init` gets no arguments for a value of this {ty}").label("these arguments cannot be reached where the value is made").help("assign its variables one by one");
    "W0101" TooManyValues { given: u64, length: u64 } =>
        say!("{} initial values for an array of {}", if given == u64::MAX { "too many".to_owned() } else { given.to_string() }, plural(length, "element")).label("the rest are ignored");
    "W0102" TooFewValues { given: u64, length: u64 } => say!("{} for an array of {length} elements", plural(given, "initial value")).label("the rest keep their default")
        .help(format!("to say so, end the list with `{}()`", length - given));
    "W0103" LiteralCut { length: u64, capacity: u64, wide: bool } =>
        say!("this text takes {length} {}, and the string holds {capacity}", if wide { "units" } else { "bytes" }).label("it is cut");

    // Values and conversions.
    "E0301" Mismatch { found: String, wanted: String, advice: Advice } =>
        say!("expected {wanted}, found {found}").label(format!("this is {found}")).help_if(advice.word());
    "E0301" WrongQuotes { wanted: String, wide: bool } =>
        say!("expected {wanted}, found a {}STRING literal", if wide { "" } else { "W" }).label("the wrong quotes")
            .help(if wide { "WSTRING and WCHAR take double quotes: \"text\"" } else { "STRING and CHAR take single quotes: 'text'" });
    "E0301" NotOneCharacter { wanted: String } => say!("expected {wanted}, found a string").label(format!("not one character that a {wanted} can hold"));
    "E0302" DoesNotFit { value: i128, ty: String, low: i128, high: i128, wider: Option<String> } =>
        say!("{value} does not fit in {ty}").label(format!("{ty} holds {low} to {high}")).help_if(wider.map(|wider| format!("use a type that holds it, such as {wider}")));
    "E0302" RealDoesNotFit { what: String } => say!("`{what}` does not fit in REAL").label("REAL holds 1.4E-45 to 3.4E38").help("use LREAL");
    "E0303" OutsideSubrange { value: i128, ty: String, low: i128, high: i128 } => say!("{value} is outside {low}..{high}").label(format!("not a value of {ty}"));
    "E0304" NotACondition { ty: String, is_number: bool, advice: Advice } =>
        say!("a condition must be a BOOL, not {ty}").label(format!("this is {ty}")).help_if(is_number.then(|| "compare it, as in `x <> 0`".to_owned()).or(advice.word()));
    "E0305" NotAnInteger { ty: String } => say!("expected an integer, found {ty}").label(format!("this is {ty}")).help("convert it with `TO_DINT(…)`");
    "E0306" WrongOperands { op: &'static str, left: (Span, String), right: (Span, String), advice: Advice } =>
        say!("`{op}` cannot be applied to {} and {}", left.1, right.1).label("no such operation").related(left.0, left.1).related(right.0, right.1)
            .help_if(advice.word());
    "E0306" WrongOperand { op: &'static str, ty: String } =>
        say!("`{op}` cannot be applied to {ty}").label("no such operation")
            .help_if((op == "NOT").then_some("`NOT` takes a BOOL or a bit string, and binds tighter than a comparison: write `NOT (a = b)`"));
    "E0307" ArithmeticOnBits { ty: String, integer: String } =>
        say!("{ty} is a bit string, not a number").label("no arithmetic on bit strings").help(format!("declare it as {integer}, or convert it with `{ty}_TO_{integer}(…)`"));
    "E0307" BitsOfInteger { ty: String, bits: String } =>
        say!("{ty} is a number, not a bit string").label("no bit operations on integers").help(format!("declare it as {bits}, or convert it with `TO_{bits}(…)`"));
    "E0308" DivisionByZero => say!("division by zero").label("this is always 0");
    "E0309" NoConversion { from: String, to: String } => say!("there is no conversion from {from} to {to}").label("no such function");
    "E0309" NotPrintable { ty: String } => say!("{ty} cannot be written as text").label("not an elementary type or an enumeration").help("write its members or elements one by one");
    "E0309" NoByteOrder { ty: String } => say!("{ty} has no byte order").label("it holds a reference, an instance or members that overlap");
    "E0310" NotIdentical { found: String, wanted: String, role: &'static str } =>
        say!("{role} needs exactly {wanted}, not {found}").label(format!("this is {found}")).help("it stands for the variable itself, so nothing can be converted");
    "W0104" Narrowing { found: String, wanted: String, conversion: Option<String> } =>
        say!("converting {found} to {wanted} may change the value").label("converted without being asked").help_if(conversion.map(|function| format!("{CONVERT_IF_MEANT} `{function}(…)`")));
    "W0104" Nanoseconds { conversion: Option<String> } =>
        say!("this number counts nanoseconds").label("converted without being asked").help_if(conversion.map(|function| format!("`{function}(…)` counts as a controller does")));
    "W0104" LentCopy { found: String, wanted: String } =>
        say!("this {found} is shorter than the VAR_IN_OUT's {wanted}").label("a copy is passed, and stored back after the call").help(format!("declare it as {wanted}"));
    "W0105" ConstantCut { value: i128, ty: String, kept: i128 } => say!("{value} does not fit in {ty}").label(format!("it becomes {kept}"));
    "W0106" OutsideNamedValues { value: i128, ty: String, low: i128, high: i128 } =>
        say!("{value} is outside {low}..{high}").label(format!("storing it as a {ty} always faults"));
    "W0106" NoSuchInput { value: i128, last: i128 } => say!("this `MUX` always faults").label(format!("{value} is outside 0..{last}"));
    "W0106" CertainFault { what: String, ty: String } => say!("`{what}` always faults").label(format!("the value does not fit in {ty}")).help("convert to a wider type, or `LIMIT` the value first");

    // Subscripts, parts and references.
    "E0320" NotAnArray { what: String, ty: String } => say!("`{what}` is not an array").label(format!("this is {ty}"));
    "E0320" SubscriptCount { ty: String, wanted: usize, found: usize } =>
        say!("{ty} takes {}, not {found}", plural(wanted as u64, "subscript")).label("the wrong number of subscripts").help("write `a[i, j]` for two dimensions, and `a[i][j]` for an array of arrays");
    "E0321" IndexOutOfRange { value: i128, low: i128, high: i128 } => say!("index {value} is outside {low}..{high}").label("out of range");
    "E0322" NoParts { ty: String } => say!("{ty} has no bits to pick").label("partial access needs BYTE, WORD, DWORD or LWORD");
    "E0322" PartTooWide { ty: String, part: String } => say!("{ty} has no {part} inside it").label("a part must be narrower than the whole");
    "E0322" NoSuchPart { ty: String, part: &'static str, index: i128, last: i128 } =>
        say!("{ty} has no {part} {index}").label(format!("its {part}s are numbered 0 to {last}"));
    "E0322" PartOfAddress => say!("a direct address has no partial access").label("not allowed").help("address the bit itself, as in `%IX10.0`, or declare a variable `AT` the address");
    "E0323" NotAReference { what: String, ty: String } => say!("`{what}` is not a reference").label(format!("this is {ty}")).help("`^` follows a reference; a power is written `**`");
    "E0324" PointerArithmetic => say!("there is no arithmetic on pointers").label("not allowed").help("point to an array, and subscript that");
    "E0324" PointerSubscript { what: String } => say!("`{what}` is a reference, not an array").label("cannot be subscripted").help(format!("follow it first: `{what}^[…]`"));
    "E0325" AddressOfBit { what: String } => say!("`{what}` is one bit, and has no address").label("cannot be referred to").help("refer to the byte or the structure that holds it");
    "E0325" Misaligned { what: String } => say!("`{what}` may be misaligned").label("a reference needs an aligned variable").help("use `ADR` and a `POINTER TO`, which assume no alignment");
    "E0325" AddressOfConstant { name: Name, declared: Span } =>
        say!("a reference could change the constant `{name}`").label("cannot be referred to").related(declared, "declared `CONSTANT` here");
    "E0326" Escape { name: Name, declared: Span } =>
        say!("this keeps a reference to `{name}` after the call ends").label("outlives the variable").related(declared, "ends with the call").help(format!("make `{name}` a global, or a block's variable"));
    "E0327" BadAttemptTarget { ty: String } => say!("`?=` assigns to a reference, a pointer or an interface, not {ty}").label(format!("this is {ty}"));
    "E0327" BadAttemptSource { ty: String } => say!("`?=` takes a typed reference or an interface, not {ty}").label(format!("this is {ty}"));
    "W0124" IgnoredArgument { name: Name, mistake: Option<String> } =>
        say!("`{name}` takes no arguments").label(mistake.unwrap_or_else(|| "its value is not used".to_owned())).help("remove the argument");
    "W0121" NarrowPart { found: String, part: String } =>
        say!("this {found} fills only the low bits of a {part} part").label("the rest become 0").help(format!("name a part of its own width, or write `TO_{part}(…)`"));
    "W0107" MayEscape { name: Name, declared: Span } =>
        say!("this keeps the address of `{name}` after the call ends").label("outlives the variable").related(declared, "ends with the call");
    "W0108" HopelessAttempt { found: String, wanted: String } => say!("this attempt can never succeed").label(format!("{found} is never {wanted}, so the result is NULL"));
    "W0109" AddressInInteger { ty: String } => say!("{ty} is not as wide as an address on this target").label("the address may be lost").help("keep it in a `POINTER TO`, or in `__XWORD`");

    // Statements.
    "E0401" NotAVariable { what: String } => say!("`{what}` is not a variable").label("a variable is needed here");
    "E0402" WriteToConstant { name: Name, declared: Span } => say!("`{name}` is a constant").label("cannot be changed").related(declared, "declared here");
    "E0402" WriteToInput { name: Name, declared: Span } => say!("the parameter `{name}` is read-only").label("cannot be changed").related(declared, "declared `CONSTANT` here");
    "E0402" WriteToOutput { name: Name, declared: Span } => say!("the output `{name}` can be written only by its own block").label("cannot be changed from outside").related(declared, "declared here");
    "E0403" WriteToControl { name: String, loop_span: Span } =>
        say!("`{name}` is the control variable of a running `FOR`").label("cannot be changed inside the loop").related(loop_span, "the loop").help("leave the loop with `EXIT`, or use `WHILE`");
    "E0404" BadControl { ty: String } => say!("a `FOR` counts with an integer, not {ty}").label(format!("this is {ty}"));
    "E0404" ZeroStep => say!("the step of a `FOR` cannot be 0").label("the loop would never end");
    "E0405" OutsideLoop { is_exit: bool } => say!("`{}` is outside any loop", if is_exit { "EXIT" } else { "CONTINUE" }).label("no loop around it")
        .help_if(is_exit.then_some("`RETURN` leaves a function or a block; a `CASE` branch ends by itself"));
    "E0406" BadSelector { ty: String } => say!("`CASE` cannot select by {ty}").label(format!("this is {ty}")).help("use `IF` and `ELSIF`");
    "E0406" SharedLabel { value: String, first: Span } => say!("the value {value} has two labels").label("covered again here").related(first, "first covered here");
    "W0122" ReadOnlyMayChange { name: Name, declared: Span } =>
        say!("this may change `{name}`, which is read-only").label("its caller expects it to stay as it is").related(declared, "declared `CONSTANT` here");
    "W0110" NoEffect { what: String, is_instance: bool } => say!("`{what}` does nothing").label("its value is not used").help_if(is_instance.then(|| format!("to run the instance, call it: `{what}();`")));

    // Calls.
    "E0501" NotCallable { what: String, ty: String, is_array: bool, is_reference: bool } =>
        say!("`{what}` cannot be called").label(format!("this is {ty}"))
            .help_if(is_array.then(|| format!("a subscript stands in square brackets: `{what}[…]`")))
            .help_if(is_reference.then(|| format!("follow the reference first: `{what}^(…)`")));
    "E0501" ClassCalled { ty: String } => say!("{ty} is a class, and has no body to call").label("cannot be called").help("call one of its methods");
    "E0501" NotCalled { what: String } => say!("`{what}` must be called").label("no parentheses").help(format!("write `{what}()`, with any arguments"));
    "E0502" NoResult { what: String } => say!("`{what}` has no result").label("there is no value here")
        .help("a result's type follows the name, as in `FUNCTION f : INT`");
    "E0502" InstanceResult { instance: String } => say!("a call of the instance `{instance}` has no result").label("there is no value here")
        .help(format!("call it in a statement of its own, and then read an output, as in `{instance}.Q`"));
    "E0503" UnknownParameter { callee: String, name: Name, similar: Option<Name>, names: Vec<Name> } =>
        say!("{callee} has no parameter `{name}`").label("unknown parameter").help_if(among(similar, "parameters", &names));
    "E0504" TooManyArguments { name: String, wanted: usize, found: usize, declared: Option<Span> } =>
        say!("{name} takes {}, not {found}", plural(wanted as u64, "argument")).label("too many arguments").related_if(declared, "declared here");
    "E0504" MissingArgument { callee: String, name: Name, declared: Option<Span> } =>
        say!("the call of {callee} gives no value for `{name}`").label("an argument is missing").related_if(declared, "declared here")
            .help_if(declared.map(|_| "pass it, or name the arguments: then the others take their defaults"));
    "E0504" MissingInOut { callee: String, name: Name, declared: Span } =>
        say!("the call of {callee} gives no variable for `{name}`").label("an argument is missing").related(declared, "needs one in every call");
    "E0504" PositionalAfterNamed => say!("an argument without a name cannot follow one with a name").label("needs a name");
    "W0113" DefaultedInput { callee: Name, name: Name } => say!("the call of {callee} gives no value for `{name}`").label("it is taken as 0");
    "E0505" ComparedParameter { name: Name } => say!("`=` compares; an argument is given with `:=`").label("not an argument's name").help(format!("write `{name} := …`"));
    "E0505" OutputAsInput { name: Name } => say!("`{name}` is an output").label("cannot be given a value").help(format!("write `{name} => variable`"));
    "E0505" InputAsOutput { name: Name } => say!("`{name}` is not an output").label("cannot be read with `=>`").help(format!("write `{name} := …`"));
    "E0506" InOutNeedsVariable { name: Name, what: String } => say!("the VAR_IN_OUT `{name}` needs a variable").label(format!("`{what}` is a value"));
    "E0506" NarrowOutput { ty: String, most: i64 } => say!("{ty} is too narrow for this output").label(format!("it can be as much as {most}")).help("use INT, or a wider type");
    "E0507" NotInGeneric { ty: String, generic: &'static str, members: &'static str, advice: Advice } =>
        say!("expected {generic}, found {ty}").label(format!("this is {ty}")).help(format!("{generic} stands for {members}")).help_if(advice.word());
    "E0507" NoSharedType { first: (Span, String), second: String, advice: Advice } =>
        say!("these arguments must share one type, and {} and {second} have none", first.1).label(format!("this is {second}")).related(first.0, format!("this is {}", first.1))
            .help_if(advice.word());
    "E0508" MisplacedGeneric { name: Name } => say!("the generic type `{name}` cannot stand here").label("needs a concrete type")
        .help("only a `FUNCTION` can be generic, and one of its parameters must name the type");
    "E0508" UnknownGeneric { name: Name } => say!("`{name}` is not a generic type").label("expected `ANY`, `ANY_NUM`, `ANY_INT` or their kind");
    "E0508" UndecidedGeneric { callee: Name, name: Name } => say!("no argument says what `{name}` is in this call of {callee}").label("its type is open");
    "E0508" EndlessInstances { name: Name } => say!("the generic function {name} is called with ever new types").label("one instance too many")
        .help("instances can lead to one another 64 deep, and a program can have 10,000");
    "E0509" MissingAccessor { name: Name, is_write: bool } =>
        say!("the property `{name}` cannot be {}", if is_write { "written" } else { "read" }).label(format!("it has no `{}`", if is_write { "SET" } else { "GET" }));
    "E0510" OutsideTest { name: Name } => say!("`{name}` can be called only in a `TEST`").label("outside any test");
    "W0111" ExternalBody { name: Name } => say!("`{name}` is `{{external}}`, so C provides its body").label("these statements never run");

    // Classes and interfaces.
    "E0601" WrongBase { name: Name, base: String } => say!("{name} cannot extend {base}").label("not of the same kind")
        .help("a class extends a class, a function block a function block or a class, and a structure a structure; an interface is listed after `IMPLEMENTS`");
    "E0601" ExtraBase { unit: &'static str } => say!("{unit} can extend only one base").label("a second one").help("it can implement any number of interfaces");
    "E0601" MisplacedImplements { unit: &'static str } => say!("{unit} cannot implement interfaces").label("not allowed")
        .help("function blocks and classes do; an interface `EXTENDS` others");
    "E0601" NotAnInterface { ty: String } => say!("{ty} is not an interface").label("an interface is needed here");
    "E0601" NotABlock { name: String } => say!("`{name}` is not a block or a program").label("cannot have actions or methods");
    "E0602" FinalBase { name: Name, declared: Span } => say!("{name} is FINAL").label("cannot be extended").related(declared, "declared here");
    "E0602" FinalMethod { name: Name, declared: Span } => say!("the method `{name}` is FINAL").label("cannot be overridden").related(declared, "declared here");
    "E0603" AbstractInstance { name: Name } => say!("{name} is ABSTRACT").label("it can have no instance").help("use a type that extends it, or a reference to it");
    "E0603" AbstractLeft { name: Name, method: Name, declared: Span } =>
        say!("{name} leaves the ABSTRACT method `{method}` without a body").label("not declared ABSTRACT").related(declared, "the method").help("override the method, or declare the type ABSTRACT");
    "E0603" AbstractBody { name: Name } => say!("the ABSTRACT method `{name}` cannot have statements").label("not allowed").help("an interface's methods are abstract too");
    "E0603" AbstractCall { name: String } => say!("`{name}` is ABSTRACT").label("there is no body to call");
    "E0603" NeverOverridden { name: Name } => say!("`{name}` needs a body").label("a PRIVATE method and `FB_init` cannot be overridden");
    "E0603" AbstractAndFinal { name: Name } => say!("`{name}` cannot be both ABSTRACT and FINAL").label("it could never be used");
    "E0604" NothingToOverride { name: Name, similar: Option<Name> } =>
        say!("no base has a method `{name}` to override").label("marked OVERRIDE").help_if(did_you_mean(similar));
    "E0604" MissingOverride { name: Name, declared: Span } =>
        say!("`{name}` overrides a method without saying so").label("needs OVERRIDE").related(declared, "the base's method").help(format!("write `METHOD OVERRIDE {name}`"));
    "E0605" SignatureMismatch { name: Name, found: String, wanted: String, declared: Span } =>
        say!("`{name}` must have the same parameters and result as the declaration that it overrides, implements or repeats").label(format!("this is `{found}`")).related(declared, format!("this is `{wanted}`"));
    "E0605" MovedParameter { name: Name, declared: Span } =>
        say!("`{name}` stands in another place among the parameters").label("callers would pass it another's value").related(declared, "keep the order of this declaration");
    "E0605" NarrowedAccess { name: Name, declared: Span } => say!("`{name}` is less accessible than the method that it overrides or implements").label("too restricted").related(declared, "callers reach it through this");
    "E0605" HiddenPromise { name: Name } => say!("`{name}` is in an interface, so it must be PUBLIC").label("too restricted");
    "E0606" NotImplemented { name: Name, interface: String, method: Name, kind: &'static str, declared: Span } =>
        say!("{name} does not implement `{method}` of {interface}").label(format!("needs {kind} `{method}`")).related(declared, "declared here");
    "E0606" DoesNotImplement { ty: String, interface: String, may_try: bool } =>
        say!("{ty} does not implement {interface}").label(format!("this is {ty}")).help_if(may_try.then_some("`?=` asks the running program, and gives NULL if it does not"));
    "E0607" NoInstance { name: Name } => say!("`{name}` is outside any block or class").label("there is no instance here");
    "E0607" NoBase { name: String } => say!("{name} extends nothing").label("so there is no `SUPER`");

    // Configurations and the process image.
    "E0701" BadAddress => say!("this is not an address in the process image").label("expected `%I`, `%Q` or `%M`, as in `%IX0.1`, `%QB2` or `%MW3`");
    "E0701" AddressSize { ty: String, size: u64, unit: u64 } =>
        say!("{ty} takes {}, and this address names {unit}", plural(size, "byte")).label("the wrong size").help("`B` is 1 byte, `W` 2, `D` 4 and `L` 8");
    "E0702" MisplacedLocation => say!("this variable cannot have `AT`").label("not allowed here").help("globals can, and so can the variables, inputs and outputs of a block or a program");
    "E0702" LocatedReference { ty: String } => say!("{ty} cannot lie in the process image").label("it holds a reference or a block instance");
    "E0703" UnplacedGlobal => say!("a global needs a full address").label("`VAR_CONFIG` cannot complete this one");
    "E0703" Unplaced { path: String, declared: Span } =>
        say!("`{path}` has no address").label("in this instance").related(declared, "left open here").help(format!("give it one: `VAR_CONFIG {path} AT %… : …; END_VAR`"));
    "E0704" BadSetting => say!("`VAR_CONFIG` sets a variable of one instance").label("expected a path such as `program.block.variable`");
    "E0704" NotMovable { name: Name, declared: Span } => say!("`{name}` is not declared `AT %I*`, `%Q*` or `%M*`").label("cannot be given an address").related(declared, "declared here");
    "E0704" WrongArea { name: Name, area: String, declared: Span } => say!("`{name}` is declared `AT {area}`").label("another area").related(declared, "declared here");
    "E0704" PlacedTwice { name: Name } => say!("`{name}` already has an address").label("a second one");
    "E0705" UnknownTask { name: Name, similar: Option<Name> } => say!("this resource has no task `{name}`").label("unknown task").help_if(did_you_mean(similar));
    "E0705" BadTaskSetting => say!("a task takes `INTERVAL`, `SINGLE` and `PRIORITY`").label("no such setting").help("write `TASK name(INTERVAL := T#10ms, PRIORITY := 1);`");
    "E0705" NegativeTaskSetting { name: Name } => say!("a task's {name} cannot be negative").label("below 0");
    "E0706" NotAProgram { ty: String } => say!("{ty} is not a `PROGRAM`").label("a task runs programs");
    "E0706" SecondConfiguration { first: Span } => say!("there can be only one `CONFIGURATION`").label("a second one").related(first, "the first").help("build an executable for each");
    "W0123" UnplacedInGlobal { path: String, declared: Span } =>
        say!("`{path}` has no address").label("it is an ordinary variable in this instance").related(declared, "left open here")
            .help(format!("give it one: `VAR_CONFIG {path} AT %… : …; END_VAR`"));
    "W0112" IdleConfiguration { name: Name } => say!("the configuration {name} runs no program").label("it has no `PROGRAM` line");
}
