//! The module identifiers of Chk_Cfg and Get_Cfg.

use std::ops::Range;

/// The size of a module's data in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Length {
    /// The byte that states it.
    pub at: usize,
    /// How many bytes or words.
    pub count: u8,
    /// Whether it counts words.
    pub words: bool,
    /// Whether all of it is read or written in one piece.
    pub consistent: bool,
}

impl Length {
    fn new(at: usize, byte: u8, count_mask: u8) -> Self {
        Self { at, count: (byte & count_mask) + 1, words: byte & 0x40 != 0, consistent: byte & 0x80 != 0 }
    }

    /// The size in bytes.
    pub fn bytes(&self) -> usize {
        usize::from(self.count) << u8::from(self.words)
    }
}

/// One identifier.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// Its bytes within the configuration.
    pub bytes: Range<usize>,
    /// Whether it has the special format, with length bytes and vendor bytes.
    pub special: bool,
    /// Its inputs.
    pub input: Option<Length>,
    /// Its outputs.
    pub output: Option<Length>,
    /// Its vendor bytes within the configuration.
    pub vendor: Range<usize>,
    /// Whether it tells the slave to leave its vendor bytes unchecked.
    pub unchecked: bool,
    /// Whether the configuration ends before the identifier does.
    pub truncated: bool,
}

/// The identifiers of a configuration.
pub fn modules(config: &[u8]) -> impl Iterator<Item = Module> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let module = module_at(config, at)?;
        at = module.bytes.end;
        Some(module)
    })
}

/// The input and output bytes of all modules together.
pub fn io_bytes(config: &[u8]) -> (usize, usize) {
    let size = |length: Option<Length>| length.map_or(0, |length| length.bytes());
    modules(config)
        .fold((0, 0), |(inputs, outputs), module| (inputs + size(module.input), outputs + size(module.output)))
}

fn module_at(config: &[u8], start: usize) -> Option<Module> {
    let header = *config.get(start)?;
    let special = header & 0x30 == 0;
    let mut next = start + 1;
    let mut length = |general_bit: u8, special_bit: u8| {
        if !special {
            return (header & general_bit != 0).then(|| Length::new(start, header, 0x0F));
        }
        let at = (header & special_bit != 0).then_some(next)?;
        next += 1;
        config.get(at).map(|&byte| Length::new(at, byte, 0x3F))
    };
    let output = length(0x20, 0x80);
    let input = length(0x10, 0x40);
    let unchecked = special && header & 0x0F == 15;
    let end = next + if special && !unchecked { usize::from(header & 0x0F) } else { 0 };
    let present = |at: usize| at.min(config.len());
    Some(Module {
        bytes: start..present(end),
        special,
        input,
        output,
        vendor: present(next)..present(end),
        unchecked,
        truncated: end > config.len(),
    })
}
