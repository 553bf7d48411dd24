//! Finds the few senders whose frames are damaged far more often than chance allows.

/// Fewer damaged frames than this single nobody out.
const FEWEST_DAMAGED: u64 = 3;
/// A sender stands out if it is hit at least so many times as often as the rest.
const LEAST_RATIO: f64 = 4.0;
/// How much better the damage must be explained with a sender singled out, as a natural logarithm, beyond what the
/// choice among all senders gives by luck. Chance then wins in about one capture in a hundred.
const LEAST_GAIN: f64 = 3.0;

/// What one station has sent.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sender {
    pub(super) address: u8,
    /// Its intact frames, and their bytes.
    pub(super) frames: u64,
    pub(super) bytes: u64,
    pub(super) damaged: u64,
}

impl Sender {
    pub(super) fn sum<'a>(senders: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut sum = Self::default();
        for sender in senders {
            sum.frames += sender.frames;
            sum.bytes += sender.bytes;
            sum.damaged += sender.damaged;
        }
        sum
    }

    pub(super) fn all_frames(&self) -> u64 {
        self.frames + self.damaged
    }

    /// The share of its frames that are damaged.
    pub(super) fn rate(&self) -> f64 {
        self.damaged as f64 / self.all_frames().max(1) as f64
    }

    /// The same for each byte. Noise hits a long frame more often than a short one.
    fn rate_per_byte(&self) -> f64 {
        let mean_bytes = (self.bytes as f64 / self.frames.max(1) as f64).max(1.0);
        self.rate() / mean_bytes
    }

    /// The logarithm of how likely its counts are at its own rate.
    fn log_likelihood(&self) -> f64 {
        let part = |count: u64, share: f64| if count == 0 { 0.0 } else { count as f64 * share.ln() };
        part(self.damaged, self.rate()) + part(self.frames, 1.0 - self.rate())
    }
}

/// Splits the senders into those that stand out, and the rest.
///
/// It tries the worst one, the worst two and so on, each with a rate of its own against one common rate for the rest,
/// and takes the split that explains the counts best.
pub(super) fn split(mut senders: Vec<Sender>) -> (Vec<Sender>, Vec<Sender>) {
    senders.sort_by(|one, other| {
        let key = |sender: &Sender| if sender.damaged >= FEWEST_DAMAGED { sender.rate() } else { 0.0 };
        key(other).total_cmp(&key(one))
    });
    let price = (senders.len() as f64).ln() + LEAST_GAIN;
    let mut best_count = 0;
    let mut best_score = Sender::sum(&senders).log_likelihood();
    let mut singled_out = 0.0;
    for (index, sender) in senders.iter().enumerate().take(senders.len().saturating_sub(1)) {
        if sender.damaged < FEWEST_DAMAGED {
            break;
        }
        singled_out += sender.log_likelihood() - price;
        let rest = Sender::sum(senders.iter().skip(index + 1));
        let score = singled_out + rest.log_likelihood();
        let stands_out =
            sender.rate() >= LEAST_RATIO * rest.rate() && sender.rate_per_byte() >= 2.0 * rest.rate_per_byte();
        if stands_out && score > best_score {
            best_count = index + 1;
            best_score = score;
        }
    }
    let rest = senders.split_off(best_count);
    senders.sort_by_key(|sender| sender.address);
    (senders, rest)
}
