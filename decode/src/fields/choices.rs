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
        pub(crate) const $table: Choices = Choices { id: $id, entries: &[$(($value, $name)),*] };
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
    ALARM "alarm" { 1 "diagnostic", 2 "process", 3 "pull", 4 "plug", 5 "status", 6 "update" }
    STATUS_BLOCK "status-block" {
        0x81 "message", 0x82 "module_status", 0x83 "link_status", 0x9E "prm_cmd_ack", 0x9F "redundancy",
    }
    SPECIFIER "specifier" { 0 "none", 1 "coming", 2 "going", 3 "going_still_faulty" }
    SLOT_STATUS "slot-status" { 1 "error", 2 "wrong_module", 3 "no_module" }
    PRM_BLOCK "prm-block" {
        0x02 "prm_cmd", 0x03 "link_table", 0x04 "isochronous", 0x05 "profisafe", 0x07 "subscriber_table", 0x08 "time",
        0x81 "user",
    }
    SIL "sil" { 0 "sil1", 1 "sil2", 2 "sil3", 3 "none" }
    DPV1_FUNCTION "dpv1-function" {
        0x48 "idle", 0x51 "data_transport", 0x56 "resource_manager", 0x57 "initiate", 0x58 "abort", 0x5C "alarm_ack",
        0x5E "read", 0x5F "write",
    }
    DPV1_ERROR "dpv1-error" {
        0xA0 "read_error", 0xA1 "write_error", 0xA2 "module_failure", 0xA8 "version_conflict", 0xA9 "not_supported",
        0xB0 "invalid_index", 0xB1 "write_length", 0xB2 "invalid_slot", 0xB3 "type_conflict", 0xB4 "invalid_area",
        0xB5 "state_conflict", 0xB6 "access_denied", 0xB7 "invalid_range", 0xB8 "invalid_parameter",
        0xB9 "invalid_type", 0xBA "read_only", 0xBB "temporarily_invalid", 0xC0 "read_constraint",
        0xC1 "write_constraint", 0xC2 "busy", 0xC3 "unavailable",
    }
    ERROR_DECODE "error-decode" { 0x80 "dpv1", 0xFE "fms", 0xFF "hart" }
    SUBNET "subnet" { 0 "none", 1 "local", 2 "remote" }
    ABORT "abort" {
        0x01 "fdl_ue", 0x02 "fdl_rr", 0x03 "fdl_rs", 0x09 "fdl_nr", 0x0A "fdl_dh", 0x0B "fdl_lr", 0x0C "fdl_rdl",
        0x0D "fdl_rdh", 0x0E "fdl_not_in_ring", 0x0F "fdl_no_answer", 0x11 "sequence_error", 0x12 "invalid_request",
        0x13 "timeout", 0x14 "invalid_response", 0x15 "invalid_service", 0x16 "send_timeout_too_small",
        0x17 "bad_address", 0x18 "reply_outstanding", 0x1F "resource_error", 0x20 "user",
    }
    PA_STATUS "pa-status" {
        0x00 "bad", 0x04 "bad_configuration", 0x08 "not_connected", 0x0C "device_failure", 0x10 "sensor_failure",
        0x14 "no_communication_last_value", 0x18 "no_communication", 0x1C "out_of_service", 0x20 "passivated",
        0x24 "maintenance_alarm", 0x28 "bad_process", 0x3C "bad_function_check", 0x40 "uncertain",
        0x44 "last_usable_value", 0x48 "substitute", 0x4C "initial_value", 0x50 "inaccurate", 0x54 "unit_violation",
        0x58 "sub_normal", 0x5C "uncertain_configuration", 0x60 "simulated", 0x64 "calibration",
        0x68 "uncertain_maintenance", 0x70 "simulation_start", 0x74 "simulation_end", 0x78 "uncertain_process",
        0x80 "good", 0x84 "update_event", 0x88 "advisory_alarm", 0x8C "critical_alarm", 0x90 "unacknowledged_update",
        0x94 "unacknowledged_advisory", 0x98 "unacknowledged_critical", 0xA0 "fail_safe", 0xA4 "maintenance_required",
        0xA8 "maintenance_demanded", 0xBC "function_check", 0xC0 "cascade", 0xC4 "initialisation_acknowledged",
        0xC8 "initialisation_request", 0xCC "not_invited", 0xD4 "do_not_select", 0xD8 "local_override",
        0xE0 "cascade_fail_safe",
    }
    PA_QUALITY "pa-quality" { 0 "bad", 1 "uncertain", 2 "good", 3 "cascade" }
    PA_LIMIT "pa-limit" { 0 "none", 1 "low", 2 "high", 3 "constant" }
    PA_MODE "pa-mode" {
        0 "remote_output", 1 "remote_cascade", 2 "cascade", 3 "auto", 4 "manual", 5 "local_override",
        6 "initialisation", 7 "out_of_service",
    }
    PA_DIAGNOSIS "pa-diagnosis" {
        0 "electronics", 1 "mechanics", 2 "motor_temperature", 3 "electronics_temperature", 4 "memory", 5 "measurement",
        6 "not_initialised", 7 "initialisation_failed", 8 "zero_point", 9 "supply", 10 "configuration", 11 "warm_start",
        12 "cold_start", 13 "maintenance_required", 14 "characteristic", 15 "ident_violation", 16 "maintenance_alarm",
        17 "maintenance_demanded", 18 "function_check", 19 "process_conditions", 31 "extension",
    }
    DRIVE_COMMAND "drive-command" {
        0 "on", 1 "off2", 2 "off3", 3 "enable_operation", 4 "enable_ramp", 5 "hold_ramp", 6 "enable_setpoint",
        7 "acknowledge", 8 "jog1", 9 "jog2", 10 "plc_control",
    }
    DRIVE_STATE "drive-state" {
        0 "ready_to_switch_on", 1 "ready", 2 "operating", 3 "fault", 4 "off2", 5 "off3", 6 "inhibited", 7 "warning",
        8 "at_speed", 9 "control_requested", 10 "speed_reached",
    }
    PKW_TASK "pkw-task" {
        0 "none", 1 "read", 2 "write_word", 3 "write_double", 6 "read_element", 7 "write_element_word",
        8 "write_element_double",
    }
    PKW_REPLY "pkw-reply" { 0 "none", 1 "word", 2 "double", 4 "element_word", 5 "element_double", 7 "error" }
    SAFETY_COMMAND "safety-command" {
        0 "ipar_en", 1 "oa_req", 2 "r_cons_nr", 3 "use_to2", 4 "activate_fv", 5 "toggle", 6 "chf_ack", 7 "loopcheck",
    }
    SAFETY_STATE "safety-state" {
        0 "ipar_ok", 1 "device_fault", 2 "ce_crc", 3 "wd_timeout", 4 "fv_activated", 5 "toggle", 6 "cons_nr_r",
    }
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
