//! What the user knows of a station and the frames do not show.

use std::collections::BTreeMap;

use crate::text::Text;

/// How the cyclic data of a module is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Profile {
    /// As bytes.
    Plain,
    /// As PA values with their status.
    Pa,
    /// As PROFIdrive process data, from the control or status word on.
    Drive,
    /// The same after four words of PKW.
    DriveWithPkw,
    /// As PROFIsafe data with its control or status byte.
    Safety,
}

impl Profile {
    /// Every profile.
    pub const ALL: &[Self] = &[Self::Plain, Self::Pa, Self::Drive, Self::DriveWithPkw, Self::Safety];

    /// The name in a recording and on the command line.
    pub fn code(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Pa => "pa",
            Self::Drive => "drive",
            Self::DriveWithPkw => "drive_pkw",
            Self::Safety => "safety",
        }
    }

    /// The profile of this name, in any letter case.
    pub fn named(code: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|profile| profile.code().eq_ignore_ascii_case(code.trim()))
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("device-profile.{}", self.code()))
    }
}

/// What the user has chosen for one station.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The name of its GSD file, in place of the best one with its ident number.
    pub file: Option<String>,
    /// By the number of a module's first identifier, from 0. With no configuration seen, 0 is all the data.
    pub profiles: BTreeMap<usize, Profile>,
}
