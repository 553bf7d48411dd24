//! GSD files, in which vendors describe their devices, and the user's library of them.
//!
//! ```
//! let text = "#Profibus_DP\nIdent_Number = 0x4711\nModule = \"8 DI\" 0x10\nEndModule";
//! let device = pbscope_decode::gsd::Device::parse(text.as_bytes())?;
//! assert_eq!((device.ident, device.modules[0].config.as_slice()), (0x4711, [0x10].as_slice()));
//! # Ok::<(), pbscope_decode::gsd::GsdError>(())
//! ```

mod device;
mod diagnosis;
mod error;
mod fit;
mod library;
mod parser;
mod settings;
mod statements;

pub use device::{Device, Module, Slot, Warning};
pub use diagnosis::{Area, DiagnosisTexts, Wording};
pub use error::GsdError;
pub(crate) use fit::{Fit, fit};
pub use library::{Entry, Library, is_gsd_source};
pub use settings::{ParameterPart, Setting, SettingType};
