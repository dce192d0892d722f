use super::{expression, first_unit, parse, program, sketch, valid};
use crate::source::FileId;
use crate::syntax::ast::*;
use crate::syntax::grammar::{self, Source};
use crate::syntax::lexer::lex;
use crate::syntax::token::Kind;

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(sketch::expr(&expression(text)), expected);
}

fn declaration(text: &str) -> VarDecl {
    first_unit(valid(&program(&format!("VAR x : {text}; END_VAR")))).blocks.remove(0).declarations.remove(0)
}

#[test]
fn precedence_is_the_standards() {
    check(
        "a OR b XOR c AND d = e < f + g * h ** i",
        "<a Or <b Xor <c And <d Equal <e Less <f Add <g Multiply <h Power i>>>>>>>>",
    );
    check("a * b + c - d MOD e", "<<a Multiply b> Add c Subtract <d Modulo e>>");
    check("a ** b ** c", "<a Power b Power c>");
    check("-a ** 2", "<Minus(a) Power 2>");
    check("-2.0 ** -2", "<-2.0 Power -2>");
    check("NOT a = b & c", "<<Not(a) Equal b> And c>");
    check("(a - b) - c", "<(<a Subtract b>) Subtract c>");
    check("a-1--b", "<a Subtract 1 Subtract Minus(b)>");
    check("a OR_ELSE b AND_THEN c", "<a OrElse <b AndThen c>>");
}

#[test]
fn operands() {
    check("THIS^.a[1, i].b^", "THIS^.a[1, i].b^");
    check("l.%D0.%B3.7", "l.Double(0).Byte(3).Bit(7)");
    check("w.1.2 + w.%Xi", "<w.Bit(1).Bit(2) Add w.Bit(i)>");
    check(".limit", "Global(limit)");
    check("%IX1.7", "Some(Input) Some(Bit) [1, 7]");
    check("INT#-42 + BYTE#16#FF", "<INT#-42 Add BYTE#255>");
    check("Plant.Color#Red = T#Red", "<Plant.Color#Red Equal T#Red>");
    check("MOD(a, AND(b, c))", "MOD(a, AND(b, c))");
    check("f(a := 1, b => c, NOT d => e, g => , h := ,)", "f(a:=1, b=>c, !d=>e, g=>, h:=)");
    check("SIZEOF(ARRAY[1..2] OF POINTER TO INT)", "SIZEOF(Type([1..2] PointerTo INT))");
}

#[test]
fn parentheses_hold_a_structure_only_where_one_can_stand() {
    check("(a := 1)", "{a: 1}");
    check("f((a := 1), b := [1, 2])", "f({a: 1}, b:=[1, 2])");
    check("(a := 1) + 2", "<(Assign(a, 1)) Add 2>");
    check("(a.b := 1)", "(Assign(a.b, 1))");
    check("a := b := 1", "Assign(a, Assign(b, 1))");
}

#[test]
fn initial_values() {
    for (text, expected) in [
        ("[1, 2(3, 4), 5(), (N)(0), N(0)]", "[1, 2 times [3, 4], 5 times [], (N) times [0], N(0)]"),
        ("[50(PT := 1), 2((a := 1), (a := 2))]", "[50 times [{PT: 1}], 2 times [{a: 1}, {a: 2}]]"),
        ("1, 2, 3(0)", "[1, 2, 3 times [0]]"),
        ("3(0)", "[3 times [0]]"),
        ("(1, 2)", "[1, 2]"),
        ("(1 + 2) * 3", "<(<1 Add 2>) Multiply 3>"),
        ("(a := (b := [[1], [2]]), c := ())", "{a: {b: [[1], [2]]}, c: {}}"),
        ("STRUCT(a := 1)", "{a: 1}"),
    ] {
        let initial = declaration(&format!("T := {text}")).initial;
        assert_eq!(initial.as_ref().map(sketch::initializer).as_deref(), Some(expected));
    }
    assert!(declaration("REFERENCE TO INT REF= y").initial.is_some());
}

#[test]
fn types() {
    for (text, expected) in [
        ("WSTRING(n + 1)", "String(true, <n Add 1>)"),
        ("ARRAY[-1..1, 0..n] OF STRING[3]", "[-1..1, 0..n] String(false, 3)"),
        ("ARRAY[*, *] OF REF_TO a.b", "[2 open] RefTo a.b"),
        ("INT(MIN(1, 2)..9)", "INT in MIN(1, 2)..9"),
        ("INT(a := 1, b)", "INT(a:=1, b)"),
        ("(A, B := 2) INT := A", "Enum(A, B) Some(\"INT\")"),
        ("STRUCT OVERLAP a AT %B0 : INT; END_STRUCT", "Struct(true, false, INT)"),
        ("STRUCT overlap AT %B0 : INT; END_STRUCT", "Struct(false, false, INT)"),
        ("UNION a : INT; b : BYTE; END_UNION", "Struct(false, true, INT, BYTE)"),
        ("...", "Variadic(None, false)"),
        ("{sized} INT...", "Variadic(Some(\"INT\"), true)"),
    ] {
        assert_eq!(sketch::ty(&declaration(text).ty), expected);
    }
}

#[test]
fn contextual_keywords_are_names() {
    let is_usable = |kind: &&Kind| kind.is_name() || kind.is_vendor_closer();
    for word in
        Kind::KEYWORDS.iter().filter(is_usable).map(|kind| kind.spelling()).chain(["end", "step", "endif"])
    {
        let text = "FUNCTION_BLOCK F VAR $ : INT; a, $ : INT; $ AT %MW0 : INT; END_VAR
            METHOD m $ := 1; END_METHOD
            $ := $ + 1; $ S= $; $.$[$]($ := $, $ => $);
            IF $=1 THEN $ := 2; END_IF
            FOR $ := $ TO $ BY $ DO END_FOR
            CASE $ OF $: ; $, $..$: ; END_CASE
            END_FUNCTION_BLOCK";
        let pou = first_unit(valid(&text.replace('$', word)));
        assert_eq!(
            (pou.blocks[0].declarations.len(), pou.members.len(), pou.body.len()),
            (3, 1, 6),
            "{word}"
        );
    }
}

#[test]
fn headings_and_members() {
    let pou = first_unit(valid(
        "{attribute 'hide' := 'a}'} ABSTRACT FUNCTION_BLOCK INTERNAL F EXTENDS a.B IMPLEMENTS I, J USING n;
         VAR_INPUT {ref} CONSTANT a : BOOL R_EDGE; END_VAR;
         VAR PERSISTENT RETAIN AT %I* : INT; b AT a : BOOL; END_VAR
         METHOD PUBLIC ABSTRACT Override : INT; END_METHOD
         PRIVATE METHOD m<T : ANY> : T OVERRIDE ENO := TRUE; END_METHOD
         PROPERTY PROTECTED p : INT GET p := 1; END_GET PRIVATE SET VAR v : INT; END_VAR END_SET END_PROPERTY
         PROPERTY_SET q : INT END_PROPERTY
         f(ENO => g.ENO);
         ACTION act ; END_ACTION
         END_FUNCTION_BLOCK",
    ));
    assert!(pou.is_abstract && !pou.uses_eno && pou.access == Some(Access::Internal));
    assert_eq!(pou.attributes[0].value.as_deref(), Some("a}"));
    assert_eq!((pou.extends[0].len(), pou.implements.len(), pou.usings.len()), (2, 2, 1));
    assert!(pou.blocks[0].constant && pou.blocks[0].attributes[0].name.upper() == "REF");
    assert!(pou.blocks[1].retain == Some(true) && pou.blocks[1].declarations[0].names.is_empty());
    let members: Vec<_> = pou
        .members
        .iter()
        .map(|member| format!("{:?} {} {:?}", member.kind, member.name.name, member.access))
        .collect();
    assert_eq!(
        members,
        [
            "Method Override Some(Public)",
            "Method m Some(Private)",
            "Getter p Some(Protected)",
            "Setter p Some(Private)",
            "Setter q None",
            "Action act None",
        ]
    );
    assert!(pou.members[1].is_override && pou.members[1].uses_eno && pou.members[1].generics.len() == 1);
    assert_eq!(first_unit(valid("INTERFACE I PROPERTY p : INT END_PROPERTY END_INTERFACE")).members.len(), 2);
    assert_eq!(first_unit(valid("@EXTERNAL FUNCTION f END_FUNCTION")).attributes[0].name.upper(), "EXTERNAL");
    assert_eq!(first_unit(valid("TEST 'it$'s' END_TEST")).name.name.as_str(), "it's");
}

#[test]
fn detached_members_find_their_owners() {
    let module = valid(
        "PROGRAM P END_PROGRAM ACTIONS ACTION a END_ACTION END_ACTIONS METHOD b END_METHOD
         ACTIONS Q ACTION c END_ACTION END_ACTIONS ACTION R.d END_ACTION",
    );
    let owners = module.items.iter().filter_map(|item| match item {
        Item::Detached { owner, member } => Some(format!("{}.{}", owner.name, member.name.name)),
        _ => None,
    });
    assert_eq!(owners.collect::<Vec<_>>(), ["P.a", "P.b", "Q.c", "R.d"]);
}

#[test]
fn configurations() {
    let module = valid(
        "CONFIGURATION c VAR_GLOBAL g : INT; END_VAR
           RESOURCE r ON PLC TASK t(INTERVAL := T#1s); PROGRAM RETAIN p WITH t : a.P(i := %IX0.0, o => g); END_RESOURCE
           PROGRAM q : Q;
           VAR_CONFIG r.p.x[1].y AT %QX0.1 : BOOL := TRUE; END_VAR
         END_CONFIGURATION",
    );
    let [Item::Configuration(configuration)] = &module.items[..] else { panic!("{module:?}") };
    let [named, unnamed] = &configuration.resources[..] else { panic!("{configuration:?}") };
    assert_eq!(
        (configuration.globals.len(), named.tasks.len(), named.programs[0].arguments.len()),
        (1, 1, 2)
    );
    assert!(named.programs[0].retain == Some(true) && unnamed.name.is_none());
    assert_eq!(sketch::expr(&configuration.settings[0].path), "r.p.x[1].y");
}

#[test]
fn unusual_spaces_and_comments_are_skipped() {
    check("a\u{a0}+\u{2009}\u{200b}(* (* /* *) *) /* /* */ (* */ {region} b // c\n", "<a Add b>");
}

#[test]
fn recovery_keeps_what_is_sound() {
    let pou = first_unit(
        parse(&program("VAR a, b : ARRAY[1..] OF INT; c : INT END_VAR IF a b THEN c := 1 END_IF")).0,
    );
    let declarations = &pou.blocks[0].declarations;
    assert_eq!(
        declarations.iter().map(|declared| sketch::ty(&declared.ty)).collect::<Vec<_>>(),
        ["?", "INT"]
    );
    assert_eq!(declarations[0].names.len(), 2);
    let StmtKind::If { branches, .. } = &pou.body[0].kind else { panic!("{pou:?}") };
    assert_eq!((sketch::expr(&branches[0].0).as_str(), branches[0].1.len()), ("?", 1));
    assert!(first_unit(parse(&program("VAR a : INT, b : INT; END_VAR")).0).damaged);
    let lost = parse("TYPE t : (Red Green); END_TYPE").0.lost_names;
    assert!(["Red", "Green"].iter().all(|value| lost.iter().any(|name| name.as_str() == *value)));
}

#[test]
fn a_large_file_parses_as_in_one_pass() {
    let unit = |n| format!("{{attribute 'n{n}'}} PROGRAM P{n} {} END_PROGRAM\n", "a := b + 1;".repeat(40));
    let text: String = (0..300).map(unit).collect();
    let lexed = lex(FileId(0), &text);
    let source = Source {
        file: FileId(0),
        text: &text,
        tokens: &lexed.tokens,
        attributes: &lexed.attributes,
        is_cut_short: false,
    };
    assert!(format!("{:?}", valid(&text).items) == format!("{:?}", grammar::parse(source).0.items));
}
