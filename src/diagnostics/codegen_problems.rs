//! The wording of the code generator's one warning.

problems! {
    /// What the code generator has to say of a valid program.
    CodegenProblem:

    "W0801" NotOptimized { name: String } =>
        say!("`{name}` is not optimised").label("a part of it is too large, and cannot be divided")
            .help("break its longest expressions or calls into several statements");
}
