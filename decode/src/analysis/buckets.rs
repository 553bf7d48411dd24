//! A fixed number of buckets over a stretch of time that may grow: when they run out, each takes twice the time.

const MAX_BUCKETS: usize = 2048;

/// What one bucket holds.
pub(super) trait Merge: Clone + Default {
    fn merge(&mut self, later: &Self);
}

#[derive(Clone, Debug, Default)]
pub(super) struct Buckets<B> {
    origin: u64,
    /// A bucket is 2 to the power of this many ticks wide.
    shift: u32,
    all: Vec<B>,
}

impl<B: Merge> Buckets<B> {
    pub(super) fn new(origin: u64) -> Self {
        Self { origin, shift: 0, all: Vec::new() }
    }

    pub(super) fn width(&self) -> u64 {
        1 << self.shift
    }

    /// Each bucket with the tick at which it starts.
    pub(super) fn iter(&self) -> impl Iterator<Item = (u64, &B)> {
        (0u64..).zip(&self.all).map(|(at, bucket)| (self.origin.saturating_add(at << self.shift), bucket))
    }

    /// The ticks from `ticks` to the end of its bucket.
    #[inline]
    pub(super) fn room_after(&self, ticks: u64) -> u64 {
        self.width() - (ticks.saturating_sub(self.origin) & (self.width() - 1))
    }

    #[inline]
    pub(super) fn at(&mut self, ticks: u64) -> Option<&mut B> {
        let offset = ticks.checked_sub(self.origin)?;
        if offset >> self.shift >= self.all.len() as u64 {
            self.grow(offset);
        }
        self.all.get_mut((offset >> self.shift) as usize)
    }

    #[cold]
    fn grow(&mut self, offset: u64) {
        while offset >> self.shift >= MAX_BUCKETS as u64 {
            let merged = |pair: &[B]| {
                pair.iter().fold(B::default(), |mut both, bucket| {
                    both.merge(bucket);
                    both
                })
            };
            (self.all, self.shift) = (self.all.chunks(2).map(merged).collect(), self.shift + 1);
        }
        self.all.resize(self.all.len().max((offset >> self.shift) as usize + 1), B::default());
    }
}
