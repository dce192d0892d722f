//! The columns of the matrix.

/// In `source`, `@name` is a unique name and the function that starts the test. `@type`, `@initial`,
/// `@show(x)`, `@change(x)` and `@copy(to, from)` come from the kind. In `output`, so do the words `default`,
/// `initial` and `changed`.
pub struct Place {
    pub name: String,
    pub source: String,
    pub output: Vec<&'static str>,
    pub holds_instances: bool,
}

const VARIABLES: &str = "before : BYTE := 165; plain : @type; between : BYTE := 90; given : @type := @initial; after : BYTE := 195;";
const BEFORE: &str = "default initial";
const AFTER: &str = "initial changed 165 90 195";

/// Prints `BEFORE`, then `AFTER`. The variables' names start with `path`.
fn exercise(path: &str) -> String {
    let show = format!("@show({path}plain), @show({path}given)");
    format!(
        "PRINT({show}); @copy({path}plain, {path}given); @change({path}given);
         PRINT({show}, {path}before, {path}between, {path}after);"
    )
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Owner {
    Function,
    Block,
    Program,
    Method,
}

impl Owner {
    /// A unit with these variables and statements, and `@name`, in which `@call` calls it.
    fn unit(self, result: &str, variables: &str, body: &str, caller_variables: &str, caller: &str) -> String {
        let inner = format!("@nameUnit{result}\n{variables}\n{body}\n");
        let instance = |ty| format!("VAR instance : {ty}; END_VAR");
        let (unit, instance, callee) = match self {
            Self::Function => (format!("FUNCTION {inner}END_FUNCTION"), String::new(), "@nameUnit"),
            Self::Program => (format!("PROGRAM {inner}END_PROGRAM"), String::new(), "@nameUnit"),
            Self::Block => {
                (format!("FUNCTION_BLOCK {inner}END_FUNCTION_BLOCK"), instance("@nameUnit"), "instance")
            }
            Self::Method => (
                format!("CLASS @nameClass METHOD PUBLIC {inner}END_METHOD END_CLASS"),
                instance("@nameClass"),
                "instance.@nameUnit",
            ),
        };
        format!(
            "{unit}\n{}",
            starter(&format!("{instance} {caller_variables}"), &caller.replace("@call", callee))
        )
    }

    fn has_state(self) -> bool {
        matches!(self, Self::Block | Self::Program)
    }

    fn places(self) -> Vec<Place> {
        let mut places = self.sections();
        places.extend(self.parameters());
        if !self.has_state() {
            places.push(self.result());
        }
        places.iter_mut().for_each(|place| place.name += &format!(" of a {self:?}"));
        places
    }

    /// Two calls show whether the variables start afresh or keep their values.
    fn sections(self) -> Vec<Place> {
        let twice = |section: &str| {
            let call = if section == "VAR_INPUT" { "@call(before := 165);" } else { "@call();" };
            let source =
                self.unit("", &format!("{section} {VARIABLES} END_VAR"), &exercise(""), "", &call.repeat(2));
            let kept = self.has_state() && section != "VAR_TEMP";
            let again =
                if kept { ["initial changed", "changed changed 165 90 195"] } else { [BEFORE, AFTER] };
            Place {
                holds_instances: section == "VAR",
                ..place(section, source, &[[BEFORE, AFTER], again].concat())
            }
        };
        let mut places: Vec<_> = ["VAR", "VAR_INPUT", "VAR_OUTPUT", "VAR_TEMP"].map(twice).into();
        let constant =
            "VAR CONSTANT plain : @type; given : @type := @initial; END_VAR VAR copy : @type; END_VAR";
        let source = self.unit("", constant, CONSTANT_BODY, "", "@call();");
        places.push(place("VAR CONSTANT", source, &[CONSTANT_OUTPUT]));
        places
    }

    fn parameters(self) -> [Place; 3] {
        let theirs = format!("VAR {VARIABLES} END_VAR");
        let report = "PRINT(@show(plain), @show(given), before, between, after);";
        let passing =
            |variables, body, call| self.unit("", variables, body, &theirs, &format!("{call} {report}"));
        let input = passing(
            "VAR_INPUT low : BYTE; x : @type; high : BYTE; END_VAR",
            "PRINT(low, @show(x), high); @change(x);",
            "@call(low := 1, x := given, high := 2);",
        );
        let output =
            passing("VAR_OUTPUT x : @type := @initial; END_VAR", "@change(x);", "@call(x => plain);");
        let in_out = passing(
            "VAR_IN_OUT x, y : @type; END_VAR",
            "@copy(x, y); @change(y);",
            "@call(x := plain, y := given);",
        );
        [
            place("an argument for VAR_INPUT", input, &["1 initial 2", "default initial 165 90 195"]),
            place("the target of VAR_OUTPUT", output, &["changed initial 165 90 195"]),
            Place { holds_instances: true, ..place("VAR_IN_OUT", in_out, &[AFTER]) },
        ]
    }

    fn result(self) -> Place {
        let source = self.unit(
            " : @type",
            "VAR_INPUT wanted : BOOL; END_VAR VAR x : @type := @initial; END_VAR",
            "IF wanted THEN @nameUnit := x; END_IF;",
            &format!("VAR {VARIABLES} END_VAR"),
            "plain := @call(TRUE); given := @call(FALSE); PRINT(@show(plain), @show(given), before, between, after);",
        );
        place("the result", source, &["initial default 165 90 195"])
    }
}

const CONSTANT_BODY: &str = "copy := given; @change(copy); PRINT(@show(plain), @show(given), @show(copy));";
const CONSTANT_OUTPUT: &str = "default initial changed";

fn starter(variables: &str, body: &str) -> String {
    format!("FUNCTION @name\n{variables}\n{body}\nEND_FUNCTION")
}

fn place(name: &str, source: String, output: &[&'static str]) -> Place {
    Place { name: name.to_owned(), source, output: output.to_vec(), holds_instances: false }
}

fn globals() -> [Place; 2] {
    let variables =
        VARIABLES.split_inclusive(';').map(|each| format!(" @name{}", each.trim())).collect::<String>();
    let variable = format!("VAR_GLOBAL{variables} END_VAR\n{}", starter("", &exercise("@name")));
    let constant = format!(
        "VAR_GLOBAL CONSTANT @nameplain : @type; @namegiven : @type := @initial; END_VAR\n{}",
        starter(
            "VAR copy : @type; END_VAR",
            &CONSTANT_BODY.replace("plain", "@nameplain").replace("given", "@namegiven")
        )
    );
    [
        Place { holds_instances: true, ..place("VAR_GLOBAL", variable, &[BEFORE, AFTER]) },
        place("VAR_GLOBAL CONSTANT", constant, &[CONSTANT_OUTPUT]),
    ]
}

fn components() -> [Place; 5] {
    let structure = |members: &str, initial: &str| {
        let user = starter(&format!("VAR s : @nameType{initial}; END_VAR"), &exercise("s."));
        format!("TYPE @nameType : STRUCT {members} END_STRUCT; END_TYPE\n{user}")
    };
    let overlaid = structure(&VARIABLES.replace(" := @initial", ""), " := (given := @initial)");
    // Members with no AT follow the first directly, so `plain` is misaligned.
    let packed = structure(&VARIABLES.replace("before :", "before AT %B0 :"), "");
    let element = starter(
        "VAR a : ARRAY[-1..2] OF @type := [2(), @initial, 1()]; i : INT := 1; END_VAR",
        "PRINT(@show(a[0]), @show(a[i])); @copy(a[i - 1], a[i]); @change(a[i]);
         PRINT(@show(a[-1]), @show(a[0]), @show(a[1]), @show(a[2]));",
    );
    let derived = format!(
        "TYPE @nameBase : @type := @initial; @nameType : @nameBase; END_TYPE\n{}",
        starter(
            "VAR a : ARRAY[1..2] OF @nameType; END_VAR",
            "@change(a[1]); PRINT(@show(a[1]), @show(a[2]));"
        )
    );
    let holding_instances = |place| Place { holds_instances: true, ..place };
    [
        holding_instances(place("a member", structure(VARIABLES, ""), &[BEFORE, AFTER])),
        holding_instances(place("a member that its variable initialises", overlaid, &[BEFORE, AFTER])),
        place("a packed member", packed, &[BEFORE, AFTER]),
        holding_instances(place("an element", element, &[BEFORE, "default initial changed default"])),
        holding_instances(place("the base of a derived type", derived, &["changed initial"])),
    ]
}

pub fn places() -> Vec<Place> {
    let owned =
        [Owner::Function, Owner::Block, Owner::Program, Owner::Method].into_iter().flat_map(Owner::places);
    owned.chain(globals()).chain(components()).collect()
}
