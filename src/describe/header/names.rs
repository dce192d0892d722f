//! Names of members and parameters that C and C++ accept.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::source::Name;
use crate::types::{Kind, QualifiedName, TypeId, Types};

const KEYWORDS: &str = "_Alignas _Alignof _Atomic _BitInt _Bool _Complex _Generic _Imaginary _Noreturn _Pragma \
    _Static_assert _Thread_local alignas alignof and and_eq asm auto bitand bitor bool break case catch char \
    char16_t char32_t char8_t class co_await co_return co_yield compl concept const const_cast consteval \
    constexpr constinit continue decltype default delete do double dynamic_cast else enum explicit export \
    extern false float for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr \
    operator or or_eq private protected public register reinterpret_cast requires restrict return short \
    signed sizeof static static_assert static_cast struct switch template this thread_local throw true try \
    typedef typeid typename typeof typeof_unqual union unsigned using virtual void volatile wchar_t while xor \
    xor_eq";

/// The types that the header uses, and the macros that it or most C files bring in.
const TAKEN: &str = "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t size_t linux unix errno \
    stdin stdout stderr NULL EOF BUFSIZ NAN INFINITY HUGE_VAL M_E M_PI EDOM ERANGE EXIT_FAILURE EXIT_SUCCESS \
    CHAR_BIT CLOCKS_PER_SEC BIG_ENDIAN LITTLE_ENDIAN BYTE_ORDER";

/// Those whose limits are macros, such as `INT16_MAX`.
const LIMITED: &str = "CHAR SCHAR UCHAR SHRT USHRT INT UINT LONG ULONG LLONG ULLONG INT8 INT16 INT32 INT64 UINT8 \
    UINT16 UINT32 UINT64 INTMAX UINTMAX INTPTR UINTPTR PTRDIFF SIZE SIG_ATOMIC WCHAR WINT FLT DBL RAND";

fn is_reserved(name: &str) -> bool {
    static WORDS: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| KEYWORDS.split(' ').chain(TAKEN.split(' ')).collect());
    let limited = ["_MIN", "_MAX", "_WIDTH"].iter().find_map(|suffix| name.strip_suffix(suffix));
    WORDS.contains(name) || limited.is_some_and(|stem| LIMITED.split(' ').any(|each| each == stem))
}

/// The C name of the declared type that `ty` is written with, if there is one.
fn type_name(types: &Types, ty: TypeId) -> Option<String> {
    match (types.name(ty), types.kind(ty)) {
        (Some(name), _) => Some(name.symbol()),
        (None, &(Kind::Array { element: inner, .. } | Kind::Reference { target: inner, .. })) => {
            type_name(types, inner)
        }
        (None, _) => types.name(types.canonical(ty)).map(QualifiedName::symbol),
    }
}

/// Each name of a record or a parameter list as it is, or with as many `_` after it as make it free.
pub fn unique(types: &Types, variables: impl Iterator<Item = (Name, TypeId)> + Clone) -> Vec<String> {
    // In `st_Motor : Motor`, the variable would hide its own type.
    let type_names: FxHashSet<String> =
        variables.clone().filter_map(|(_, ty)| type_name(types, ty)).collect();
    let declared = variables.map(|(name, _)| name.as_str());
    let is_free = |name: &&str| !is_reserved(name) && !type_names.contains(*name);
    let mut unclaimed: FxHashSet<&str> = declared.clone().filter(is_free).collect();
    let mut taken: FxHashSet<String> = unclaimed.iter().map(|&name| name.to_owned()).collect();
    let choose = |name: &str| {
        let mut chosen = name.to_owned();
        if !unclaimed.remove(name) {
            chosen.push('_');
            while !taken.insert(chosen.clone()) {
                chosen.push('_');
            }
        }
        chosen
    };
    declared.map(choose).collect()
}
