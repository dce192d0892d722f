//! Reads a target triple, in LLVM's, GNU's or a vendor's spelling.

use crate::types::{Architecture, System, Target};

/// A target, as the command line named it.
#[derive(Clone)]
pub struct Triple {
    pub target: Target,
    /// The spelling, if it names a vendor: the vendor's tools have it as their prefix.
    pub tool_prefix: Option<String>,
}

/// What stands in the vendor's place when there is none.
const NO_VENDOR: [&str; 4] = ["", "unknown", "pc", "none"];

/// These vendors' `eabi` means soft float, as Debian's does. OpenEmbedded and OpenWrt, from which
/// most SDKs come, use it for hard float as well.
const SOFT_FLOAT_VENDORS: [&str; 3] = ["buildroot", "linaro", "gentoo"];

/// The target that `text` names, or why there is none and which is nearest.
pub fn parse(text: &str) -> Result<Triple, String> {
    let parts = Parts::of(text);
    if let Some(target) = parts.target() {
        let tool_prefix = (!NO_VENDOR.contains(&parts.vendor)).then(|| text.to_owned());
        return Ok(Triple { target, tool_prefix });
    }
    let targets = Target::ALL.map(Target::triple).join(", ");
    if is_big_endian(parts.processor) {
        let problem = "big-endian targets are not supported: every type's layout is little-endian";
        return Err(format!("{problem}; the targets are {targets}"));
    }
    let reason = parts.obstacle().map_or_else(String::new, |reason| format!(": {reason}"));
    let nearest = parts.nearest().triple();
    Err(format!("unknown target{reason}; the targets are {targets}; the nearest is `{nearest}`"))
}

struct Parts<'a> {
    text: &'a str,
    processor: &'a str,
    vendor: &'a str,
    /// `None` unless the parts are in a known order and the system is Linux or none.
    is_linux: Option<bool>,
    environment: &'a str,
}

impl<'a> Parts<'a> {
    fn of(text: &'a str) -> Self {
        let words: Vec<&str> = text.split('-').collect();
        let (vendor, is_linux, environment) = match words[1..] {
            ["linux"] => ("", Some(true), "gnu"),
            ["linux", environment] => ("", Some(true), environment),
            [vendor, "linux"] => (vendor, Some(true), "gnu"),
            [vendor, "linux", environment] => (vendor, Some(true), environment),
            ["none", environment] | ["none", "unknown", environment] => ("", Some(false), environment),
            [vendor, "none", environment] => (vendor, Some(false), environment),
            _ => ("", None, words[words.len() - 1]),
        };
        let is_plain = vendor.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(&byte));
        Self { text, processor: words[0], vendor, is_linux: is_linux.filter(|_| is_plain), environment }
    }

    fn architecture(&self) -> Option<Architecture> {
        let arm = self.processor.strip_prefix("arm").or(self.processor.strip_prefix("thumb"));
        Some(match (self.processor, arm) {
            ("x86_64" | "amd64", _) => Architecture::X86_64,
            ("aarch64" | "arm64", _) => Architecture::Aarch64,
            ("arm", _) if self.is_linux != Some(false) => Architecture::Armv7,
            (_, Some("v7" | "v7a" | "v7l" | "v7hl" | "v7hnl" | "v7neon" | "v7ve" | "v8l")) => {
                Architecture::Armv7
            }
            (_, Some("v6m")) => Architecture::Armv6M,
            (_, Some("v7m")) => Architecture::Armv7M,
            (_, Some("v7em")) => Architecture::Armv7EM,
            (_, Some("v8m.main")) => Architecture::Armv8M,
            _ => return None,
        })
    }

    fn target(&self) -> Option<Target> {
        let architecture = self.architecture()?;
        let is_sdk = !NO_VENDOR.contains(&self.vendor) && !SOFT_FLOAT_VENDORS.contains(&self.vendor);
        let is_armv7 = architecture == Architecture::Armv7;
        let (system, is_hard_float) = match (self.is_linux?, self.environment) {
            (true, "gnu") if !is_armv7 => (System::Glibc, true),
            (true, "musl") if !is_armv7 => (System::Musl, true),
            (true, "gnueabihf") if is_armv7 => (System::Glibc, true),
            (true, "musleabihf") if is_armv7 => (System::Musl, true),
            (true, "gnueabi") if is_armv7 => (System::Glibc, is_sdk),
            (true, "musleabi" | "muslgnueabi") if is_armv7 => (System::Musl, is_sdk),
            (false, "eabi") => (System::BareMetal, false),
            (false, "eabihf") => (System::BareMetal, true),
            _ => return None,
        };
        Target::ALL.into_iter().find(|each| {
            (each.architecture(), each.system(), each.is_hard_float())
                == (architecture, system, is_hard_float)
        })
    }

    /// What is wrong with a triple that is well spelled.
    fn obstacle(&self) -> Option<&'static str> {
        let is_old_arm = ["armv4", "armv5", "armv6"].iter().any(|old| self.processor.starts_with(old));
        Some(match (self.is_linux?, self.architecture()) {
            (true, None) if is_old_arm => "on Linux, ARM processors before ARMv7 are not supported",
            (true, Some(_)) if self.environment.starts_with("uclibc") => {
                "the C library must be glibc or musl"
            }
            (true, Some(Architecture::Armv7)) if self.environment.ends_with("eabi") => {
                "on Linux, the soft-float ABI is not supported"
            }
            (false, _) if self.processor == "arm" => "it does not say which Cortex-M is meant",
            (false, Some(Architecture::Armv6M | Architecture::Armv7M)) if self.environment == "eabihf" => {
                "these processors have no FPU"
            }
            _ => return None,
        })
    }

    /// The target that agrees in the most respects, and among those the one that is spelled most alike.
    fn nearest(&self) -> Target {
        let text = self.text.to_lowercase();
        // With no FPU, an ARMv8-M core runs the code of the architecture that it extends.
        let architecture = match self.processor {
            "thumbv8m.base" => Some(Architecture::Armv6M),
            "thumbv8m.main" if self.environment == "eabi" => Some(Architecture::Armv7M),
            "thumbv8m" | "thumbv8.1m.main" => Some(Architecture::Armv8M),
            _ => self.architecture(),
        };
        let likeness = |target: &Target| {
            let triple = target.triple();
            let processor = triple.split('-').next().unwrap_or(triple);
            let agreements = [
                self.is_linux == Some(!target.is_bare_metal()),
                architecture == Some(target.architecture()),
                text.contains("musl") == (target.system() == System::Musl),
            ];
            agreements.into_iter().filter(|&agrees| agrees).count() as f64
                + strsim::normalized_damerau_levenshtein(&self.processor.to_lowercase(), processor)
                + strsim::normalized_damerau_levenshtein(&text, triple)
        };
        Target::ALL.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or(Target::HOST)
    }
}

fn is_big_endian(processor: &str) -> bool {
    let big_by_default = ["powerpc", "ppc", "mips", "s390", "sparc", "m68k", "hppa"];
    let is_little_variant = processor.ends_with("le") || processor.ends_with("el");
    processor.contains("eb")
        || processor.ends_with("_be")
        || big_by_default.iter().any(|family| processor.starts_with(family)) && !is_little_variant
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_names_its_target() {
        let canonical = Target::ALL.map(|target| (target.triple(), target.triple()));
        let others = [
            ("x86_64-linux", "x86_64-unknown-linux-gnu"),
            ("x86_64-redhat-linux", "x86_64-unknown-linux-gnu"),
            ("x86_64-alpine-linux-musl", "x86_64-unknown-linux-musl"),
            ("arm64-linux-gnu", "aarch64-unknown-linux-gnu"),
            ("aarch64-poky-linux", "aarch64-unknown-linux-gnu"),
            ("aarch64-none-linux-gnu", "aarch64-unknown-linux-gnu"),
            ("aarch64-linux-musl", "aarch64-unknown-linux-musl"),
            ("arm-poky-linux-gnueabi", "armv7-unknown-linux-gnueabihf"),
            ("arm-pxc-linux-gnueabi", "armv7-unknown-linux-gnueabihf"),
            ("arm-v7a-linux-gnueabihf", "armv7-unknown-linux-gnueabihf"),
            ("arm-buildroot-linux-musleabihf", "armv7-unknown-linux-musleabihf"),
            ("arm-openwrt-linux-muslgnueabi", "armv7-unknown-linux-musleabihf"),
            ("armv7em-unknown-none-eabihf", "thumbv7em-none-eabihf"),
            ("thumbv7em-none-unknown-eabi", "thumbv7em-none-eabi"),
        ];
        for (text, triple) in canonical.into_iter().chain(others) {
            assert_eq!(parse(text).map(|parsed| parsed.target.triple()), Ok(triple), "{text}");
        }
    }

    #[test]
    fn an_unknown_triple_gets_its_reason_and_the_nearest_match() {
        for (text, reason, nearest) in [
            ("arm-linux-gnueabi", "soft-float", "armv7-unknown-linux-gnueabihf"),
            ("arm-buildroot-linux-musleabi", "soft-float", "armv7-unknown-linux-musleabihf"),
            ("armv6-linux-gnueabihf", "before ARMv7", "armv7-unknown-linux-gnueabihf"),
            ("aarch64-linux-uclibc", "glibc or musl", "aarch64-unknown-linux-gnu"),
            ("arm-none-eabi", "which Cortex-M", "thumbv"),
            ("thumbv7m-none-eabihf", "no FPU", "thumbv7m-none-eabi"),
            ("thumbv8m.base-none-eabi", "", "thumbv6m-none-eabi"),
            ("thumbv8m.main-none-eabi", "", "thumbv7m-none-eabi"),
            ("thumbv8m-none-eabihf", "", "thumbv8m.main-none-eabihf"),
            ("thumbv7em-none-eabifh", "", "thumbv7em-none-eabihf"),
            ("aarch46-linux-musl", "", "aarch64-unknown-linux-musl"),
            ("x86_64-pc-windows-gnu", "", "x86_64-unknown-linux-gnu"),
            ("arm-../x-linux-gnueabihf", "", "armv7-unknown-linux-gnueabihf"),
            ("", "", ""),
        ] {
            let message = parse(text).err().expect(text);
            assert!(message.contains(reason), "{text}: {message}");
            assert!(message.contains(&format!("the nearest is `{nearest}")), "{text}: {message}");
        }
    }
}
