//! Identifiers. This is the one place that knows that they ignore letter case.

use std::cell::RefCell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

/// An interned identifier. It compares without regard to case and prints as it was spelled.
///
/// Hashes depend on the order of interning, so output must never follow a map's order.
#[derive(Clone, Copy)]
pub struct Name(&'static Spelling);

struct Spelling {
    text: &'static str,
    upper: &'static str,
}

type Table = FxHashMap<&'static str, Name>;

static SHARED: LazyLock<Mutex<Table>> = LazyLock::new(Mutex::default);

thread_local! {
    // Spares the lock for every use of a name but a thread's first.
    static SEEN: RefCell<Table> = RefCell::default();
}

impl Name {
    pub fn new(text: &str) -> Self {
        SEEN.with_borrow_mut(|seen| {
            if let Some(&name) = seen.get(text) {
                return name;
            }
            let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
            let name = intern(&mut shared, text);
            seen.insert(name.as_str(), name);
            name
        })
    }

    /// The name as it was spelled.
    pub fn as_str(self) -> &'static str {
        self.0.text
    }

    /// The name in capitals, for matching against fixed words.
    pub fn upper(self) -> &'static str {
        self.0.upper
    }
}

fn intern(table: &mut Table, text: &str) -> Name {
    if let Some(&name) = table.get(text) {
        return name;
    }
    let text: &'static str = String::from(text).leak();
    let capitals = text.to_ascii_uppercase();
    let upper = if capitals == text { text } else { intern(table, &capitals).upper() };
    let name = Name(Box::leak(Box::new(Spelling { text, upper })));
    table.insert(text, name);
    name
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0.upper, other.0.upper)
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.upper.as_ptr().hash(state);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
