//! Every field, declared once with its name and type. Its text id follows from its name.

use super::choices::{self, Choices};
use crate::protocol::{Kind, KindSet, Service};
use crate::text::Text;

/// The type of a field's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldType {
    /// A heading for other fields, with no value.
    Group,
    /// Set or clear.
    Flag,
    /// A number that people read in decimal.
    Number,
    /// A number that people read in hex.
    Hex,
    /// A station address.
    Address,
    /// The number of another frame.
    FrameNo,
    /// A byte of process data, read as binary, hex, decimal and ASCII.
    Byte,
    /// A number with a name.
    Choice(&'static Choices),
    /// A string of bytes.
    Bytes,
    /// ASCII text.
    Text,
    /// A number of milliseconds.
    Milliseconds,
    /// A number of bit times.
    BitTimes,
    /// A time on the bus, in nanoseconds.
    Time,
    /// A [`Kind`], by its place in [`Kind::all`].
    Kind,
    /// A [`Service`], by its place in [`Service::ALL`].
    Service,
}

macro_rules! fields {
    ($($variant:ident $name:literal $type:ident $(($table:ident))? $([$many:ident])?,)*) => {
        /// A field of a frame.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Field {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Field {
            /// Every field.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name in JSON and in filters.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The type of its values.
            pub const fn value_type(self) -> FieldType {
                match self {
                    $(Self::$variant => FieldType::$type$((&choices::$table))?,)*
                }
            }

            /// Whether one frame can hold it several times.
            pub const fn repeats(self) -> bool {
                match self {
                    $(Self::$variant => fields!(@repeats $($many)?),)*
                }
            }
        }
    };
    (@repeats) => { false };
    (@repeats many) => { true };
}

impl Field {
    /// The field with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|field| field.name() == name)
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(self.text_id())
    }

    /// What it means, in plain words.
    pub fn help(self) -> Text {
        Text::new(self.text_id() + ".help")
    }

    /// The kinds of frame that can hold it.
    pub(crate) fn kinds(self) -> KindSet {
        use Kind::{Request, Response};
        use Service::*;
        let kinds: &[Kind] = match self.name().split('.').next().unwrap_or_default() {
            "damage" | "error" => &[Kind::Damaged],
            "other" => &[Request(Other), Response(Other)],
            "dx" | "rd_inp" | "rd_outp" => {
                &[Request(DataExchange), Response(DataExchange), Response(RdInp), Response(RdOutp)]
            }
            "changed" => &[Request(DataExchange), Response(DataExchange)],
            "diag" => &[Response(SlaveDiag)],
            "prm" | "ext_prm" => &[Request(SetPrm), Request(SetExtPrm)],
            "cfg" => &[Request(ChkCfg), Response(GetCfg)],
            "gc" => &[Request(GlobalControl)],
            "ssa" => &[Request(SetSlaveAdd)],
            "mm" => &[Request(MasterMaster), Response(MasterMaster)],
            "ident" => &[Response(Ident)],
            "malformed" | "reserved" => {
                let plain = |kind: &Kind| matches!(kind.service(), None | Some(FdlStatus | DataExchange));
                return Kind::all().filter(|kind| !plain(kind)).collect();
            }
            _ => return Kind::all().collect(),
        };
        kinds.iter().copied().collect()
    }

    fn text_id(self) -> String {
        format!("field-{}", self.name().replace('.', "-"))
    }
}

fields! {
    No "no" FrameNo,
    Time "time" Time,
    TimeNs "time_ns" Number,
    TimeBits "time_bits" BitTimes,
    Delta "delta" Time,
    Len "len" Number,
    Hex "hex" Bytes,
    Kind "kind" Kind,
    Service "service" Service,
    Addr "addr" Address [many],
    Changed "changed" Flag,
    Problem "problem" Flag,

    Damage "damage" Group,
    Error "error" Choice(DAMAGE),
    DamageBytes "damage.bytes" Bytes,
    DamageDa "damage.da" Address,
    DamageSa "damage.sa" Address,
    DamageFc "damage.fc" Hex,

    Fdl "fdl" Group,
    Format "format" Choice(FORMAT),
    FdlLength "fdl.length" Number,
    FdlEmptySd2 "fdl.empty_sd2" Flag,
    FdlSecondDelimiter "fdl.second_delimiter" Hex,
    Da "da" Address,
    Sa "sa" Address,
    Fc "fc" Hex,
    FcRequest "fc.request" Flag,
    FcFcb "fc.fcb" Flag,
    FcFcv "fc.fcv" Flag,
    FcFunction "fc.function" Choice(FUNCTION),
    FcStationType "fc.station_type" Choice(STATION_TYPE),
    FcStatus "fc.status" Choice(STATUS),
    FdlDaSegment "fdl.da_segment" Number [many],
    FdlSaSegment "fdl.sa_segment" Number [many],
    Dsap "dsap" Number,
    Ssap "ssap" Number,
    Data "data" Bytes,
    FdlFcs "fdl.fcs" Hex,
    FdlEnd "fdl.end" Hex,

    Conversation "conversation" Group,
    Request "request" FrameNo,
    ReplyBits "reply_bits" BitTimes,
    Retry "retry" Flag,
    FirstContact "first_contact" Flag,
    DropOut "drop_out" Flag,
    StillSilent "still_silent" Flag,
    LineError "capture.line_error" Flag,
    EstimatedTime "capture.estimated_time" Flag,
    LostBefore "capture.lost_before" Flag,
    Trigger "capture.trigger" Flag,

    Malformed "malformed" Bytes [many],
    Other "other" Group,
    OtherProtocol "other.protocol" Choice(FOREIGN),

    Dx "dx" Group,
    DxDiagWaiting "dx.diag_waiting" Flag,
    DxOutputs "dx.outputs" Number,
    DxInputs "dx.inputs" Number,
    DxOutput "dx.output" Byte [many],
    DxInput "dx.input" Byte [many],
    RdInp "rd_inp" Group,
    RdOutp "rd_outp" Group,

    Diag "diag" Group,
    DiagLeftOver "diag.left_over" Flag,
    DiagStatus1 "diag.status1" Hex,
    DiagNonExistent "diag.station_non_existent" Flag,
    DiagNotReady "diag.station_not_ready" Flag,
    DiagCfgFault "diag.cfg_fault" Flag,
    DiagExtDiag "diag.ext_diag" Flag,
    DiagNotSupported "diag.not_supported" Flag,
    DiagInvalidResponse "diag.invalid_slave_response" Flag,
    DiagPrmFault "diag.prm_fault" Flag,
    DiagMasterLock "diag.master_lock" Flag,
    DiagStatus2 "diag.status2" Hex,
    DiagPrmReq "diag.prm_req" Flag,
    DiagStatDiag "diag.stat_diag" Flag,
    DiagAlwaysOne "diag.always_one" Flag,
    DiagWdOn "diag.wd_on" Flag,
    DiagFreezeMode "diag.freeze_mode" Flag,
    DiagSyncMode "diag.sync_mode" Flag,
    DiagDeactivated "diag.deactivated" Flag,
    DiagStatus3 "diag.status3" Hex,
    DiagOverflow "diag.ext_diag_overflow" Flag,
    DiagMaster "diag.master" Address,
    DiagIdent "diag.ident" Hex,
    DiagDevice "diag.device" Bytes [many],
    DiagBlockLength "diag.block_length" Number [many],
    DiagDeviceByte "diag.device.byte" Byte [many],
    DiagIdentifier "diag.identifier" Bytes [many],
    DiagModule "diag.module" Number [many],
    DiagChannel "diag.channel" Bytes [many],
    DiagChannelModule "diag.channel.module" Number [many],
    DiagChannelDirection "diag.channel.direction" Choice(DIRECTION) [many],
    DiagChannelNumber "diag.channel.number" Number [many],
    DiagChannelWidth "diag.channel.width" Choice(WIDTH) [many],
    DiagChannelError "diag.channel.error" Choice(CHANNEL_ERROR) [many],
    DiagRevision "diag.revision" Number [many],
    Reserved "reserved" Hex [many],

    Prm "prm" Group,
    PrmStatus "prm.status" Hex,
    PrmAccess "prm.access" Choice(ACCESS),
    PrmLock "prm.lock_req" Flag,
    PrmUnlock "prm.unlock_req" Flag,
    PrmSync "prm.sync_req" Flag,
    PrmFreeze "prm.freeze_req" Flag,
    PrmWdOn "prm.wd_on" Flag,
    PrmWatchdog "prm.watchdog_ms" Milliseconds,
    PrmOtherWatchdog "prm.other_watchdog_ms" Milliseconds,
    PrmWdFact1 "prm.wd_fact_1" Number,
    PrmWdFact2 "prm.wd_fact_2" Number,
    PrmMinTsdr "prm.min_tsdr" BitTimes,
    PrmIdent "prm.ident" Hex,
    PrmGroups "prm.groups" Hex,
    PrmGroup "prm.group" Number [many],
    PrmUser "prm.user" Bytes,
    PrmUserByte "prm.user.byte" Byte [many],
    PrmDpv1 "prm.dpv1" Bytes,
    PrmDpv1Enable "prm.dpv1.enable" Flag,
    PrmFailSafe "prm.dpv1.fail_safe" Flag,
    PrmPublisher "prm.dpv1.publisher" Flag,
    PrmWdBase "prm.dpv1.wd_base_1ms" Flag,
    PrmPullPlugAlarm "prm.dpv1.pull_plug_alarm" Flag,
    PrmProcessAlarm "prm.dpv1.process_alarm" Flag,
    PrmDiagnosticAlarm "prm.dpv1.diagnostic_alarm" Flag,
    PrmVendorAlarm "prm.dpv1.vendor_alarm" Flag,
    PrmStatusAlarm "prm.dpv1.status_alarm" Flag,
    PrmUpdateAlarm "prm.dpv1.update_alarm" Flag,
    PrmCheckCfgMode "prm.dpv1.check_cfg_mode" Flag,
    PrmCommand "prm.dpv1.prm_cmd" Flag,
    PrmIsochronous "prm.dpv1.isom_req" Flag,
    PrmStructure "prm.dpv1.prm_structure" Flag,
    PrmAlarmMode "prm.dpv1.alarm_mode" Choice(ALARM_MODE),
    ExtPrm "ext_prm" Group,

    Cfg "cfg" Group,
    CfgModules "cfg.modules" Number,
    CfgInputs "cfg.inputs" Number,
    CfgOutputs "cfg.outputs" Number,
    CfgModule "cfg.module" Bytes [many],
    CfgSpecial "cfg.module.special" Flag [many],
    CfgEmpty "cfg.module.empty" Flag [many],
    CfgModuleInputs "cfg.module.inputs" Number [many],
    CfgModuleOutputs "cfg.module.outputs" Number [many],
    CfgCount "cfg.module.count" Number [many],
    CfgUnit "cfg.module.unit" Choice(UNIT) [many],
    CfgConsistent "cfg.module.consistent" Flag [many],
    CfgVendor "cfg.module.vendor" Bytes [many],
    CfgUnchecked "cfg.module.unchecked" Flag [many],

    Gc "gc" Group,
    GcCommand "gc.command" Hex,
    GcClear "gc.clear_data" Flag,
    GcUnfreeze "gc.unfreeze" Flag,
    GcFreeze "gc.freeze" Flag,
    GcUnsync "gc.unsync" Flag,
    GcSync "gc.sync" Flag,
    GcGroups "gc.groups" Hex,
    GcGroup "gc.group" Number [many],

    Ssa "ssa" Group,
    SsaAddress "ssa.new_address" Address,
    SsaIdent "ssa.ident" Hex,
    SsaFinal "ssa.no_add_chg" Flag,
    SsaVendor "ssa.vendor" Bytes,

    Mm "mm" Group,
    MmFunction "mm.function" Choice(MASTER_FUNCTION),
    MmIdentifier "mm.identifier" Choice(MASTER_DIAG),
    MmArea "mm.area" Choice(MASTER_AREA),
    MmTimeout "mm.timeout" Number,
    MmMaxLength "mm.max_length" Number,
    MmOffset "mm.offset" Number,
    MmLength "mm.length" Number,
    MmActivate "mm.activate" Hex,
    MmMode "mm.mode" Choice(MASTER_MODE),
    MmData "mm.data" Bytes,

    Ident "ident" Group,
    IdentVendor "ident.vendor" Text,
    IdentController "ident.controller" Text,
    IdentHardware "ident.hardware" Text,
    IdentSoftware "ident.software" Text,
}
