//! The languages, and their Fluent files.

use std::str::FromStr;

/// A language that pbscope speaks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// English.
    #[default]
    English,
    /// Czech.
    Czech,
}

macro_rules! sources {
    ($folder:literal: $($file:literal),*) => {
        &[$(include_str!(concat!("../locales/", $folder, "/", $file, ".ftl"))),*]
    };
    ($folder:literal) => {
        sources!($folder: "capture", "causes", "devices", "fields", "findings", "frames", "import", "profiles", "messages", "window", "workbench")
    };
}

impl Language {
    /// Every language.
    pub const ALL: &[Self] = &[Self::English, Self::Czech];

    /// The user's language, or English.
    pub fn of_system() -> Self {
        sys_locale::get_locales().find_map(|locale| locale.parse().ok()).unwrap_or_default()
    }

    /// The ISO 639-1 code.
    pub fn code(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Czech => "cs",
        }
    }

    pub(crate) fn sources(self) -> &'static [&'static str] {
        match self {
            Self::English => sources!("en"),
            Self::Czech => sources!("cs"),
        }
    }
}

/// A language that pbscope does not speak.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the languages are en and cs")]
#[non_exhaustive]
pub struct UnknownLanguage;

impl FromStr for Language {
    type Err = UnknownLanguage;

    /// Takes `cs`, `cs-CZ`, `cs_CZ.UTF-8` and the like.
    fn from_str(locale: &str) -> Result<Self, UnknownLanguage> {
        let code = locale.split(['-', '_', '.']).next().unwrap_or_default();
        Self::ALL.iter().copied().find(|language| language.code().eq_ignore_ascii_case(code)).ok_or(UnknownLanguage)
    }
}
