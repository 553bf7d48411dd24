//! The named values of enumerated fields.

use crate::text::Text;

/// The values that an enumerated field can take.
#[derive(Debug, PartialEq, Eq)]
pub struct Choices {
    id: &'static str,
    entries: &'static [(u8, &'static str)],
}

impl Choices {
    /// Each value with its name in JSON and in filters.
    pub fn entries(&self) -> &'static [(u8, &'static str)] {
        self.entries
    }

    /// The name of a value, unless it is reserved or the vendor's.
    pub fn name(&self, value: u64) -> Option<&'static str> {
        self.entries.iter().find(|(code, _)| u64::from(*code) == value).map(|(_, name)| *name)
    }

    /// A value in words.
    pub fn text(&self, value: u64) -> Text {
        Text::new(format!("choice-{}.{}", self.id, self.name(value).unwrap_or("unnamed"))).with("value", value)
    }
}

macro_rules! choices {
    ($($table:ident $id:literal { $($value:literal $name:literal),* $(,)? })*) => {$(
        pub(super) const $table: Choices = Choices { id: $id, entries: &[$(($value, $name)),*] };
    )*};
}

choices! {
    FORMAT "format" { 0x10 "sd1", 0x68 "sd2", 0xA2 "sd3", 0xDC "token", 0xE5 "ack" }
    DAMAGE "damage" {
        0 "start_delimiter", 1 "truncated", 2 "trailing_bytes", 3 "length_mismatch", 4 "length_range",
        5 "second_delimiter", 6 "checksum", 7 "end_delimiter", 8 "token_address", 9 "address_extension", 10 "parity",
    }
    FUNCTION "function" {
        0x00 "time_event", 0x03 "sda_low", 0x04 "sdn_low", 0x05 "sda_high", 0x06 "sdn_high", 0x07 "msrd",
        0x09 "fdl_status", 0x0C "srd_low", 0x0D "srd_high", 0x0E "ident", 0x0F "lsap_status", 0x80 "clock_value",
    }
    STATUS "status" { 0 "ok", 1 "ue", 2 "rr", 3 "rs", 8 "dl", 9 "nr", 10 "dh", 12 "rdl", 13 "rdh" }
    STATION_TYPE "station-type" { 0 "slave", 1 "master_not_ready", 2 "master_ready", 3 "master_in_ring" }
    FOREIGN "foreign" { 0 "unknown", 1 "bus_parameters", 2 "s7", 3 "dpv1" }
    DIRECTION "direction" { 1 "input", 2 "output", 3 "both" }
    WIDTH "width" { 0 "unspecified", 1 "bit", 2 "two_bits", 3 "four_bits", 4 "byte", 5 "word", 6 "two_words" }
    CHANNEL_ERROR "channel-error" {
        1 "short_circuit", 2 "undervoltage", 3 "overvoltage", 4 "overload", 5 "overtemperature", 6 "line_break",
        7 "above_limit", 8 "below_limit", 9 "error",
    }
    ACCESS "access" { 0 "min_tsdr_only", 1 "release", 2 "lock", 3 "release_locked" }
    ALARM_MODE "alarm-mode" {
        0 "one_per_type", 1 "two", 2 "four", 3 "eight", 4 "twelve", 5 "sixteen", 6 "twenty_four", 7 "thirty_two",
    }
    UNIT "unit" { 0 "bytes", 1 "words" }
    MASTER_FUNCTION "master-function" {
        0x41 "get_master_diag", 0x42 "start_seq", 0x43 "download", 0x44 "upload", 0x45 "end_seq",
        0x46 "act_para_brct", 0x47 "act_param",
    }
    MASTER_DIAG "master-diag" { 0x7E "system_diagnosis", 0x7F "master_status", 0x80 "data_transfer_list" }
    MASTER_AREA "master-area" { 0x7F "bus_parameters", 0x80 "set_mode", 0x81 "statistics" }
    MASTER_MODE "master-mode" { 0x00 "offline", 0x40 "stop", 0x80 "clear", 0xC0 "operate" }
}

#[cfg(test)]
mod tests {
    use crate::protocol::fdl::DamageReason;

    #[test]
    fn the_error_field_names_each_reason_as_json_does() {
        let names: Vec<_> = (0..11).filter_map(|value| super::DAMAGE.name(value)).collect();
        assert_eq!(names, DamageReason::CODES);
    }
}
