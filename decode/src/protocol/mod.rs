//! Parses and builds frames, and follows the conversation that they form.

mod bus_parameters;
mod changes;
mod decoder;
pub mod dp;
pub mod dpv1;
pub mod fdl;
mod frame;
mod kind;
pub mod ms2;
pub mod pa;
pub(crate) mod sift;
mod walk;

pub use bus_parameters::BusParameters;
pub use changes::ChangeTracker;
pub(crate) use changes::SavedChanges;
pub use decoder::Decoder;
pub(crate) use decoder::STRAY_BYTES;
pub(crate) use frame::DataChange;
pub use frame::{Frame, FrameNo};
pub(crate) use kind::KindSet;
pub use kind::{Foreign, Kind, Service};
pub use walk::{Echoes, Visitor};

/// A set of bus addresses, 0 to 127.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AddressSet([u64; 2]);

impl AddressSet {
    /// Whether the address is in the set.
    #[inline(always)]
    pub fn contains(&self, address: u8) -> bool {
        self.0.get(usize::from(address >> 6)).is_some_and(|word| word >> (address & 63) & 1 != 0)
    }

    /// Puts the address in or takes it out.
    #[inline(always)]
    pub fn set(&mut self, address: u8, present: bool) {
        if let Some(word) = self.0.get_mut(usize::from(address >> 6)) {
            *word = *word & !(1 << (address & 63)) | u64::from(present) << (address & 63);
        }
    }

    /// The addresses in ascending order.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        let [low, high] = self.0;
        let mut rest = u128::from(high) << 64 | u128::from(low);
        std::iter::from_fn(move || {
            let address = (rest != 0).then(|| rest.trailing_zeros() as u8)?;
            // Clears the lowest bit.
            rest &= rest - 1;
            Some(address)
        })
    }
}

impl FromIterator<u8> for AddressSet {
    fn from_iter<I: IntoIterator<Item = u8>>(addresses: I) -> Self {
        let mut set = Self::default();
        addresses.into_iter().for_each(|address| set.set(address, true));
        set
    }
}
