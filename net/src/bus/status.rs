//! What an adapter hears, apart from the frames themselves.

use pbscope_decode::text::{Describe, Text};

/// What an adapter hears.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusStatus {
    /// Frames arrive.
    #[default]
    Fine,
    /// Nothing arrives.
    Silent,
    /// Bytes arrive, but they form no frame at the rate that was set.
    Noise,
    /// The rates are being tried.
    Searching,
    /// Bytes arrive, but they form no frame at any rate. The search goes on.
    NoRateFits,
    /// The adapter is gone, for the reason that the system gives. It is picked up when it returns.
    Unplugged(String),
}

impl BusStatus {
    pub(crate) fn code(&self) -> &'static str {
        match self {
            Self::Fine => "fine",
            Self::Silent => "silent",
            Self::Noise => "noise",
            Self::Searching => "searching",
            Self::NoRateFits => "no-rate-fits",
            Self::Unplugged(_) => "unplugged",
        }
    }

    pub(crate) fn detail(&self) -> &str {
        if let Self::Unplugged(cause) = self { cause } else { "" }
    }

    pub(crate) fn from_code(code: &str, detail: String) -> Option<Self> {
        let all = [Self::Fine, Self::Silent, Self::Noise, Self::Searching, Self::NoRateFits, Self::Unplugged(detail)];
        all.into_iter().find(|status| status.code() == code)
    }
}

impl Describe for BusStatus {
    fn describe(&self) -> Text {
        Text::new(format!("bus-{}", self.code())).with("cause", self.detail())
    }
}
