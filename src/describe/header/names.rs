//! Names of members and parameters that C and C++ accept.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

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

/// Each name as it is, or with as many `_` after it as make it free.
pub fn unique<'a>(declared: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
    let mut unclaimed: FxHashSet<&str> = declared.clone().filter(|name| !is_reserved(name)).collect();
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
