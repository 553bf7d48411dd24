//! The request of Set_Prm.

/// A slave's parameters: seven standard bytes and the user's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameters<'a> {
    /// The station status byte; see the constants.
    pub status: u8,
    /// WD_Fact_1 and WD_Fact_2.
    pub watchdog_factors: [u8; 2],
    /// The least time before a reply, in bit times; 0 keeps the current one.
    pub min_tsdr: u8,
    /// The ident number that the master expects.
    pub ident: u16,
    /// The groups, the first in the lowest bit.
    pub groups: u8,
    /// The user parameters.
    pub user: &'a [u8],
}

impl<'a> Parameters<'a> {
    /// The size of the standard part.
    pub const STANDARD_BYTES: usize = 7;
    /// Lock_Req.
    pub const LOCK: u8 = 0x80;
    /// Unlock_Req.
    pub const UNLOCK: u8 = 0x40;
    /// WD_On.
    pub const WD_ON: u8 = 0x08;

    /// Parameters that lock a slave, with a watchdog of at least so many milliseconds or without one.
    pub fn locking(ident: u16, watchdog_ms: Option<u32>, user: &'a [u8]) -> Self {
        let steps = watchdog_ms.unwrap_or(0).div_ceil(10).clamp(1, 255 * 255);
        let second = steps.div_ceil(255);
        Self {
            status: Self::LOCK | if watchdog_ms.is_some() { Self::WD_ON } else { 0 },
            watchdog_factors: [steps.div_ceil(second) as u8, second as u8],
            min_tsdr: 11,
            ident,
            groups: 0,
            user,
        }
    }

    /// `None` if the standard part is incomplete.
    #[inline]
    pub fn parse(data: &'a [u8]) -> Option<Self> {
        let (&[status, first, second, min_tsdr, high, low, groups], user) = data.split_first_chunk()?;
        let ident = u16::from_be_bytes([high, low]);
        Some(Self { status, watchdog_factors: [first, second], min_tsdr, ident, groups, user })
    }

    /// The data of the request.
    pub fn to_bytes(&self) -> Vec<u8> {
        let ([first, second], [high, low]) = (self.watchdog_factors, self.ident.to_be_bytes());
        [&[self.status, first, second, self.min_tsdr, high, low, self.groups], self.user].concat()
    }

    /// Whether the slave is to take all of them.
    #[inline]
    pub fn locks(&self) -> bool {
        self.status & (Self::LOCK | Self::UNLOCK) == Self::LOCK
    }

    /// Whether the master releases the slave.
    #[inline]
    pub fn releases(&self) -> bool {
        self.status & Self::UNLOCK != 0
    }

    /// The watchdog time in milliseconds, if the watchdog is on.
    ///
    /// Only a GSD file tells whether the first user byte holds WD_Base_1ms. The 1 ms base is taken when that
    /// byte also has DPV1_Enable set; [`Parameters::other_watchdog_ms`] gives the other reading.
    pub fn watchdog_ms(&self) -> Option<u32> {
        self.watchdog_steps().map(|steps| if self.surely_fine_base() { steps } else { steps * 10 })
    }

    /// The watchdog time by the other reading of a bit that may be WD_Base_1ms.
    pub fn other_watchdog_ms(&self) -> Option<u32> {
        let steps = self.watchdog_steps().filter(|_| self.user.first().is_some_and(|first| first & 0x04 != 0))?;
        Some(if self.surely_fine_base() { steps * 10 } else { steps })
    }

    fn watchdog_steps(&self) -> Option<u32> {
        let [first, second] = self.watchdog_factors.map(u32::from);
        (self.status & Self::WD_ON != 0).then_some(first * second)
    }

    fn surely_fine_base(&self) -> bool {
        matches!(self.user, [first, _, _, ..] if first & 0x84 == 0x84)
    }
}
